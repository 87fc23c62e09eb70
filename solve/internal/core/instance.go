// Package core holds what the solver's stages share: the problem in the index's
// numbering, a partition of it, and the tools to measure a block.
//
// Stages count their work in steps of about one distance each, and stop at a
// budget. They never count time, so their results repeat.
package core

import (
	"math"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// An Instance is a problem whose units are numbered as its index numbers them.
type Instance struct {
	*geometry.Index
	Constraint
	// MaxSize is the most units in a block, or [Uncapped].
	MaxSize int
	// Graph, if not nil, is the graph in which every block must be connected.
	Graph *Graph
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
// [Instance.Constrain] completes it.
func NewInstance(index *geometry.Index, threads int) *Instance {
	return &Instance{Index: index, MaxSize: Uncapped, Limit: Unlimited, Threads: threads, Askers: threads}
}

// Uncapped is a size that every block is within.
const Uncapped = math.MaxInt32

// Monotone reports whether a block stays legal, but for its width, whatever units
// join it. A largest size or a graph ends that.
func (in *Instance) Monotone() bool { return in.MaxSize == Uncapped && in.Graph == nil }

// Unlimited is a width that every block is within.
const Unlimited = 1e300

// Needs reports whether u must be placed.
func (in *Instance) Needs(u int32) bool { return in.Required == nil || in.Required[u] }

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
