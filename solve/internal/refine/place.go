package refine

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// PlaceAll brings every block within the instance's limit, then looks for a
// place for each required unit that has none. It spends at most each steps on
// one unit, and far fewer once budget is spent. It reports whether all are placed.
func (r *Refiner) PlaceAll(ctx context.Context, each, budget int64) (bool, error) {
	e := r.newEdit()
	for _, block := range r.Part.Wider(r.Limit) {
		if head := block.Unit; r.Part.Head[head] == head && r.Part.Width[head] > r.Limit {
			e.begin(r.Limit)
			e.evict(head)
			e.settle(ctx, math.MaxInt64, true)
			e.commit()
		}
	}
	unplaced := func(u int) bool { return r.Part.Head[u] == core.None && r.Needs(int32(u)) }
	for u := range r.Len() {
		if !unplaced(u) {
			continue
		}
		allowed := each
		if e.Work > budget {
			allowed = each / 64
		}
		if _, _, err := e.rebuild(ctx, int32(u), r.Limit, allowed); err != nil {
			return false, err
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	for u := range r.Len() {
		if unplaced(u) {
			return false, nil
		}
	}
	return true, ctx.Err()
}

// Shed unplaces the units that are neither required nor needed for a basis.
func (r *Refiner) Shed() {
	heads := r.Part.Heads(nil)
	core.NewCrew(r.Askers, r.NewWorker).Ranges(len(heads), 16, func(w *core.Worker, lo, hi int) {
		var required, optional, basis []int32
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
			list := core.Units(slices.Clip(required), w.ByDistance(nil, required[0], optional))
			basis = w.Basis(basis[:0], list)
			required = append(required, slices.DeleteFunc(basis, r.Needs)...)
			r.Part.Store(required, r.Diameter(required).Distance)
		}
	})
}

// Absorb puts each unplaced unit in the narrowest nearby block that it does not
// widen, if there is one.
func (r *Refiner) Absorb() {
	const choices, patience = 4, 4096
	marks := make([]bool, r.Len())
	for _, head := range r.Part.Heads(nil) {
		marks[head] = true
	}
	heads, w := r.Subset(marks), r.NewWorker()
	w.Patience = patience
	large := map[int32]*core.Block{} // kept, since they are slow to fill
	var small core.Block
	var units []int32
	block := func(head int32) *core.Block {
		if b := large[head]; b != nil {
			return b
		}
		b := &small
		if units = r.Part.Members(units[:0], head); len(units) > 16 {
			b = new(core.Block)
			large[head] = b
		}
		w.Fill(b, units)
		return b
	}
	for u := range int32(r.Len()) {
		if r.Part.Head[u] != core.None {
			continue
		}
		best := core.None
		for _, n := range w.Nearest(u, choices, heads) {
			if width := r.Part.Width[n.Unit]; n.Distance <= width && (best == core.None || width < r.Part.Width[best]) {
				if _, fits := w.EndsWith(block(n.Unit), u, width); fits {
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
