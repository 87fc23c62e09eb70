package core

import "slices"

// The number of blocks is the one condition on a whole partition.

// KeepsCount reports whether a partition may go from one number of blocks to another: if
// any number will do, or if that is no further from the number asked for.
func (in *Instance) KeepsCount(from, to int) bool {
	distance := func(blocks int) int { return max(blocks-in.Blocks, in.Blocks-blocks) }
	return in.Blocks == 0 || distance(to) <= distance(from)
}

// HasCount reports whether part has as many blocks as were asked for, if any were.
func (in *Instance) HasCount(part *Partition) bool {
	return in.Blocks == 0 || part.Count() == in.Blocks
}

// Idle reports whether a block of units serves no purpose: it holds no required unit, and
// does not make up a number.
func (in *Instance) Idle(units []int32) bool {
	return in.Blocks == 0 && !slices.ContainsFunc(units, in.Needs)
}

// A Range holds the numbers of blocks that counting allows.
type Range struct{ Fewest, Most int }

// Ranges returns the range of each component, and their sum.
func (w *Worker) Ranges() (each []Range, all Range) {
	components := w.Components()
	for i := range components.Len() {
		units := components.At(i)
		var r Range
		r.Fewest, r.Most = w.BlockRange(units)
		if slices.ContainsFunc(units, w.Needs) {
			r.Fewest = max(1, r.Fewest)
		} else if !w.Enough(units) {
			r.Most = 0
		}
		each, all = append(each, r), Range{all.Fewest + r.Fewest, all.Most + r.Most}
	}
	return each, all
}
