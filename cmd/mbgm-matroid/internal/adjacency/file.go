package adjacency

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// readFile adds the pairs of the file that --adjacency names.
func (f *Flags) readFile(ctx context.Context, g *Graph, units Units, rows *pairs) error {
	name := table.Safe(f.source)
	var files source.Files
	defer files.Close()
	weights, err := openWeights(ctx, &files, f.source, units.Data.Options().Encoding)
	if err != nil {
		return fmt.Errorf("--adjacency %s: %w", name, err)
	}
	if weights != nil && weights.isMarket {
		g.note(inTableOrder, name)
		return weights.atLine(weights.readMarket(units.Data.Rows, rows))
	}
	column := ""
	if weights != nil {
		column = weights.idColumn
	}
	ids, err := chooseIDs(ctx, units, column)
	if err != nil {
		return err
	}
	if weights != nil {
		err = weights.read(g, ids, rows)
	} else {
		err = readTable(ctx, g, f.source, units.Data.Options(), ids, rows)
	}
	switch {
	case err != nil:
		return cmp.Or(ctx.Err(), refuseUnread(f.source), err)
	case slices.Contains(ids.named, true):
		first, err := ids.firstNumber()
		// The short header of a GAL file says that it counts rows, in GeoDa and PySAL.
		if err == nil && (weights == nil || !weights.isGAL || column != "") {
			err = ids.refuseRivals(ctx, units.Data.Table(), first)
		}
		rows.countFrom(first)
		g.note("the ids of %s are taken as row numbers from %d; if a column holds them, name it with --id", name, first)
		return err
	case ids.respelled[0] != "":
		g.note("%s: ids that are the same whole number are matched, such as its %s and %s in %s",
			name, table.Quote(ids.respelled[0]), table.Quote(ids.respelled[1]), ids.place)
	}
	return nil
}

// ReadPairs reads a table of pairs of rivals, which may not share a block. It names rows by their
// ids in the column id. Each pair of two different units is returned once.
func ReadPairs(ctx context.Context, path string, data *table.Data, id string) (units [][2]int, notes []string, err error) {
	ids, err := readIDs(ctx, data, id)
	if err != nil {
		return nil, nil, err
	}
	g := Graph{ofRivals: true}
	var rows pairs
	if err := readTable(ctx, &g, path, data.Options(), ids, &rows); err != nil {
		return nil, nil, err
	}
	units, _ = rows.ofUnits(data)
	return units, g.Notes, nil
}

// unread names, by extension, the formats of graphs that are not read.
var unread = map[string]string{
	".gml": "GML", ".graphml": "GraphML", ".gexf": "GEXF", ".net": "Pajek", ".paj": "Pajek", ".dot": "Graphviz", ".gv": "Graphviz",
	".swm": "ArcGIS spatial weights", ".npz": "SciPy or NumPy",
}

// refuseUnread explains why a file could not be read, if its extension tells.
func refuseUnread(path string) error {
	format := unread[extensionOf(path)]
	if format == "" {
		return nil
	}
	return fmt.Errorf("--adjacency %s: %s files are not read: save the graph as a CSV file of pairs under the header from,to, "+
		"or as a GAL, GWT or Matrix Market file", table.Safe(path), format)
}

func extensionOf(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

var errNoIDs = usage.Errorf(`--adjacency names rows by their ids, but the table has no column "id": name its column of ids with --id`)

// chooseIDs indexes the column that --id names, or else the one that the graph's file
// names, or else the column "id". Failing those it takes row numbers, unless the file
// names a column.
func chooseIDs(ctx context.Context, units Units, named string) (*idIndex, error) {
	if units.ID != "" {
		ids, err := readIDs(ctx, units.Data, units.ID)
		if err == nil {
			ids.chosen = true
		}
		return ids, err
	}
	for _, name := range []string{named, "id"} {
		if _, err := units.Data.Table().Find(name); name != "" && err == nil {
			return readIDs(ctx, units.Data, name)
		}
	}
	if !slices.Contains(noColumn, strings.ToLower(named)) {
		return nil, errNoIDs
	}
	return rowNumbers(units.Data), nil
}

// noColumn is what PySAL and spdep write in a header if they know of no column of ids.
var noColumn = []string{"", "unknown", "na"}

// canReadTwice is false for a pipe.
func canReadTwice(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.Mode().IsRegular()
}

// openWeights opens a GAL, GWT or Matrix Market file, which it knows by its extension or its first
// lines. It returns nil for any other file, which is then a table.
func openWeights(ctx context.Context, files *source.Files, path string, given encoding.Encoding) (*weightsFile, error) {
	if path == "-" {
		return nil, nil
	}
	_, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, errors.New("there is no such file: give a table of id pairs, a matrix, a GAL or GWT file, or queen or rook, or delaunay or knn=K")
	}
	extension := extensionOf(path)
	named := extension == ".gal" || extension == ".gwt" || extension == ".kwt" || extension == ".mtx"
	// A pipe can be read only once, and a packed table is not worth unpacking twice.
	if err != nil || !named && (!canReadTwice(path) || extension == ".csv") {
		return nil, err
	}
	src, err := files.Open(ctx, path, nil)
	if err != nil {
		return nil, err
	}
	if !named && !startsAsWeights(ctx, src) {
		return nil, nil
	}
	text, err := files.Decode(ctx, src, given)
	if err != nil {
		return nil, err
	}
	return newWeightsFile(ctx, table.Safe(path), source.From(text.Bytes, 0), extension)
}

func startsAsWeights(ctx context.Context, src source.Bytes) bool {
	const firstLines = 4096
	w, err := newWeightsFile(ctx, "", io.LimitReader(source.From(src, 0), firstLines), "")
	if err != nil || w.isMarket || w.isGAL {
		return err == nil
	}
	// Under a count, lines of other lengths are lists of neighbours, as Stata writes them.
	for range shortestRun {
		if len(w.fields) != 3 && len(w.fields) != 0 || w.next() != nil {
			return false
		}
	}
	return w.line > 1
}
