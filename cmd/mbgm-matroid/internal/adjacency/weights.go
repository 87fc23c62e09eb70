package adjacency

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/unicodetext"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// A weightsFile is a GAL or GWT file, the formats of GeoDa, PySAL and spdep, or
// one that starts with [marketBanner].
//
// The first two start with the number of units, either alone or as "0 count layer column",
// where some programs write 1 for the 0.
// GAL goes on with two lines a unit: its id and number of neighbours, and then their
// ids. GWT has a line for each pair: two ids and a weight.
type weightsFile struct {
	ctx    context.Context // of the one read that the file is opened for
	name   string
	lines  *bufio.Scanner
	line   int
	fields [][]byte // of the current line; empty at the end of the file

	isGAL    bool
	isMarket bool   // if so, the current line is still the first
	units    int    // -1 for a GWT file without a header
	idColumn string // "" under the short header
}

// newWeightsFile reads the header, if there is one, and moves to the line below it.
func newWeightsFile(ctx context.Context, name string, text io.Reader, extension string) (*weightsFile, error) {
	w := &weightsFile{ctx: ctx, name: name, lines: bufio.NewScanner(text)}
	w.lines.Buffer(nil, source.MaxRow)
	w.lines.Split(unicodetext.ScanLines)
	if err := w.next(); err != nil {
		return nil, err
	}
	if len(w.fields) > 0 && string(w.fields[0]) == marketBanner {
		w.isMarket = true
		return w, nil
	}
	count := ""
	switch header := w.fields; {
	case len(header) == 1:
		count = string(header[0])
	case isLongHeader(header, extension):
		count = string(header[1])
		if len(header) >= 4 {
			w.idColumn = string(bytes.Trim(header[len(header)-1], `"`))
		}
	case len(header) == 3 && (extension == ".gwt" || extension == ".kwt"):
		w.units = -1
		return w, nil
	}
	var err error
	if w.units, err = strconv.Atoi(count); err != nil || w.units < 0 {
		return nil, errors.New(`its first line must give the number of units, alone or as "0 49 layer id"`)
	}
	if err := w.next(); err != nil {
		return nil, err
	}
	w.isGAL = extension == ".gal" || extension != ".gwt" && len(w.fields) == 2
	return w, nil
}

// isLongHeader reports whether a line starts with a flag, which is 0 or 1, and then a count.
// It must differ from a first pair, such as "1 2 0.5", by a name at its end.
func isLongHeader(fields [][]byte, extension string) bool {
	if len(fields) < 2 || !slices.Contains([]string{"0", "1"}, string(fields[0])) {
		return false
	}
	last := fields[len(fields)-1]
	_, err := strconv.ParseFloat(string(last), 64)
	endsInName := err != nil && !bytes.HasSuffix(last, []byte("}")) // which ends a pair from NetworkX
	switch extension {
	case ".gal":
		return true
	case ".gwt", ".kwt":
		return endsInName || len(fields) != 3
	}
	return endsInName && len(fields) >= 4
}

// next moves to the next line that holds anything.
func (w *weightsFile) next() error {
	for w.fields = w.fields[:0]; len(w.fields) == 0 && w.lines.Scan(); {
		w.line++
		if w.line%4096 == 0 && w.ctx.Err() != nil {
			return w.ctx.Err()
		}
		w.fields = slices.AppendSeq(w.fields, bytes.FieldsSeq(w.lines.Bytes()))
	}
	if errors.Is(w.lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("the next line is longer than %d MiB, which is the limit", source.MaxRow>>20)
	}
	return w.lines.Err()
}

// read adds the file's pairs.
func (w *weightsFile) read(g *Graph, ids *idIndex, rows *pairs) (err error) {
	if ids.named != nil && w.units >= 0 && w.units != ids.units {
		return errNoIDs
	}
	// GeoDa writes distances as weights, and so 0 for two points in one place.
	weights := &weightColumn{label: "column 3", meaning: distance}
	if w.isGAL {
		err = w.readGAL(ids, rows)
	} else {
		err = w.readGWT(ids, rows, weights)
	}
	if err != nil {
		return w.atLine(err)
	}
	_, err = g.dropZeros(w.name, rows, []*weightColumn{weights})
	return err
}

func (w *weightsFile) atLine(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, line %d: %w", w.name, w.line, err)
}

func (w *weightsFile) readGWT(ids *idIndex, rows *pairs, weights *weightColumn) error {
	for len(w.fields) > 0 {
		if len(w.fields) != 3 {
			return fmt.Errorf("a line of a GWT file holds two ids and a weight, but this has %s", words.Count(len(w.fields), "word"))
		}
		if _, err := strconv.ParseFloat(string(w.fields[2]), 64); err != nil {
			return fmt.Errorf("the weight %s is no number", table.Quote(string(w.fields[2])))
		}
		place := len(*rows)
		if err := addAll(ids, rows, w.fields[0], w.fields[1:2]); err != nil {
			return err
		}
		if len(*rows) > place {
			weights.add(place, w.fields[2])
		}
		if err := w.next(); err != nil {
			return err
		}
	}
	return nil
}

func (w *weightsFile) readGAL(ids *idIndex, rows *pairs) error {
	listedOn := make([]int, len(ids.ids)) // the line of each row's entry
	entries := 0
	for ; len(w.fields) > 0; entries++ {
		if entries == w.units {
			return fmt.Errorf("the header counts %s, but the file goes on: correct the count", words.Count(w.units, "unit"))
		}
		if err := w.readEntry(ids, rows, listedOn); err != nil {
			return err
		}
	}
	if entries < w.units {
		return fmt.Errorf("the header counts %s, but the file ends after %d: it may be cut short", words.Count(w.units, "unit"), entries)
	}
	return nil
}

// readEntry reads the two lines of one unit. The second is blank or absent if the unit
// has no neighbours.
func (w *weightsFile) readEntry(ids *idIndex, rows *pairs, listedOn []int) error {
	count, err := strconv.Atoi(string(w.fields[len(w.fields)-1]))
	if len(w.fields) != 2 || err != nil || count < 0 {
		return errors.New("an id and its number of neighbours should stand here: check the count of the unit above")
	}
	row, err := ids.find(w.fields[0])
	if err != nil {
		return err
	}
	id, line := ids.ids[row], w.line
	if listedOn[row] > 0 {
		return fmt.Errorf("the id %s is repeated from line %d: give each unit one entry", table.Quote(id), listedOn[row])
	}
	listedOn[row] = line
	if err := w.next(); err != nil || count == 0 {
		return err
	}
	listed := len(w.fields)
	if w.line == line+2 && listed == 2 { // a blank list, and then the next unit
		w.line, listed = line+1, 0
	}
	if listed != count {
		return fmt.Errorf("line %d gives the id %s %s, but its list has %d: correct the count or the list",
			line, table.Quote(id), words.Count(count, "neighbour"), listed)
	}
	if err := addAll(ids, rows, []byte(id), w.fields); err != nil {
		return err
	}
	return w.next()
}
