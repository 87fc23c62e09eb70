// Package optional settles the units that need no block.
package optional

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Shed unplaces the units that are neither required nor needed by their block.
func Shed(in *core.Instance, part *core.Partition) {
	const blocksPerTask = 16 // few, so that a plugin gets many questions at once
	heads := part.Heads(nil)
	core.NewWorkerPool(in.Askers, in.NewWorker).Ranges(len(heads), blocksPerTask, func(w *core.Worker, lo, hi int) {
		var required, optional []int32
		for _, head := range heads[lo:hi] {
			optional, required = part.Members(optional[:0], head), required[:0]
			for _, u := range optional {
				part.Head[u] = core.None
				if in.Needs(u) {
					required = append(required, u)
				}
			}
			if in.Idle(optional) {
				continue
			}
			if len(required) == 0 {
				part.Store(optional, part.Width[head])
				continue
			}
			optional = slices.DeleteFunc(optional, in.Needs)
			block := core.Units(slices.Clip(required), w.ByDistance(nil, required[0], optional))
			if needed := w.Complete(required, block); needed != nil && w.Fits(needed) {
				block = needed
			}
			part.Store(block, in.Diameter(block).Distance)
		}
	})
}

// DropIdle unplaces the blocks that serve no purpose.
func DropIdle(in *core.Instance, part *core.Partition) {
	var units []int32
	for _, head := range part.Heads(nil) {
		units = part.Members(units[:0], head)
		if in.Idle(units) {
			for _, u := range units {
				part.Head[u] = core.None
			}
		}
	}
}

// Absorb puts each unplaced unit in the narrowest nearby block that it does not
// widen, if there is one.
func Absorb(in *core.Instance, part *core.Partition) {
	const (
		choices   = 4  // the nearest blocks with room, of which a unit may join one
		cacheFrom = 16 // units in a block, above which it is kept once it is filled
	)
	marks := make([]bool, in.Len())
	var units []int32
	for _, head := range part.Heads(nil) {
		units = part.Members(units[:0], head)
		marks[head] = !in.Full(len(units))
	}
	if !slices.Contains(marks, true) {
		return
	}
	heads, w := in.Subset(marks), in.NewWorker()
	w.Patience = core.Patience
	large := map[int32]*core.Block{}
	var small core.Block
	block := func(head int32) *core.Block {
		if b := large[head]; b != nil {
			return b
		}
		b := &small
		units = part.Members(units[:0], head)
		if len(units) > cacheFrom {
			b = new(core.Block)
			large[head] = b
		}
		w.Fill(b, units)
		return b
	}
	for u := range int32(in.Len()) {
		if part.Head[u] != core.None {
			continue
		}
		best := core.None
		for _, n := range w.Around(u, choices, heads) {
			head := part.Head[n.Unit]
			if head == core.None || n.Distance > part.Width[head] || best != core.None && part.Width[head] >= part.Width[best] {
				continue
			}
			b := block(head)
			if _, within := w.EndsWith(b, u, b.Width()); within && w.Admits(b, u, core.None) {
				best = head
			}
		}
		if best != core.None {
			part.Link(u, best)
			if b := large[best]; b != nil {
				w.Add(b, u, false, b.Ends)
			}
		}
	}
}
