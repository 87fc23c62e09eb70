// Package refine improves a feasible partition and its lower bound. Every step
// leaves the partition feasible and never raises its cost.
//
// [Refiner.Narrow] closes the gap between cost and bound from both sides, and
// [Refiner.Anneal] then narrows all the other blocks.
package refine

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

// A Refiner holds the best partition and bound so far.
type Refiner struct {
	*core.Instance
	Part  *core.Partition
	Bound core.Bound

	// slot says, for the units of blocks being changed, which of those holds them.
	// It means nothing for other units.
	slot []int32
	// rounds counts the rounds of tightening so far, and seeds their random moves.
	rounds uint64
	// links is nil until a run of annealing wants them.
	links links
}

// New returns a refiner of part, with a bound of zero.
func New(in *core.Instance, part *core.Partition) *Refiner {
	return &Refiner{Instance: in, Part: part, slot: make([]int32, in.Len())}
}
