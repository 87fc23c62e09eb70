package table

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// maxMatrix bounds the rows of a distance matrix, which then takes 3.2 GB.
const maxMatrix = 20_000

// ReadMatrix reads a square table of distances, with or without a header and row
// names, for metric.FromMatrix. It must have one row and column for each of
// d's rows; those of rows that are no units are left out. They are taken in
// order, unless their names are those in one of the table's first columns.
func (d *Data) ReadMatrix(ctx context.Context, path string) (matrix [][]float64, err error) {
	if d.Rows > maxMatrix {
		return nil, fmt.Errorf("%s has %d rows, but a distance matrix may have at most %d: use --covariates, which has no such limit",
			d.table.name, d.Rows, maxMatrix)
	}
	given := d.table.options
	m := &Table{options: Options{Decimal: given.Decimal, Threads: given.Threads, Stdin: given.Stdin}}
	if err := m.open(ctx, path, true); err != nil {
		return nil, err
	}
	defer func() {
		for _, note := range m.Notes() {
			d.table.note("%s", note)
		}
		err = errors.Join(err, m.Close())
	}()
	shape, err := m.measure(ctx)
	if err != nil {
		return nil, err
	}
	if shape.size != d.Rows {
		return nil, fmt.Errorf("%s holds distances between %s, but %s has %s: it needs a row and a column for each",
			m.name, words.Count(shape.size, "unit"), d.table.name, words.Count(d.Rows, "row"))
	}
	place, err := d.matchNames(ctx, m, shape.names)
	if err != nil {
		return nil, err
	}
	places := make([]int, d.Units)
	for unit := range places {
		places[unit] = place[d.Row(unit)]
	}
	return m.readDistances(ctx, shape, places)
}

// A matrixShape says where the distances are.
type matrixShape struct {
	size      int
	top, left int // 1 if there is a header, or a column of names
	names     []string
}

// measure counts the rows and columns, from which it tells whether there are
// names: these may well be numbers.
func (m *Table) measure(ctx context.Context) (s matrixShape, err error) {
	widths, firstCells := make([][]int, len(m.grid.Chunks)), make([][]string, len(m.grid.Chunks))
	if err := m.grid.EachChunk(ctx, m.grid.Chunks, func(_, at int, c *grid.Cursor) error {
		for c.NextRow() {
			width := c.Cells()
			for width > 1 && c.BlankFrom(width-1) {
				width--
			}
			if width > maxMatrix+1 || len(widths[at]) > maxMatrix+1 {
				return c.Fail(fmt.Errorf("a distance matrix may have at most %d rows and columns", maxMatrix))
			}
			widths[at], firstCells[at] = append(widths[at], width), append(firstCells[at], cell.Trim(string(c.Cell(0))))
		}
		return nil
	}); err != nil {
		return s, err
	}
	rows := 0
	for at := range m.grid.Chunks {
		m.grid.Chunks[at].FirstRow, rows = rows, rows+len(widths[at])
	}
	all, first := slices.Concat(widths...), slices.Concat(firstCells...)
	if rows == 0 {
		return s, fmt.Errorf("%s is empty", m.name)
	}
	width := slices.Max(all)
	// A first distance is 0, so a first row that starts otherwise is a header. If
	// the rows have names, the second cell tells instead.
	isNumber := cell.IsNumber
	if rows > width || m.grid.Shape == grid.Records || first[0] == "" || all[0] < width && rows == width ||
		!isNumber(first[0]) && rows != width-1 {
		s.top = 1
	}
	if s.size = rows - s.top; width == s.size+1 {
		s.left, s.names = 1, first[s.top:]
	}
	for row, cells := range all[s.top:] {
		if cells != s.size+s.left {
			return s, fmt.Errorf("%s: the distance matrix is not square: it has %s, but row %d has %s",
				m.name, words.Count(s.size, "row"), row+1, words.Count(cells-s.left, "column"))
		}
	}
	if s.top == 0 || all[0] < s.size {
		return s, nil
	}
	var header []string
	for _, name := range m.grid.Header[len(m.grid.Header[:all[0]])-s.size : all[0]] {
		header = append(header, cell.Trim(name))
	}
	if s.names == nil {
		s.names = header
	} else if !slices.Equal(s.names, header) && positions(header, s.names) != nil {
		return s, fmt.Errorf("%s: the rows of the distance matrix are in another order than its columns: sort both alike", m.name)
	}
	return s, nil
}

