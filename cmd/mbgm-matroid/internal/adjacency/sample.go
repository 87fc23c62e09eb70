package adjacency

import (
	"context"
	"math"
	"slices"
	"strconv"
)

// A sample holds the top of a graph's table, with each id as its row in DATA. It has up to
// one row more than DATA, so it holds all of a table that has a row for each unit.
type sample struct {
	rows   [][]int32
	width  int
	counts [leadingColumns]bool // whether the column holds 0, 1, 2… or any other run of numbers
	// sizes says whether the column gives the number of cells after it, as in R-INLA's graphs.
	sizes [leadingColumns]bool
	// largest is the column's greatest number, or the greatest int if some cell is no whole number.
	largest [leadingColumns]int
	cut     bool // the table has more rows than DATA
}

// leadingColumns is how many columns may be taken for the ends of a pair without a name:
// one of row names, and three more.
const leadingColumns = 4

// shortestRun is the fewest rows that show a pattern in their numbers, and not by chance.
const shortestRun = 3

// What a cell of a sample is, if it is no id.
const (
	empty   int32 = -1 - iota // or a word such as NA
	filler                    // 0 or a negative number, which pad an array of integers
	foreign                   // anything else
)

// classify returns the row that a cell names, or else what it is.
func (x *idIndex) classify(cell []byte) int32 {
	if row, ok := x.lookUp(cell); ok {
		return int32(row)
	}
	switch weight, kind := parseWeight(cell); {
	case kind == noWeight:
		return empty
	case kind == isWeight && weight <= 0:
		return filler
	}
	return foreign
}

// takeSample also settles whether the first row is a header.
func (t *graphTable) takeSample(ctx context.Context) (*sample, error) {
	// Without names, pandas heads its columns 0, 1, 2…, which may be ids too.
	stem, start, numbered := series(t.first)
	numbered = numbered && stem == "" && start == 0
	_, _, numberedAfterFirst := series(t.first[1:])
	headsLists := numberedAfterFirst && len(t.first) > 2
	t.headless = t.firstColumn() == 0 && t.first[0] != "" && (t.ids.mayHold(t.first[0]) || t.ids.mayHold(t.first[1]) && !headsLists)
	s, err := t.sampleRows(ctx)
	if t.headless && numbered && len(t.first) > 2 && len(s.rows) == t.ids.units+1 && allDistinct(s.rows[1:], 0) {
		s.rows, t.headless = s.rows[1:], false // the rest is a row for each unit
	}
	if t.headless {
		clear(t.names)
	}
	return s, err
}

func (t *graphTable) sampleRows(ctx context.Context) (*sample, error) {
	s := &sample{}
	var starts [leadingColumns]int
	err := t.each(ctx, t.headless, func(row cells) error {
		if len(s.rows) > t.ids.units {
			return errEnough
		}
		for column := range s.counts {
			n, err := strconv.Atoi(string(row.at(column)))
			if len(s.rows) == 0 {
				starts[column], s.counts[column], s.sizes[column] = n, true, true
			}
			s.counts[column] = s.counts[column] && err == nil && n == starts[column]+len(s.rows)
			s.sizes[column] = s.sizes[column] && err == nil && n == row.filledFrom(column+1)
			if err != nil {
				n = math.MaxInt
			}
			s.largest[column] = max(s.largest[column], n)
		}
		found := make([]int32, len(row))
		for column, cell := range row {
			found[column] = t.ids.classify(cell)
		}
		s.rows, s.width = append(s.rows, found), max(s.width, len(row))
		return nil
	})
	s.cut = len(s.rows) > t.ids.units
	return s, err
}

func cellOf(row []int32, column int) int32 {
	if column < len(row) {
		return row[column]
	}
	return empty
}

// A tally counts the cells of a column by what they are.
type tally struct {
	ids, empty, foreign int
	constant            bool // several rows all have one id
}

func (s *sample) tally(column int) (t tally) {
	t.constant = len(s.rows) > 1
	for _, row := range s.rows {
		cell := cellOf(row, column)
		switch {
		case cell >= 0:
			t.ids++
		case cell == empty:
			t.empty++
		case cell == foreign:
			t.foreign++
		}
		t.constant = t.constant && cell >= 0 && cell == cellOf(s.rows[0], column)
	}
	return t
}

// mostlyIDs allows for a few wrong ids, so that they are reported and do not change the layout.
func (t tally) mostlyIDs() bool { return t.ids > t.foreign }

// mayBeEnd reports whether a column holds nothing but ids, and more than one.
func (s *sample) mayBeEnd(column int) bool {
	t := s.tally(column)
	return t.ids == len(s.rows) && !t.constant
}

// holdsCounts reports whether a column's ids are more likely weights: in a table of some
// length, they all stay below half the number of rows, as neighbours would not.
func (s *sample) holdsCounts(column int) bool {
	const fewestRows = 10
	return !s.cut && len(s.rows) >= fewestRows && s.mayBeEnd(column) && s.largest[column] <= len(s.rows)/2
}

// allDistinct reports whether every row has an id of its own in a column.
func allDistinct(rows [][]int32, column int) bool {
	ids := make([]int32, len(rows))
	for at, row := range rows {
		ids[at] = cellOf(row, column)
	}
	slices.Sort(ids)
	return len(ids) > 0 && ids[0] >= 0 && len(slices.Compact(ids)) == len(rows)
}
