package refine

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// RaiseByRadii raises the bound to the largest radius of a required unit, or as
// far as budget allows.
//
// A unit's radius is at most its distance from the far end of any basis. So
// blocks narrower than the bound are skipped whole, as are units near enough to
// their block's basis or to one found before, and few radii are computed.
func (r *Refiner) RaiseByRadii(ctx context.Context, budget int64) {
	w := r.NewWorker()
	// A longer basis is not read for each unit: the way through its middle is bound enough.
	const longBasis = 64
	var block core.Block
	var units, basis []int32
	var suspects []geometry.Neighbour
	examine := func(head int32) {
		units = r.Part.Members(units[:0], head)
		if suspects = suspects[:0]; r.Graph == nil {
			basis = w.Basis(basis[:0], units)
		} else {
			basis = units // a basis need not be connected to a unit, but its block is
		}
		reach := func(u int32) float64 { return w.Reach(u, basis) }
		if len(basis) > longBasis && r.Triangle() {
			w.Fill(&block, basis)
			reach = func(u int32) float64 { return r.Via(r.Distance(u, block.Pivot), block.Members[0].Reach) }
		}
		for _, u := range units {
			if d := reach(u); d > r.Bound.Value && r.Needs(u) {
				suspects = append(suspects, geometry.Neighbour{Unit: u, Distance: d})
			}
		}
		w.Sort(suspects)
		var found [][]int32
		for _, suspect := range slices.Backward(suspects) {
			u := suspect.Unit
			if suspect.Distance <= r.Bound.Value || w.Work > budget && r.Bound.Value > 0 {
				return
			}
			if !slices.ContainsFunc(found, func(basis []int32) bool { return w.Reach(u, basis) <= r.Bound.Value }) {
				if nearest := r.raiseByRadius(w, u); r.Graph == nil {
					found = append(found, nearest)
				}
			}
		}
	}
	// The widest block goes first, so that few others are left to sort.
	widest, cost := r.Part.Widest()
	if cost <= r.Bound.Value {
		return
	}
	examine(widest)
	for _, block := range r.Part.Wider(r.Bound.Value) {
		if block.Distance <= r.Bound.Value || w.Work > budget || ctx.Err() != nil {
			break
		}
		if block.Unit != widest {
			examine(block.Unit)
		}
	}
	if w.Work > budget {
		r.raiseByCorners(ctx, w, w.Work+budget)
	}
}

// raiseByRadius raises the bound to the radius of u, and returns its nearest basis.
func (r *Refiner) raiseByRadius(w *core.Worker, u int32) []int32 {
	radius, nearest := w.Radius(u)
	bound := core.Bound{Value: radius, Proof: core.Ball, Units: []int32{u}}
	if r.Graph != nil {
		bound.Proof = core.Component
	}
	r.Bound.Raise(bound)
	return nearest
}

// raiseByCorners tries the radii of a few units, each as far as can be from those
// before. Where there are too many wide blocks to examine, the largest radius
// tends to be at such a corner of the data.
func (r *Refiner) raiseByCorners(ctx context.Context, w *core.Worker, stop int64) {
	const most = 6                         // each costs a pass over all units
	corners := []int32{int32(r.Len() / 2)} // only a place to start from
	for len(corners) <= most && w.Work < stop && ctx.Err() == nil {
		corner, farthest := core.None, 0.0
		for u := range int32(r.Len()) {
			if r.Needs(u) && !slices.ContainsFunc(corners, func(v int32) bool { return r.Distance(u, v) <= farthest }) {
				corner, farthest = u, w.ByDistance(nil, u, corners)[0].Distance
			}
		}
		if corner == core.None {
			return
		}
		r.raiseByRadius(w, corner)
		corners = append(corners, corner)
	}
}
