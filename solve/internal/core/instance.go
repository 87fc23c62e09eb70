// Package core holds what the solver's stages share: the problem in the index's
// numbering, a partition of it, and the tools to measure a block.
//
// Stages count their work in steps of about one distance each, and stop at a
// budget. They never count time, so their results repeat.
package core

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// An Instance is a problem whose units are numbered as its index numbers them.
type Instance struct {
	*geometry.Index
	// Oracle numbers units as the caller does. Its rank includes the least size.
	Oracle framework.Oracle
	Rank   int
	// Required marks the units that must be placed. Nil means all.
	Required []bool
	// Limit is the widest that a block may be. A caliper sets it, and so do
	// strata, since units of two strata lie farther apart than that.
	Limit float64
	// Threads is how many goroutines compute at once, and Askers how many do
	// work that waits on the oracle.
	Threads, Askers int

	quotas  framework.Quotas
	classes []int32 // by unit, if the oracle has quotas
}

// NewInstance returns an instance with no limit, whose units are all required.
func NewInstance(index *geometry.Index, oracle framework.Oracle, rank, threads int) *Instance {
	in := &Instance{Index: index, Oracle: oracle, Rank: rank, Limit: Unlimited, Threads: threads, Askers: threads}
	quotas, ok := framework.QuotasOf(oracle)
	if !ok {
		in.Askers = max(threads, framework.InFlight(oracle))
		return in
	}
	in.quotas, in.classes = quotas, make([]int32, index.Len())
	parallel.Ranges(threads, index.Len(), 1<<16, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			in.classes[u] = int32(quotas.Class[index.Order[u]])
		}
	})
	return in
}

// Unlimited is a width that every block is within.
const Unlimited = 1e300

// Needs reports whether u must be placed.
func (in *Instance) Needs(u int32) bool { return in.Required == nil || in.Required[u] }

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
