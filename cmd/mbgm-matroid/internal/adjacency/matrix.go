package adjacency

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// A matrix is a square table with a weight for every two units, and what its cells show.
type matrix struct {
	size, width             int      // without and with a column of labels
	rowLabels, columnLabels []string // nil if it has none
	marked                  [][2]int32

	diagonal      []float64
	zeros         int     // off the diagonal
	first         float64 // of the weights that mark a pair
	varied        bool    // there are others
	text          error   // names the first cell that is no weight
	startsWithIDs bool    // its first column has an id of its own in each row
}

// widestPairs is the width of a table of pairs with row names and a weight. A table that
// is no wider is a matrix only if its size, its diagonal and its labels all say so.
const widestPairs = 4

const inTableOrder = "%s is a matrix without ids, so its rows are taken to be the table's, in order"

// readMatrix adds the pairs of a matrix, and reports whether the table is one.
func (t *graphTable) readMatrix(ctx context.Context, rows *pairs) (bool, error) {
	m, err := t.measure(ctx)
	if m == nil || err != nil {
		return false, err
	}
	if err := t.scan(ctx, m); err != nil {
		return false, err
	}
	rowOf, columnOf, unplaced := t.place(m)
	fits := m.size == t.ids.units
	hasDiagonal := m.text == nil && len(slices.Compact(m.diagonal)) == 1 && (m.zeros > 0 || m.diagonal[0] == 0)
	isMatrix := hasDiagonal && fits && unplaced == nil && !m.startsWithIDs
	if m.width > widestPairs {
		isMatrix = hasDiagonal || sameSet(m.rowLabels, m.columnLabels) || fits && !m.startsWithIDs
	}
	switch {
	case !isMatrix:
		clear(t.ids.named) // forget the cells that were looked up as labels
		return false, nil
	case m.text != nil:
		return true, m.text
	case m.zeros == 0 && m.varied:
		return true, fmt.Errorf("%s is a matrix with no 0 off its diagonal, so all units would be %s: "+
			"if it holds distances, give it to --distances, or write 0 for the units that are no %[2]s", t.Name(), t.neighbours())
	case unplaced != nil:
		return true, fmt.Errorf("%s: %w", t.Name(), unplaced)
	}
	if rowOf == nil {
		t.note(inTableOrder, t.Name())
		for row := range m.size {
			rowOf = append(rowOf, row)
		}
		columnOf = rowOf
	}
	for _, cell := range m.marked {
		if err := rows.add(rowOf[cell[0]], columnOf[cell[1]]); err != nil {
			return true, err
		}
	}
	return true, nil
}

// measure finds the labels from the table's shape, since they may well be numbers. It
// returns nil if the table is not square under any labels.
func (t *graphTable) measure(ctx context.Context) (*matrix, error) {
	width, tooLarge := 0, false // the header may end in empty cells
	var firsts []string
	var found [][]int32
	err := t.each(ctx, true, func(row cells) error {
		tooLarge = len(firsts) > len(t.first) || len(row) > len(t.first)
		width = max(width, len(row))
		if tooLarge {
			return errEnough
		}
		firsts, found = append(firsts, string(row.at(0))), append(found, []int32{t.ids.classify(row.at(0))})
		return nil
	})
	m := &matrix{size: min(width, len(firsts)), width: width}
	_, corner := parseWeight([]byte(t.first[0]))
	switch {
	case tooLarge || width < 2 || len(firsts) < width-1 || len(firsts) > width+1:
		return nil, err
	case len(firsts) > width:
		m.columnLabels, m.startsWithIDs = t.first[:width], allDistinct(found[1:], 0)
	case len(firsts) < width:
		m.rowLabels = firsts
	case corner != isWeight:
		m.size, m.columnLabels, m.rowLabels = width-1, t.first[1:width], firsts[1:]
	default:
		m.startsWithIDs = allDistinct(found, 0)
	}
	return m, err
}

