package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// maxMatrix bounds the rows of a distance matrix, which then takes 3.2 GB.
const maxMatrix = 20_000

// ReadMatrix reads a table of distances, with or without a header and row names, for
// metric.FromMatrix. A square one must have a row and a column for each of d's rows; those
// of rows that are no units are left out. They are taken in order, unless their names are
// those in one of the table's first columns.
//
// If arms is not nil, the table may also hold one class by the other. Two units of one
// class are then infinitely far apart, and isRectangle is set.
func (d *Data) ReadMatrix(ctx context.Context, path string, arms *Arms) (matrix [][]float64, isRectangle bool, err error) {
	if d.Rows > maxMatrix {
		return nil, false, fmt.Errorf("%s has %d rows, but a distance matrix may have at most %d: use --covariates, which has no such limit",
			d.table.name, d.Rows, maxMatrix)
	}
	given := d.table.options
	m := &Table{options: Options{Decimal: given.Decimal, Threads: given.Threads, Stdin: given.Stdin}}
	if err := m.open(ctx, path, true); err != nil {
		return nil, false, err
	}
	defer func() {
		for _, note := range m.Notes() {
			d.table.note("%s", note)
		}
		err = errors.Join(err, m.Close())
	}()
	o, err := m.outline(ctx)
	if err != nil {
		return nil, false, err
	}
	l, err := d.findSquare(ctx, m, o)
	if isRectangle = err != nil && arms != nil && o.mayBeRectangle(d); isRectangle {
		l, err = d.findRectangle(ctx, m, o, arms)
	}
	if err != nil {
		return nil, false, err
	}
	matrix, err = m.readDistances(ctx, l)
	if isRectangle && err == nil {
		mirror(matrix, l)
	}
	return matrix, isRectangle, err
}

// A layout says where each unit's distances are.
type layout struct {
	top, left     int   // 1 if there is a header, or a column of names
	rows, columns []int // each unit's place beyond those, or absent
}

const absent = -1

// findSquare returns the layout of a matrix between all of the table's rows.
func (d *Data) findSquare(ctx context.Context, m *Table, o outline) (layout, error) {
	const rectangles = "a matrix of treated units by controls serves only 1:1 matching, with --treatment of two classes"
	shape, err := m.measure(o)
	if err == nil && shape.size != d.Rows {
		err = fmt.Errorf("%s holds distances between %s, but %s has %s: it needs a row and a column for each",
			m.name, words.Count(shape.size, "unit"), d.table.name, words.Count(d.Rows, "row"))
	}
	if err != nil && o.mayBeRectangle(d) {
		err = fmt.Errorf("%w; %s", err, rectangles)
	}
	if err != nil {
		return layout{}, err
	}
	place, err := d.matchNames(ctx, m, shape.names)
	if err != nil {
		return layout{}, err
	}
	places := make([]int, d.Units)
	for unit := range places {
		places[unit] = place[d.Row(unit)]
	}
	return layout{shape.top, shape.left, places, places}, nil
}

// A matrixShape says where the distances of a square are.
type matrixShape struct {
	size      int
	top, left int // 1 if there is a header, or a column of names
	names     []string
}

// An outline has the number of cells in each row of a matrix, and the first of them.
type outline struct {
	widths []int
	first  []string
}

// mayBeRectangle reports whether the rows and columns are few enough to hold each of the
// table's rows only once between them.
func (o outline) mayBeRectangle(d *Data) bool {
	const margins = 2
	return len(o.widths)+slices.Max(o.widths) <= d.Rows+margins
}

// header returns the last size names of the first row.
func (o outline) header(m *Table, size int) (names []string) {
	for _, name := range m.grid.Header[o.widths[0]-size : o.widths[0]] {
		names = append(names, cell.Trim(name))
	}
	return names
}

func (m *Table) outline(ctx context.Context) (outline, error) {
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
		return outline{}, err
	}
	rows := 0
	for at := range m.grid.Chunks {
		m.grid.Chunks[at].FirstRow, rows = rows, rows+len(widths[at])
	}
	if rows == 0 {
		return outline{}, fmt.Errorf("%s is empty", m.name)
	}
	return outline{slices.Concat(widths...), slices.Concat(firstCells...)}, nil
}

// measure tells from the numbers of rows and columns whether a square has names: these
// may well be numbers.
func (m *Table) measure(o outline) (s matrixShape, err error) {
	all, first, rows := o.widths, o.first, len(o.widths)
	width := slices.Max(all)
	// A first distance is 0, so a first row that starts otherwise is a header. If
	// the rows have names, the second cell tells instead.
	isNumber := cell.IsNumber
	if rows > width || m.grid.Shape == grid.Records || first[0] == "" || all[0] < width && rows == width ||
		!isNumber(first[0]) && rows != width-1 {
		s.top = 1
	}
	s.size = rows - s.top
	if width == s.size+1 {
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
	header := o.header(m, s.size)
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
	columns, err := t.texts(ctx, searchedColumns(t))
	if err != nil {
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

// searchedColumns returns those in which the names of a matrix are looked for.
func searchedColumns(t *Table) (columns []int) {
	const most = 50
	for column := range min(most, len(t.grid.Header)) {
		columns = append(columns, column)
	}
	return columns
}

// texts returns the cells of some columns, in every row.
func (t *Table) texts(ctx context.Context, columns []int) ([][]string, error) {
	texts := make([][]string, len(columns))
	err := t.grid.EachRow(ctx, t.grid.Chunks, func(c *grid.Cursor) error {
		for at, column := range columns {
			texts[at] = append(texts[at], cell.Trim(string(c.Cell(column))))
		}
		return nil
	})
	return texts, err
}

// readDistances returns a row for each unit that has one. It is infinite for the units that
// have no column.
func (m *Table) readDistances(ctx context.Context, s layout) ([][]float64, error) {
	unitAt := slices.Repeat([]int{absent}, s.top+slices.Max(s.rows)+1)
	for unit, place := range s.rows {
		if place != absent {
			unitAt[s.top+place] = unit
		}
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
	mark, matrix := m.decimalMark(votes), make([][]float64, len(s.rows))
	err := m.grid.EachChunk(ctx, m.grid.Chunks, func(_, _ int, c *grid.Cursor) error {
		for row := c.Chunk.FirstRow; c.NextRow(); row++ {
			if row >= len(unitAt) || unitAt[row] == absent {
				continue
			}
			distances := make([]float64, len(s.columns))
			for unit, place := range s.columns {
				if place == absent {
					distances[unit] = math.Inf(1)
					continue
				}
				x, ok := cell.ParsePlain(c.Raw(s.left+place), mark)
				if !ok {
					x, ok = m.parseDistance(c.Raw(s.left+place), mark)
				}
				if !ok || !(x >= 0) {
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

// parseDistance is parsePadded that also reads inf, Inf and Infinity.
func (m *Table) parseDistance(raw []byte, mark byte) (float64, bool) {
	text := bytes.TrimPrefix(bytes.TrimFunc(grid.Unquote(raw), cell.IsPadding), []byte("+"))
	if bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity")) {
		return math.Inf(1), true
	}
	return m.parsePadded(raw, mark)
}

func badDistance(text string, row, column int) error {
	advice := "a distance is a number from 0 up, or inf to forbid the pair"
	switch {
	case strings.HasPrefix(text, "-") && len(text) > 1:
		advice = "a distance cannot be negative"
	case cell.IsNumber(text):
		advice = "write plain numbers, and name their decimal mark with --decimal"
	}
	return fmt.Errorf("the distance in row %d, column %d is %s: %s", row+1, column+1, Quote(text), advice)
}
