package adjacency

import (
	"context"
	"slices"
)

// A listLayout is a table with a row for each unit: its id, and then those of its neighbours.
type listLayout struct{ own, firstNeighbour int }

// A verdict says how well a layout fits a table.
type verdict int

const (
	unlikely verdict = iota
	possible
	sure
)

// findLists judges whether the columns after own list that unit's neighbours. The rival
// reading is a pair with weights that are small whole numbers, and so look like ids.
func (t *graphTable) findLists(s *sample, own int) (listLayout, verdict) {
	l := listLayout{own, own + 1}
	if s.sizes[own+1] && len(s.rows) >= shortestRun {
		l.firstNeighbour++
	}
	columns, ragged := 0, false
	for column := l.firstNeighbour; column < s.width; column++ {
		if found := s.tally(column); found.mostlyIDs() && !found.constant && !isMeasure(t.name(column)) {
			columns, ragged = columns+1, ragged || found.empty > 0
		}
	}
	if columns < 2 {
		return l, unlikely
	}
	named, unnamed := t.neighbourNames(l)
	if len(s.rows) > t.ids.units || !allDistinct(s.rows, own) || s.repeats(l, columns) {
		if named || ragged && allDistinct(s.rows, own) && columns > 2 {
			return l, possible
		}
		return l, unlikely
	}
	if !named && s.holdsCounts(own+2) && !s.symmetric(l) {
		return l, unlikely
	}
	everyUnit := len(s.rows) == t.ids.units
	switch {
	case columns < s.width-l.firstNeighbour: // some column holds something else
	case s.symmetric(l),
		(named || unnamed && columns > 2) && (ragged || everyUnit),
		unnamed && ragged && everyUnit:
		return l, sure
	}
	if named || ragged || everyUnit {
		return l, possible
	}
	return l, unlikely
}

// neighbourNames reports whether the header sets the neighbours' columns apart, as in
// id, n1, n2, or else says nothing of them, as in V1, V2, V3.
func (t *graphTable) neighbourNames(l listLayout) (named, unnamed bool) {
	names := slices.DeleteFunc(slices.Clone(t.names[min(l.firstNeighbour, len(t.names)):]), func(name string) bool { return name == "" })
	_, _, numbered := series(names)
	_, _, allNumbered := series(t.names[l.own:])
	named = numbered && len(names) > 1 && !allNumbered && l.own == t.firstColumn()
	return named, allNumbered || numbered || len(names) <= 1
}

// repeats reports whether some row names a unit twice. A search for nearest neighbours
// puts the unit itself first, which does not count if it finds others too.
func (s *sample) repeats(l listLayout, columns int) bool {
	selfFirst := columns > 2 && !slices.ContainsFunc(s.rows, func(row []int32) bool { return cellOf(row, l.firstNeighbour) != row[l.own] })
	return slices.ContainsFunc(s.rows, func(row []int32) bool {
		ids := l.neighbours(row)
		if !selfFirst {
			ids = append(ids, row[l.own])
		}
		slices.Sort(ids)
		return len(slices.Compact(ids)) < len(ids)
	})
}

// symmetric reports whether each unit is listed by all of its neighbours.
func (s *sample) symmetric(l listLayout) bool {
	var forward, backward []uint64
	for _, row := range s.rows {
		for _, other := range l.neighbours(row) {
			a, b := uint64(row[l.own]), uint64(other)
			forward, backward = append(forward, a<<32|b), append(backward, b<<32|a)
		}
	}
	slices.Sort(forward)
	slices.Sort(backward)
	return slices.Equal(forward, backward)
}

// neighbours returns a copy of the ids that a row of a sample lists.
func (l listLayout) neighbours(row []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(row[min(l.firstNeighbour, len(row)):]), func(cell int32) bool { return cell < 0 })
}

func (t *graphTable) readLists(ctx context.Context, l listLayout, rows *pairs) error {
	t.note("%s: every row is a unit, in column %d, with its %s from column %d on", t.Name(), l.own+1, t.neighbours(), l.firstNeighbour+1)
	return t.each(ctx, t.headless, func(row cells) error {
		return addAll(t.ids, rows, row.at(l.own), t.ids.withoutPadding(row[min(l.firstNeighbour, len(row)):]))
	})
}

// withoutPadding removes from a list of neighbours the cells that only fill it.
func (x *idIndex) withoutPadding(list cells) cells {
	return slices.DeleteFunc(list, func(cell []byte) bool {
		found := x.classify(cell)
		return found == empty || found == filler
	})
}