// scan reads the cells. Every weight other than 0 marks a pair.
func (t *graphTable) scan(ctx context.Context, m *matrix) error {
	left := m.width - m.size
	return t.each(ctx, m.columnLabels == nil, func(row cells) error {
		at := len(m.diagonal)
		for column := range m.size {
			cell := row.at(left + column)
			x, kind := parseWeight(cell)
			if kind == isText && m.text == nil {
				m.text = fmt.Errorf("%s: the matrix has %s in row %d, column %d: write a number, and 0 for no %s",
					t.Name(), table.Quote(string(cell)), at+1, column+1, t.neighbours())
			}
			switch {
			case column == at:
				m.diagonal = append(m.diagonal, x)
			case x == 0:
				m.zeros++
			case len(m.marked) == maxPairs:
				return errManyPairs
			default:
				m.marked = append(m.marked, [2]int32{int32(at), int32(column)})
				m.first = cmp.Or(m.first, x)
				m.varied = m.varied || x != m.first
			}
		}
		return nil
	})
}

// place returns the table's row for each row and column of the matrix, or nil if the matrix
// has no ids and so follows the table's order.
func (t *graphTable) place(m *matrix) (rowOf, columnOf []int, err error) {
	rowOf, rowErr := t.placeLabels(m.rowLabels)
	columnOf, columnErr := t.placeLabels(m.columnLabels)
	_, rowStart, rowsCount := series(m.rowLabels)
	_, columnStart, columnsCount := series(m.columnLabels)
	switch {
	case rowErr != nil:
		return nil, nil, rowErr
	// Good row labels excuse column labels that are all unknown, since R respells ids there, as in X01001.
	case columnErr != nil && (rowOf == nil || rowsCount || slices.ContainsFunc(m.columnLabels, t.ids.mayHold)):
		return nil, nil, columnErr
	case m.size != t.ids.units && (rowOf == nil && columnOf == nil || t.ids.named != nil):
		return nil, nil, fmt.Errorf("the matrix has %s and no ids, but the table has %d: it needs a row and a column for each",
			words.Count(m.size, "row"), t.ids.units)
	case rowOf == nil && columnOf == nil:
		return nil, nil, nil
	case rowOf == nil:
		rowOf, rowsCount, rowStart = columnOf, columnsCount, columnStart
	case columnOf == nil:
		columnOf, columnsCount = rowOf, false
	}
	if rowsCount && !slices.Equal(rowOf, columnOf) {
		return nil, nil, errors.New("the matrix's rows are numbered in order and its columns are not, so those may be ids or row numbers: sort both alike")
	}
	// Without labels, pandas numbers both sides from 0, and R the rows from 1.
	mayBeDefault := rowsCount && (rowStart == 0 || !columnsCount)
	if mayBeDefault && m.size == t.ids.units && !t.ids.chosen && !slices.IsSorted(rowOf) {
		return nil, nil, errors.New("the matrix's labels may be ids or row numbers, and the table has its ids in another order: " +
			"if they are ids, name their column with --id, and otherwise save the matrix without labels")
	}
	return rowOf, columnOf, nil
}

// placeLabels returns the row of each label. It returns nil if they only count, and are no ids.
func (t *graphTable) placeLabels(labels []string) (rows []int, err error) {
	_, _, counts := series(labels)
	if counts && slices.ContainsFunc(labels, func(label string) bool { return t.ids.classify([]byte(label)) < 0 }) {
		return nil, nil
	}
	seen := map[int]bool{}
	for _, label := range labels {
		row, err := t.ids.find([]byte(label))
		if err != nil {
			return nil, err
		}
		if seen[row] {
			return nil, fmt.Errorf("the matrix has the id %s twice on one side: give each unit one row and one column", table.Quote(label))
		}
		rows, seen[row] = append(rows, row), true
	}
	return rows, nil
}

func sameSet(a, b []string) bool {
	return a != nil && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
