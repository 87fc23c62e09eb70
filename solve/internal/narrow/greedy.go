package narrow

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// settle places the loose units that are required, and returns the first that
// it cannot, or core.None. If lenient, it leaves such units unplaced and goes on.
// Past the work limit stop, no unit finds a place.
func (e *edit) settle(ctx context.Context, stop int64, lenient bool) int32 {
	e.formBlocks(ctx, stop)
	joins := func(u int32) bool { return e.Work <= stop && ctx.Err() == nil && e.join(u) }
	// A unit with neighbours may have to wait for the one that leads to a block.
	for waiting := -1; waiting != len(e.loose); {
		waiting = len(e.loose)
		e.loose = slices.DeleteFunc(e.loose, func(u int32) bool { return len(e.Neighbours(u)) > 0 && joins(u) })
	}
	for _, u := range e.loose {
		if e.Needs(u) && !joins(u) && !lenient {
			return u
		}
	}
	return core.None
}

// formBlocks makes new blocks of loose units while that comes easily.
func (e *edit) formBlocks(ctx context.Context, stop int64) {
	const (
		attempts   = 8  // seeds whose blocks may fail
		mostBlocks = 32 // since each costs a sort of all the loose units
	)
	most := len(e.drafts) + mostBlocks
	placed := func(u int32) bool { return e.slot[u] != core.None }
	e.loose = slices.DeleteFunc(e.loose, placed)
	for attempt := 0; attempt < min(attempts, len(e.loose)) && len(e.loose) >= e.Rank; {
		if len(e.drafts) == most || e.Work > stop || ctx.Err() != nil {
			return
		}
		// Seeds are spread from the outermost unit to the innermost.
		seed := e.loose[attempt*len(e.loose)/min(attempts, len(e.loose))]
		near, block := e.NearestBlock(seed, e.loose, e.width)
		if len(block) == 0 && len(near) == len(e.loose) {
			return // no other seed would do better
		}
		if len(block) == 0 || !e.Fits(block) || e.Diameter(block).Distance > e.width {
			attempt++
			continue
		}
		e.newDraft(block, true)
		e.loose = slices.DeleteFunc(e.loose, placed)
	}
}

// join puts u in the nearby block where it adds least, if it fits in any.
func (e *edit) join(u int32) bool {
	const (
		fewLoose  = 256 // with more, the drafts at hand are tried before any search
		farthest  = 512 // neighbours whose blocks are worth a try
		newDrafts = 32  // blocks that one search may bring in
	)
	for _, v := range e.Neighbours(u) {
		e.draftOf(v)
	}
	if len(e.loose) > fewLoose && e.joinDraft(u) {
		return true
	}
	for k := 4 * e.BasisSize; ; k *= 8 {
		most := len(e.drafts) + newDrafts
		found := e.Around(u, k, nil)
		for _, n := range found {
			if n.Distance <= e.width && len(e.drafts) < most {
				e.draftOf(n.Unit)
			}
		}
		if e.joinDraft(u) {
			return true
		}
		if len(found) < k || found[k-1].Distance > e.width || k >= farthest || len(e.drafts) >= most {
			return false
		}
	}
}

func (e *edit) allDrafts() []int32 {
	for len(e.homes) < len(e.drafts) {
		e.homes = append(e.homes, int32(len(e.homes)))
	}
	return e.homes[:len(e.drafts)]
}

// joinDraft puts u in the draft where it adds least, if it fits in any.
func (e *edit) joinDraft(u int32) bool {
	best, least := core.None, math.Inf(1)
	var bestEnds geometry.Pair
	for _, at := range e.Touched(e.slot, u, e.allDrafts()) {
		d := &e.drafts[at]
		if len(d.Members) == 0 || e.Full(len(d.Members)) {
			continue
		}
		size := float64(len(d.Members))
		if ends, fits := e.EndsWith(&d.Block, u, min(e.width, d.WidthFor(least))); fits {
			if added := float64((size+1)*ends.Distance) - float64(size*d.Width()); added < least && e.Admits(&d.Block, u, core.None) {
				best, least, bestEnds = at, added, ends
			}
		}
	}
	if best == core.None {
		return false
	}
	e.Add(&e.drafts[best].Block, u, false, bestEnds)
	e.drafts[best].changed, e.slot[u] = true, best
	return true
}
