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

// readEdgeTable adds the pairs of a table, in any format that DATA may have.
func readEdgeTable(ctx context.Context, g *Graph, path string, given table.Options, ids *idIndex, rows *pairs) (err error) {
	// The flags that describe DATA's layout are not meant for this file.
	options := table.Options{Encoding: given.Encoding, Stdin: given.Stdin, Threads: given.Threads, FooterRows: new(0)}
	t, err := table.Open(ctx, path, options)
	if err == nil && len(t.Header()) == 1 && strings.Contains(t.Header()[0], " ") && path != "-" {
		t.Close()
		options.Delimiter = ' ' // as NetworkX and igraph write
		t, err = table.Open(ctx, path, options)
	}
	if err != nil {
		return err
	}
	defer func() {
		g.Notes = append(g.Notes, t.Notes()...)
		err = errors.Join(err, t.Close())
	}()
	header := t.Header()
	if len(header) < 2 {
		return fmt.Errorf("%s has one column, but a graph is a table with two columns of ids, or a GAL or GWT file", t.Name())
	}
	from, to, named := endColumns(header)
	if !named && isMatrix(header, ids) {
		return fmt.Errorf("%s has a column for each row, like a matrix: list the neighbours as pairs of ids, in two columns", t.Name())
	}
	add := func(from, to []byte) error {
		if len(from) == 0 || len(to) == 0 {
			return errors.New("a pair needs two ids: remove the line if it stands for a unit with no neighbours")
		}
		return addPair(ids, rows, from, to)
	}
	first, second := []byte(strings.TrimSpace(header[from])), []byte(strings.TrimSpace(header[to]))
	// A column of row names shows that there is a header, even if it is pandas' ",0,1".
	if !named && from == 0 && (mayBeID(ids, first) || mayBeID(ids, second)) {
		if err := add(first, second); err != nil {
			return fmt.Errorf("%s, line %d: %w", t.Name(), t.HeaderLine(), err)
		}
		g.note("%s has no header, so its first row, %s and %s, is a pair of neighbours", t.Name(), table.Quote(header[from]), table.Quote(header[to]))
	}
	if len(header) > 2 {
		g.note("%s: every row is a pair of neighbours, by its columns %d and %d; the other columns are not read", t.Name(), from+1, to+1)
	}
	return t.EachRow(ctx, func(row table.Row) error {
		err := add(row.Cell(from), row.Cell(to))
		if err == nil && len(row.Cell(len(header))) > 0 {
			err = errors.New("the row has more cells than the header: give each pair of ids a row of its own")
		}
		if err != nil {
			return fmt.Errorf("%s, line %d: %w", t.Name(), row.Line(), err)
		}
		return nil
	})
}

func addPair(ids *idIndex, rows *pairs, from, to []byte) error {
	a, err := ids.find(from)
	if err != nil {
		return err
	}
	b, err := ids.find(to)
	if err != nil {
		return err
	}
	return rows.add(a, b)
}

// mayBeID reports whether a cell of the first row is an id and no column's name.
func mayBeID(ids *idIndex, cell []byte) bool {
	_, found := ids.lookUp(cell)
	_, err := strconv.ParseUint(string(cell), 10, 64)
	return found || err == nil
}

// isMatrix reports whether a first row has a cell for each id, and perhaps one for row
// names. Pairs with a weight or two can be as wide as a tiny matrix, so that must show
// itself by its zeros and ones.
func isMatrix(header []string, ids *idIndex) bool {
	const widestPairs = 4
	binary := !slices.ContainsFunc(header, func(cell string) bool { return cell != "0" && cell != "1" })
	extra := len(header) - len(ids.ids)
	return (len(header) > widestPairs || len(header) > 2 && binary) && (extra == 0 || extra == 1)
}

// What graph libraries call the two ends of an edge, and the column that numbers edges.
var (
	endNames = [][2]string{
		{"from", "to"}, {"source", "target"}, {"focal", "neighbor"}, {"focal", "neighbour"}, {"origin", "destination"}, {"src", "dst"},
	}
	rowNames = []string{"", "unnamed: 0", "index", "edge", "edge_id", "fid", "objectid", "oid"}
)

// endColumns returns the two columns of ids, and whether their names told.
func endColumns(header []string) (from, to int, named bool) {
	names := make([]string, len(header))
	for at, name := range header {
		names[at] = strings.ToLower(strings.TrimSpace(name))
	}
	for _, ends := range endNames {
		if from, to := slices.Index(names, ends[0]), slices.Index(names, ends[1]); from >= 0 && to >= 0 {
			return from, to, true
		}
	}
	if len(names) > 2 && slices.Contains(rowNames, names[0]) {
		return 1, 2, false
	}
	return 0, 1, false
}
