package cluster

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

const (
	// mostColours is the most groups for which the exact search has any hope.
	mostColours = 128
	// mostHard is the most units that it is given.
	mostHard = 512
	// mostExact is the most units that are each tried against all before them. Of any more,
	// only a sample are. The rest join at the end, and may widen the groups a little.
	mostExact, sampled = 1 << 16, 1 << 14
)

// Narrow lowers the groups' width and raises the bound until they meet, or about budget
// steps are spent.
//
// At each aim it sorts the hard units into groups exactly, which is graph colouring, and
// places the rest greedily. A unit that finds no place becomes hard. So either all find one,
// or the hard units prove the aim too low. Aims at which the work runs out are avoided.
func (c *Clustering) Narrow(ctx context.Context, budget int64) {
	const (
		shares      = 8         // of the budget, so that a few aims can fail
		closeEnough = 1.0 / 256 // of the cost, between an aim that failed and the next
	)
	stop := c.Work + budget
	defer c.complete(ctx)
	low, high := core.Unlimited, 0.0 // the aims that failed lie between these
	for justBelow := false; c.Blocks <= mostColours && c.Work < stop && ctx.Err() == nil; justBelow = !justBelow {
		bound, cost := c.bound.Value, c.width
		aim := min(core.Below(cost), bound+(cost-bound)/2)
		switch below, above := low-bound, cost-high; {
		case cost <= bound:
			return
		case high < bound || low >= cost:
			low, high = core.Unlimited, 0
			if justBelow && !c.samples {
				aim = core.Below(cost)
			}
		case max(below, above) < closeEnough*cost:
			return
		case below > above:
			aim = bound + below/2
		default:
			aim = high + above/2
		}
		c.try(ctx, aim, min(stop, c.Work+budget/shares))
		if c.bound.Value <= aim && c.width > aim {
			low, high = min(low, aim), max(high, aim)
		}
	}
}

// try settles one aim, unless the work reaches stop first.
func (c *Clustering) try(ctx context.Context, aim float64, stop int64) {
	for hard := slices.Clone(c.hard); len(hard) <= mostHard && c.Work < stop && ctx.Err() == nil; {
		g := newConflicts(c.Worker, hard, aim)
		colours, outcome := g.colour(c.hints, stop)
		if outcome == cover.Refuted {
			c.hard = g.kernelUnits()
			c.bound.Raise(core.Bound{Value: g.shortestConflict(), Proof: core.Colouring, Units: slices.Clone(c.hard)})
		}
		if outcome != cover.Found {
			return
		}
		for i, u := range hard {
			c.hints[u] = colours[i]
		}
		stuck := c.extend(ctx, hard, colours, aim)
		if stuck == core.None {
			return
		}
		hard = append(hard, stuck)
	}
}

// extend puts each unit that is not hard in the group whose farthest member is nearest. It
// returns the first unit for which that is beyond aim. If there is none it returns None, and
// keeps the groups.
func (c *Clustering) extend(ctx context.Context, hard []int32, colours []int, aim float64) int32 {
	groups := make([]core.Block, c.Blocks)
	for i, u := range hard {
		c.join(&groups[colours[i]], u)
	}
	var isHard core.Set
	isHard.Fill(hard)
	for i, u := range c.order {
		if isHard.Has(u) {
			continue
		}
		home := bestGroup(c.Worker, groups, u, aim)
		if home < 0 {
			return u
		}
		if i%mostHard == 0 && ctx.Err() != nil {
			return core.None
		}
		c.join(&groups[home], u)
	}
	c.groups, c.width = slices.DeleteFunc(groups, func(g core.Block) bool { return len(g.Members) == 0 }), 0
	for i := range c.groups {
		c.Fill(&c.groups[i], c.groups[i].Units(nil))
		c.width = max(c.width, c.groups[i].Width())
	}
	return core.None
}

// complete adds the units that are not in the sample to the last groups that were found, and
// makes those the clustering's if they are narrower.
func (c *Clustering) complete(ctx context.Context) {
	if c.groups == nil || ctx.Err() != nil {
		return
	}
	part := core.NewPartition(c.Len())
	for i := range c.groups {
		part.Store(c.groups[i].Units(nil), 0)
	}
	core.NewWorkerPool(c.Threads, c.NewWorker).Ranges(c.Len(), parallel.Stretch, func(w *core.Worker, lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			if part.Head[u] == core.None && c.Needs(u) {
				part.Next[u] = int32(bestGroup(w, c.groups, u, core.Unlimited))
			}
		}
	})
	for u := range int32(c.Len()) {
		if part.Head[u] == core.None && c.Needs(u) {
			part.Link(u, c.groups[part.Next[u]].Members[0].Unit)
		}
	}
	part.Measure(c.Instance)
	if part.Cost() < c.Part.Cost() {
		c.Part = part
	}
	c.groups = nil
}

// join adds u to a group. The group's ends mean nothing, and its pivot is chosen anew each
// time that it has doubled.
func (c *Clustering) join(group *core.Block, u int32) {
	if size := len(group.Members); size&(size+1) == 0 {
		c.Fill(group, append(group.Units(nil), u))
	} else {
		c.Add(group, u, false, group.Ends)
	}
}

// bestGroup returns the group whose farthest member is nearest to u, or -1 if that is beyond
// limit. A group that u is deep inside is taken at once.
func bestGroup(w *core.Worker, groups []core.Block, u int32, limit float64) (best int) {
	nearest, least := 0, core.Unlimited
	for i := range groups {
		if len(groups[i].Members) == 0 {
			return i
		}
		if d := w.Distance(u, groups[i].Pivot); d < least {
			nearest, least = i, d
		}
	}
	w.Work += int64(len(groups))
	if g := &groups[nearest]; w.Via(least, g.Members[0].Reach) <= min(limit, g.Width()) {
		return nearest
	}
	best = -1
	for i := range groups {
		at := (nearest + i) % len(groups)
		g := &groups[at]
		if far, within := w.EndsWithSwap(g, geometry.Pair{A: g.Ends.A, B: g.Ends.B}, u, core.None, limit); within {
			best, limit = at, core.Below(far.Distance)
		}
	}
	return best
}
