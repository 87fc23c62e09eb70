// Package core holds what the solver's stages share: the problem in the index's
// numbering, a partition of it, and the tools to measure a block.
//
// A block must meet three contracts: a [Floor], a [Ceiling] and a [Topology]. The
// methods of [Worker] in gate.go, and a [Scale], judge it against them all.
//
// Stages count their work in steps of about one distance each, and stop at a
// budget. They never count time, so their results repeat.
package core

import (
	"iter"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// An Instance is a problem whose units are numbered as its index numbers them.
type Instance struct {
	*geometry.Index
	Floor
	Ceiling
	Topology

	// Blocks is the number of blocks that a partition must have, or 0 for any.
	Blocks int
	// Required marks the units that must be placed. Nil means all.
	Required []bool
	// Limit is the widest that a block may be. A caliper sets it, and so do
	// strata, since units of two strata lie farther apart than that.
	Limit float64
	// Threads is how many goroutines compute at once, and Askers how many do
	// work that waits on the oracle.
	Threads, Askers int
}

// NewInstance returns an instance with no limits, whose units are all required.
// It still needs a topology, and then [Instance.SetFloor].
func NewInstance(index *geometry.Index, threads int) *Instance {
	return &Instance{Index: index, Ceiling: noCeiling(), Limit: Unlimited, Threads: threads, Askers: threads}
}

// Unlimited is a width that every block is within.
const Unlimited = 1e300

// Needs reports whether u must be placed.
func (in *Instance) Needs(u int32) bool { return in.Required == nil || in.Required[u] }

// RequiredComponents yields the units of each component that has a required one.
func (in *Instance) RequiredComponents() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		components := in.Components()
		for i := range components.Len() {
			if units := components.At(i); slices.ContainsFunc(units, in.Needs) && !yield(units) {
				return
			}
		}
	}
}

// LargestComponent returns the size of the largest component.
func (in *Instance) LargestComponent() (largest int) {
	components := in.Components()
	for i := range components.Len() {
		largest = max(largest, len(components.At(i)))
	}
	return largest
}

// PlacesAll reports whether part has a block for every required unit.
func (in *Instance) PlacesAll(part *Partition) bool {
	for u, head := range part.Head {
		if head == None && in.Needs(int32(u)) {
			return false
		}
	}
	return true
}

// Elements appends the oracle's number of each unit.
func (in *Instance) Elements(dst []int, units []int32) []int {
	for _, u := range units {
		dst = append(dst, int(in.Order[u]))
	}
	return dst
}

// UnitOf returns the unit of each of the oracle's elements.
func (in *Instance) UnitOf() []int32 {
	units := make([]int32, in.Len())
	for u, element := range in.Order {
		units[element] = int32(u)
	}
	return units
}

// Renumber returns the unit of each element, given [Instance.UnitOf].
func Renumber(elements []int, unitOf []int32) []int32 {
	units := make([]int32, len(elements))
	for i, element := range elements {
		units[i] = unitOf[element]
	}
	return units
}

// byUnit returns values, which are in the caller's order, by unit. Nil stays nil.
func byUnit[To int32 | int64, From int | int64](in *Instance, values []From) []To {
	if values == nil {
		return nil
	}
	list := make([]To, in.Len())
	parallel.Ranges(in.Threads, in.Len(), parallel.Stretch, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			list[u] = To(values[in.Order[u]])
		}
	})
	return list
}

// Farthest returns the one of units that lies farthest from a unit.
func (in *Instance) Farthest(from int32, units []int32) int32 {
	best, most := from, 0.0
	for _, u := range units {
		if d := in.Distance(from, u); d > most {
			best, most = u, d
		}
	}
	return best
}

// Leaning grows along the axis from a to b. Euclidean distances make it linear.
func (in *Instance) Leaning(a, b, u int32) float64 {
	toA, toB := in.Distance(a, u), in.Distance(b, u)
	return (toA - toB) * (toA + toB)
}

// Err returns the first failure of an oracle, rule or ceiling that answers from elsewhere.
func (in *Instance) Err() error {
	for _, test := range in.tests {
		if err := framework.CeilingErr(test); err != nil {
			return err
		}
	}
	for _, m := range in.oracles {
		if err := framework.Err(m.Oracle); err != nil {
			return err
		}
	}
	for _, rule := range in.rules {
		if err := framework.RuleErr(rule); err != nil {
			return err
		}
	}
	return nil
}
