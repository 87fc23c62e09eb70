package solve

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/flow"
)

// A routine is one run of the paper's parametrized routine (sections 3.1 and
// 4.1) at radius g.
type routine struct {
	*core.Worker
	g float64

	centres []int32
	balls   core.Lists // of each centre: the units within g, nearest first
	nearest []int32    // by unit: its nearest centre's place in centres, or None
	reach   float64    // the largest distance in a ball: the least g with the same balls
}

// run returns a partition of cost at most 2g. It may fail only if g is below the
// optimum, and then returns no partition and a bound above g.
func (r *routine) run(ctx context.Context) (*core.Partition, core.Bound, error) {
	r.findCentres(ctx, r.g)
	parts, bound, err := r.partialPartition(ctx)
	if parts == nil {
		return nil, bound, err
	}
	return r.augment(parts), core.Bound{}, nil
}

// findCentres picks centres more than spacing apart, with every required unit
// within spacing of one. The paper's spacing is g.
func (r *routine) findCentres(ctx context.Context, spacing float64) {
	r.nearest = slices.Repeat([]int32{core.None}, r.Len())
	distances := make([]float64, r.Len())
	for u := range int32(r.Len()) {
		if r.nearest[u] != core.None || !r.Needs(u) || ctx.Err() != nil {
			continue
		}
		for _, n := range r.Ball(u, spacing) {
			if r.nearest[n.Unit] == core.None || n.Distance < distances[n.Unit] {
				r.nearest[n.Unit], distances[n.Unit] = int32(len(r.centres)), n.Distance
			}
			if n.Distance <= r.g {
				r.balls.Units, r.reach = append(r.balls.Units, n.Unit), max(r.reach, n.Distance)
			}
		}
		r.balls.End()
		r.centres = append(r.centres, u)
	}
}

// partialPartition finds disjoint bases, one in each centre's ball: by section
// 3's flow if the oracle has quotas, and else by section 4's intersection. A unit
// has a copy only for the centres within g of it.
func (r *routine) partialPartition(ctx context.Context) (*core.Lists, core.Bound, error) {
	if err := ctx.Err(); err != nil {
		return nil, core.Bound{}, err
	}
	if bound, found := r.shortBall(); found {
		return nil, bound, framework.Err(r.Oracle)
	}
	pools := &framework.Lists{Items: r.Elements(nil, r.balls.Units), Ends: r.balls.Ends}
	var packing *intersect.Packing
	var err error
	if quotas, ok := framework.QuotasOf(r.Oracle); ok {
		packing, err = flow.DisjointBases(ctx, quotas, pools)
	} else {
		packing, err = intersect.DisjointBases(ctx, r.Oracle, r.Rank, pools)
	}
	if err != nil {
		return nil, core.Bound{}, err
	}
	unitOf := r.UnitOf()
	if !packing.Complete {
		return nil, r.crowdedCentres(core.Renumber(packing.Shared, unitOf)), framework.Err(r.Oracle)
	}
	return &core.Lists{Units: core.Renumber(packing.Sets.Items, unitOf), Ends: packing.Sets.Ends}, core.Bound{}, nil
}

// augment adds every other required unit to the part of its nearest centre. That
// puts each centre in its own part, even one that is a loop of the matroid.
func (r *routine) augment(parts *core.Lists) *core.Partition {
	partition := core.NewPartition(r.Len())
	for i := range parts.Len() {
		partition.Store(parts.At(i), 0)
	}
	for u := range int32(r.Len()) {
		if partition.Head[u] == core.None && r.Needs(u) {
			partition.Link(u, parts.At(int(r.nearest[u]))[0])
		}
	}
	partition.Measure(r.Instance)
	return partition
}

// shortBall looks for the simplest cause of failure, a ball that does not span.
// The radius at which it does span is a bound, and often far above g.
func (r *routine) shortBall() (bound core.Bound, found bool) {
	const radii = 64 // to compute, at most: a sample of the short balls raises the bound enough
	var bases core.Lists
	r.Bases(&bases, &r.balls)
	var short []int32
	for i, centre := range r.centres {
		if len(bases.At(i)) == 0 {
			short = append(short, centre)
		}
	}
	for i := 0; i < len(short); i += 1 + len(short)/radii {
		radius, _ := r.Radius(short[i])
		bound.Raise(core.Bound{Value: math.Max(radius.Value, core.Above(r.g)), Proof: core.Ball, Units: []int32{short[i]}})
	}
	return bound, len(short) > 0
}

// crowdedCentres turns Rado's witness into a bound. Centres that span without
// the shared units add nothing to it, and are left out.
func (r *routine) crowdedCentres(shared []int32) core.Bound {
	bound := core.Bound{Value: core.Above(r.g), Proof: core.Centres}
	isShared, needed := make([]bool, r.Len()), make([]bool, r.Len())
	for _, u := range shared {
		isShared[u] = true
	}
	for i, rank := range ranksWithout(r.Worker, &r.balls, isShared) {
		if rank < r.Rank {
			bound.Units = append(bound.Units, r.centres[i])
			for _, u := range r.balls.At(i) {
				needed[u] = true
			}
		}
	}
	bound.Shared = slices.DeleteFunc(shared, func(u int32) bool { return !needed[u] })
	return bound
}

// ranksWithout returns the rank of each list without the units marked in shared.
func ranksWithout(w *core.Worker, lists *core.Lists, shared []bool) []int {
	var rest, bases core.Lists
	for i := range lists.Len() {
		for _, u := range lists.At(i) {
			if !shared[u] {
				rest.Units = append(rest.Units, u)
			}
		}
		rest.End()
	}
	w.AllUseful(&bases, &rest)
	ranks := make([]int, bases.Len())
	for i := range ranks {
		ranks[i] = len(bases.At(i))
	}
	return ranks
}
