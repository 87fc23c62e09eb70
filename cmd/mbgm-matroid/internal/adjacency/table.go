package adjacency

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// A graphTable is a graph in any format that DATA may have. It is a matrix, or has a row
// for each pair, or a row for each unit with its neighbours.
type graphTable struct {
	*table.Table
	*Graph
	ids *idIndex
	// first holds the cells of the first row, and names the same in lower case. If that row
	// is no header, the names are empty.
	first, names []string
	headless     bool
}

// readTable adds the pairs of a table.
func readTable(ctx context.Context, g *Graph, path string, given table.Options, ids *idIndex, rows *pairs) (err error) {
	// The flags that describe DATA's layout are not meant for this file.
	options := table.Options{Encoding: given.Encoding, Stdin: given.Stdin, Threads: given.Threads, FooterRows: new(0), IsID: ids.mayHold}
	opened, err := table.Open(ctx, path, options)
	if err == nil && len(opened.Header()) == 1 && canReadTwice(path) {
		opened.Close()
		options.Delimiter = ' ' // as NetworkX and igraph write
		opened, err = table.Open(ctx, path, options)
	}
	if err != nil {
		return err
	}
	defer func() {
		g.Notes = append(g.Notes, opened.Notes()...)
		err = errors.Join(err, opened.Close())
	}()
	t := &graphTable{Table: opened, Graph: g, ids: ids}
	for _, name := range t.Header() {
		name = strings.TrimSpace(name)
		t.first, t.names = append(t.first, name), append(t.names, strings.ToLower(name))
	}
	if len(t.first) < 2 {
		return fmt.Errorf("%s has one column, but each pair of ids needs two: write them under the header from,to", t.Name())
	}
	return t.read(ctx, rows)
}

// read tells the table's layout from its names and cells, and reads it so.
func (t *graphTable) read(ctx context.Context, rows *pairs) error {
	if from, to, ok := t.plainEnds(); ok {
		return t.readPairs(ctx, from, to, rows)
	}
	if isMatrix, err := t.readMatrix(ctx, rows); isMatrix || err != nil {
		return err
	}
	s, err := t.takeSample(ctx)
	if err != nil {
		return err
	}
	if from, to, ok := t.namedEnds(s); ok {
		return t.readPairs(ctx, from, to, rows)
	}
	start, doubt := t.firstColumn(), false
	for own := range start + 1 { // row names may be the units' ids
		list, verdict := t.findLists(s, own)
		if verdict == sure {
			return t.readLists(ctx, list, rows)
		}
		doubt = doubt || verdict == possible
	}
	if doubt || t.startsWithNoEnd(s, start) {
		return fmt.Errorf("%s has more than two columns that may hold ids, and its names do not say which are %s: "+
			`call the two ends of each pair "from" and "to", or give each unit one row under the header id,n1,n2…, `+
			"with no other columns and with empty cells where its %[2]s end", t.Name(), t.neighbours())
	}
	return t.readPairs(ctx, start, start+1, rows)
}

// errEnough ends a pass over the rows early.
var errEnough = errors.New("enough rows were seen")

// each visits the rows below the header, and the first row too if withFirst is set. A row
// is its cells up to the last that is not empty. Errors get their line.
func (t *graphTable) each(ctx context.Context, withFirst bool, visit func(row cells) error) error {
	var row cells
	var err error
	if withFirst {
		for _, text := range t.first {
			row = append(row, []byte(text))
		}
		err = t.atLine(visit(row.trimmed()), t.HeaderLine)
	}
	if err == nil {
		err = t.EachRow(ctx, func(r table.Row) error {
			row = row[:0]
			for column := range r.Cells() {
				row = append(row, r.Cell(column))
			}
			return t.atLine(visit(row.trimmed()), r.Line)
		})
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (t *graphTable) atLine(err error, line func() int) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, line %d: %w", t.Name(), line(), err)
}

// cells are those of one row. They are valid until the next.
type cells [][]byte

func (c cells) at(column int) []byte {
	if column < len(c) {
		return c[column]
	}
	return nil
}

// filledFrom counts the cells from a column on that hold something.
func (c cells) filledFrom(column int) (filled int) {
	for _, cell := range c[min(column, len(c)):] {
		if _, kind := parseWeight(cell); kind != noWeight {
			filled++
		}
	}
	return filled
}

func (c cells) trimmed() cells {
	for len(c) > 0 && len(c[len(c)-1]) == 0 {
		c = c[:len(c)-1]
	}
	return c
}

// name returns a column's name in lower case, or "" if it has none.
func (t *graphTable) name(column int) string {
	if column < len(t.names) {
		return t.names[column]
	}
	return ""
}

// describe names a column for people.
func (t *graphTable) describe(column int) string {
	if t.headless || t.name(column) == "" {
		return fmt.Sprint("column ", column+1)
	}
	return "column " + table.Quote(t.first[column])
}

// series reports whether labels count up by one from 0 or 1, as in 0, 1, 2 or V1, V2, V3.
// It returns the text before the numbers, and the first number.
func series(labels []string) (stem string, start int, ok bool) {
	if len(labels) == 0 {
		return "", 0, false
	}
	stem = strings.TrimRight(labels[0], "0123456789")
	start = slices.Index([]string{"0", "1"}, labels[0][len(stem):])
	for at, label := range labels {
		if start < 0 || label != stem+strconv.Itoa(start+at) {
			return "", 0, false
		}
	}
	return stem, start, true
}
