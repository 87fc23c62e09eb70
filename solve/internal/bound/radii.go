// Package bound raises the lower bound by arguments that need no search: the radius of one
// unit, and the counts of a crowd.
package bound

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Radii raises the bound to the largest radius of a required unit, or as
// far as budget allows.
//
// A unit's radius is at most its distance from the far end of any basis. So
// blocks narrower than the bound are skipped whole, as are units near enough to
// their block's basis or to one found before, and few radii are computed.
func Radii(ctx context.Context, s *core.Solution, budget int64) {
	w := s.NewWorker()
	// A longer basis is not read for each unit: the way through its middle is bound enough.
	const longBasis = 64
	var block core.Block
	var units, basis []int32
	var suspects []geometry.Neighbour
	examine := func(head int32) {
		units = s.Part.Members(units[:0], head)
		suspects, basis = suspects[:0], append(basis[:0], w.Support(units)...)
		reach := func(u int32) float64 { return w.Reach(u, basis) }
		if len(basis) > longBasis && s.Triangle() {
			w.Fill(&block, basis)
			reach = func(u int32) float64 { return s.Via(s.Distance(u, block.Pivot), block.Members[0].Reach) }
		}
		for _, u := range units {
			if d := reach(u); d > s.Bound.Value && s.Needs(u) {
				suspects = append(suspects, geometry.Neighbour{Unit: u, Distance: d})
			}
		}
		w.Sort(suspects)
		var found [][]int32
		for _, suspect := range slices.Backward(suspects) {
			u := suspect.Unit
			if suspect.Distance <= s.Bound.Value || w.Work > budget && s.Bound.Value > 0 {
				return
			}
			serves := func(basis []int32) bool {
				return w.Reach(u, basis) <= s.Bound.Value && (slices.Contains(basis, u) || w.Connected(append(slices.Clip(basis), u)))
			}
			if !slices.ContainsFunc(found, serves) {
				radius, nearest := w.Radius(u)
				s.Bound.Raise(radius)
				found = append(found, nearest)
			}
		}
	}
	// The widest block goes first, so that few others are left to sort.
	widest, cost := s.Part.Widest()
	if cost <= s.Bound.Value {
		return
	}
	examine(widest)
	for _, block := range s.Part.Wider(s.Bound.Value) {
		if block.Distance <= s.Bound.Value || w.Work > budget || ctx.Err() != nil {
			break
		}
		if block.Unit != widest {
			examine(block.Unit)
		}
	}
	if w.Work > budget {
		corners(ctx, s, w, w.Work+budget)
	}
}

// corners tries the radii of a few units, each as far as can be from those
// before. Where there are too many wide blocks to examine, the largest radius
// tends to be at such a corner of the data.
func corners(ctx context.Context, s *core.Solution, w *core.Worker, stop int64) {
	const most = 6                         // each costs a pass over all units
	corners := []int32{int32(s.Len() / 2)} // only a place to start from
	for len(corners) <= most && w.Work < stop && ctx.Err() == nil {
		corner, farthest := core.None, 0.0
		for u := range int32(s.Len()) {
			if s.Needs(u) && !slices.ContainsFunc(corners, func(v int32) bool { return s.Distance(u, v) <= farthest }) {
				corner, farthest = u, w.ByDistance(nil, u, corners)[0].Distance
			}
		}
		if corner == core.None {
			return
		}
		radius, _ := w.Radius(corner)
		s.Bound.Raise(radius)
		corners = append(corners, corner)
	}
}
