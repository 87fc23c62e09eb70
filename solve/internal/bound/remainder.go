package bound

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Remainders raises the bound by the clusters whose sizes do not divide into
// blocks. Fourteen units need four blocks of four, so no partition is narrower than
// the distance from them to the second nearest other unit. The proof is a search that
// counting ends at once.
//
// Such a cluster forces a wide block, so the clusters tried are those that single
// linkage grows from the ends of the widest blocks, within about budget steps.
func Remainders(ctx context.Context, s *core.Solution, budget int64) {
	const blocksTried = 8
	part, bound := s.Part, &s.Bound
	wider, least := part.Wider(bound.Value), 0
	for _, m := range s.Matroids {
		least = max(least, m.Rank)
	}
	if len(wider) == 0 || least < 2 {
		return
	}
	wider = wider[:min(len(wider), blocksTried)]
	c := &cluster{Worker: s.NewWorker(), least: least, cost: wider[0].Distance, gaps: slices.Repeat([]float64{math.Inf(1)}, s.Len())}
	for _, block := range wider {
		ends := s.Diameter(part.Members(nil, block.Unit))
		for _, seed := range [...]int32{ends.A, ends.B} {
			if s.Needs(seed) && ends.Distance > bound.Value {
				c.grow(ctx, seed, bound, c.Work+budget/int64(len(wider)))
			}
		}
	}
}

// A cluster is a growing set of required units.
type cluster struct {
	*core.Worker
	least   int     // units in a block
	cost    float64 // of a known partition, beyond which no distance matters
	members []int32
	near    []int32   // the other units within cost of a member
	gaps    []float64 // by unit: its distance from the members, -1 for those, or +Inf
	closer  []geometry.Neighbour
}

// grow adds the nearest required unit again and again, until the work reaches stop.
func (c *cluster) grow(ctx context.Context, next int32, bound *core.Bound, stop int64) {
	blocks, inLast := 1, 0 // the fewest that hold the members, and how many the last of those has
	for next != core.None && c.Work < stop && ctx.Err() == nil {
		c.members, c.gaps[next] = append(c.members, next), -1
		if c.Full(inLast) {
			blocks, inLast = blocks+1, 0
		}
		inLast++
		c.near = slices.DeleteFunc(c.near, func(v int32) bool { return v == next })
		for _, n := range c.Within(next, c.cost) {
			if math.IsInf(c.gaps[n.Unit], 1) {
				c.near = append(c.near, n.Unit)
			}
			c.gaps[n.Unit] = min(c.gaps[n.Unit], n.Distance)
		}
		c.Work += 2 * int64(len(c.near))
		next = core.None
		within := 0 // the units that are in reach at the bound so far
		for _, v := range c.near {
			if c.gaps[v] <= bound.Value {
				within++
			}
			if c.Needs(v) && (next == core.None || c.gaps[v] < c.gaps[next]) {
				next = v
			}
		}
		if lacking := blocks*c.least - len(c.members); within < lacking && lacking <= len(c.near) {
			c.closer = c.closer[:0]
			for _, v := range c.near {
				c.closer = append(c.closer, geometry.Neighbour{Unit: v, Distance: c.gaps[v]})
			}
			c.Sort(c.closer)
			*bound = core.Bound{Value: c.closer[lacking-1].Distance, Proof: core.Search, Units: slices.Clone(c.members)}
		}
	}
	for _, u := range append(c.members, c.near...) {
		c.gaps[u] = math.Inf(1)
	}
	c.members, c.near = c.members[:0], c.near[:0]
}