// positions returns where each of keys stands among names, or nil unless both
// hold the same distinct texts.
func positions(keys, names []string) []int {
	place := make(map[string]int, len(names))
	for at, name := range names {
		place[name] = at
	}
	if len(place) != len(keys) || len(names) != len(keys) {
		return nil
	}
	found := make([]int, len(keys))
	for i, key := range keys {
		at, ok := place[key]
		if !ok {
			return nil
		}
		found[i] = at
		delete(place, key)
	}
	return found
}

// matchNames returns the place in the matrix of each of the table's rows.
func (d *Data) matchNames(ctx context.Context, m *Table, names []string) ([]int, error) {
	const columnsSearched = 50
	inOrder, counting := make([]int, d.Rows), true
	for row := range inOrder {
		inOrder[row] = row
		// R and pandas number rows that have no names, from 1 and from 0.
		counting = counting && (names == nil || names[row] == strconv.Itoa(row+1) || names[0] == "0" && names[row] == strconv.Itoa(row))
	}
	if counting {
		return inOrder, nil
	}
	t := d.table
	columns := make([][]string, min(columnsSearched, len(t.grid.Header)))
	if err := t.grid.EachRow(ctx, t.grid.Chunks, func(c *grid.Cursor) error {
		for i, column := range columns {
			columns[i] = append(column, cell.Trim(string(c.Cell(i))))
		}
		return nil
	}); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(columns, func(column []string) bool { return slices.Equal(column, names) }) {
		return inOrder, nil
	}
	for i, column := range columns {
		if place := positions(column, names); place != nil {
			t.note("%s is in another order than %s: its rows are matched by their names to column %s", m.name, t.name, Quote(t.grid.Header[i]))
			return place, nil
		}
	}
	return inOrder, nil
}

// readDistances reads the rows and columns at the given places.
func (m *Table) readDistances(ctx context.Context, s matrixShape, places []int) ([][]float64, error) {
	unitAt := slices.Repeat([]int{-1}, s.top+s.size)
	for unit, place := range places {
		unitAt[s.top+place] = unit
	}
	var votes cell.MarkVotes
	for _, row := range append(m.grid.Top, m.grid.Header)[:len(m.grid.Top)+1-s.top] {
		for _, text := range row[min(s.left, len(row)):] {
			votes.Add(text)
		}
	}
	if votes.Point+votes.Comma > 0 {
		m.options.Decimal = 0 // the flag may be meant for the table alone
	}
	mark, matrix := m.decimalMark(votes), make([][]float64, len(places))
	err := m.grid.EachChunk(ctx, m.grid.Chunks, func(_, _ int, c *grid.Cursor) error {
		for row := c.Chunk.FirstRow; c.NextRow(); row++ {
			if unitAt[row] < 0 {
				continue
			}
			distances := make([]float64, len(places))
			for unit, place := range places {
				x, ok := cell.ParsePlain(c.Raw(s.left+place), mark)
				if !ok {
					x, ok = m.parsePadded(c.Raw(s.left+place), mark)
				}
				if !ok || math.IsNaN(x) {
					return c.Fail(badDistance(cell.Trim(string(c.Cell(s.left+place))), row-s.top, place))
				}
				distances[unit] = x
			}
			matrix[unitAt[row]] = distances
		}
		return nil
	})
	return matrix, err
}

func badDistance(text string, row, column int) error {
	advice := "every distance must be a finite number"
	if cell.IsNumber(text) {
		advice = "write plain numbers, and name their decimal mark with --decimal"
	}
	return fmt.Errorf("the distance in row %d, column %d is %s: %s", row+1, column+1, Quote(text), advice)
}
