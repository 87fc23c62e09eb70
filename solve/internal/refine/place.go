package refine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// PlaceAll brings every block within the instance's limit, then looks for a
// place for each required unit that has none. It spends at most each steps on
// one unit, and only a greedy try once budget is spent. The outcome is Found if all are
// placed, and Refuted if no partition within the limit places them all.
func (r *Refiner) PlaceAll(ctx context.Context, each, budget int64) (cover.Outcome, error) {
	const greedyTry = 4096 // steps
	failure := cover.Unknown
	e := r.newEdit()
	for _, block := range r.Part.Wider(r.Limit) {
		if head := block.Unit; r.Part.Head[head] == head && r.Part.Width[head] > r.Limit {
			e.begin(r.Limit)
			e.evict(head)
			e.settle(ctx, math.MaxInt64, true)
			e.commit()
		}
	}
	for u := range r.Len() {
		if r.Part.Head[u] != core.None || !r.Needs(int32(u)) {
			continue
		}
		allowed := each
		if e.Work > budget {
			allowed = greedyTry
		}
		outcome, _, err := e.rebuild(ctx, cover.Search, int32(u), r.Limit, allowed)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return cover.Unknown, err
		}
		if outcome == cover.Refuted {
			failure = outcome
		}
	}
	if !r.PlacesAll(r.Part) {
		return failure, nil
	}
	return cover.Found, ctx.Err()
}

// Shed unplaces the units that are neither required nor needed by their block.
func (r *Refiner) Shed() {
	const blocksPerTask = 16 // few, so that a plugin gets many questions at once
	heads := r.Part.Heads(nil)
	core.NewWorkerPool(r.Askers, r.NewWorker).Ranges(len(heads), blocksPerTask, func(w *core.Worker, lo, hi int) {
		var required, optional []int32
		for _, head := range heads[lo:hi] {
			optional, required = r.Part.Members(optional[:0], head), required[:0]
			for _, u := range optional {
				if r.Part.Head[u] = core.None; r.Needs(u) {
					required = append(required, u)
				}
			}
			if len(required) == 0 {
				continue
			}
			optional = slices.DeleteFunc(optional, r.Needs)
			block := core.Units(slices.Clip(required), w.ByDistance(nil, required[0], optional))
			if needed := w.Complete(required, block); needed != nil {
				block = needed
			}
			r.Part.Store(block, r.Diameter(block).Distance)
		}
	})
}

// DropIdle unplaces the blocks that hold no required unit.
func (r *Refiner) DropIdle() {
	var units []int32
	for _, head := range r.Part.Heads(nil) {
		if units = r.Part.Members(units[:0], head); !slices.ContainsFunc(units, r.Needs) {
			for _, u := range units {
				r.Part.Head[u] = core.None
			}
		}
	}
}

// patience is how many units a search for a nearby block reads before it settles for
// an approximate answer, as it must in many dimensions.
const patience = 4096

// Absorb puts each unplaced unit in the narrowest nearby block that it does not
// widen, if there is one.
func (r *Refiner) Absorb() {
	const (
		choices   = 4  // the nearest blocks with room, of which a unit may join one
		cacheFrom = 16 // units in a block, above which it is kept once it is filled
	)
	marks := make([]bool, r.Len())
	var units []int32
	for _, head := range r.Part.Heads(nil) {
		units = r.Part.Members(units[:0], head)
		marks[head] = len(units) < r.MaxSize
	}
	if !slices.Contains(marks, true) {
		return
	}
	heads, w := r.Subset(marks), r.NewWorker()
	w.Patience = patience
	large := map[int32]*core.Block{}
	var small core.Block
	block := func(head int32) *core.Block {
		if b := large[head]; b != nil {
			return b
		}
		b := &small
		if units = r.Part.Members(units[:0], head); len(units) > cacheFrom {
			b = new(core.Block)
			large[head] = b
		}
		w.Fill(b, units)
		return b
	}
	var adjacent []geometry.Neighbour
	nearby := func(u int32) []geometry.Neighbour {
		if r.Graph == nil {
			return w.Nearest(u, choices, heads)
		}
		adjacent = adjacent[:0]
		for _, v := range r.Graph.Neighbours(u) {
			if head := r.Part.Head[v]; head != core.None {
				adjacent = append(adjacent, geometry.Neighbour{Unit: head, Distance: r.Distance(u, head)})
			}
		}
		return adjacent
	}
	for u := range int32(r.Len()) {
		if r.Part.Head[u] != core.None {
			continue
		}
		best := core.None
		for _, n := range nearby(u) {
			if width := r.Part.Width[n.Unit]; n.Distance <= width && (best == core.None || width < r.Part.Width[best]) {
				b := block(n.Unit)
				if _, fits := w.EndsWith(b, u, width); fits && len(b.Members) < r.MaxSize {
					best = n.Unit
				}
			}
		}
		if best != core.None {
			r.Part.Link(u, best)
			if b := large[best]; b != nil {
				w.Add(b, u, false, b.Ends)
			}
		}
	}
}
