package refine

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// An edit changes a few blocks anywhere in the partition. It works on copies,
// so the partition is as it was until commit.
type edit struct {
	*core.Worker
	part *core.Partition
	// slot gives the draft of each unit that the edit has seen, or core.None for a
	// loose one. The units of a block are all seen together.
	slot   []int32
	seen   []bool
	units  []int32 // those seen
	drafts []draft
	loose  []int32 // in no block, outermost first
	width  float64 // what no block may grow beyond

	list, basis []int32
	near        []geometry.Neighbour
}

type draft struct {
	core.Block
	changed bool
}

func (r *Refiner) newEdit() *edit {
	return &edit{Worker: r.NewWorker(), part: r.Part, slot: r.slot, seen: make([]bool, r.Len())}
}

// begin forgets all changes since the last commit.
func (e *edit) begin(width float64) {
	for _, u := range e.units {
		e.seen[u] = false
	}
	e.units, e.drafts, e.loose, e.width = e.units[:0], e.drafts[:0], e.loose[:0], width
}

func (e *edit) commit() {
	for _, u := range e.units {
		if e.slot[u] == core.None {
			e.part.Head[u] = core.None
		}
	}
	for _, d := range e.drafts {
		if d.changed && len(d.Members) > 0 {
			e.list = d.Units(e.list[:0])
			e.part.Store(e.list, d.Width())
		}
	}
}

// draftOf returns the draft that holds u, or core.None.
func (e *edit) draftOf(u int32) int32 {
	if !e.seen[u] {
		start := len(e.units)
		if head := e.part.Head[u]; head == core.None {
			e.units, e.slot[u] = append(e.units, u), core.None
		} else {
			e.units = e.part.Members(e.units, head)
			e.newDraft(e.units[start:], false)
		}
		for _, v := range e.units[start:] {
			e.seen[v] = true
		}
	}
	return e.slot[u]
}

func (e *edit) newDraft(units []int32, changed bool) {
	for _, u := range units {
		e.slot[u] = int32(len(e.drafts))
	}
	e.drafts = append(e.drafts, draft{changed: changed})
	e.Fill(&e.drafts[len(e.drafts)-1].Block, units)
}

// evict makes u loose, with all the others of its block.
func (e *edit) evict(u int32) {
	at := e.draftOf(u)
	if at == core.None {
		e.loose = append(e.loose, u)
		return
	}
	d := &e.drafts[at]
	for _, m := range d.Members {
		e.loose, e.slot[m.Unit] = append(e.loose, m.Unit), core.None
	}
	d.Members = nil
}

// install makes a block of each set. Blocks that no longer span are dissolved.
func (e *edit) install(sets [][]int32) {
	var robbed []int32
	for _, set := range sets {
		for _, u := range set {
			if at := e.draftOf(u); at != core.None {
				d := &e.drafts[at]
				d.Remove(d.Find(u), d.Ends)
				if !d.changed {
					d.changed, robbed = true, append(robbed, at)
				}
			}
		}
		e.newDraft(set, true)
	}
	for _, at := range robbed {
		d := &e.drafts[at]
		e.list = d.Units(e.list[:0])
		if e.basis = e.Basis(e.basis[:0], e.list); len(e.basis) == e.Rank {
			e.Remeasure(&d.Block)
		} else if len(e.list) > 0 {
			e.evict(e.list[0])
		}
	}
}

// settle places the loose units that are required, and returns the first that
// it cannot, or core.None. If lenient, it leaves such units unplaced and goes on.
// Past the work limit stop, no unit finds a place.
func (e *edit) settle(ctx context.Context, stop int64, lenient bool) int32 {
	e.formBlocks(ctx, stop)
	for _, u := range e.loose {
		if e.Needs(u) && (e.Work > stop || ctx.Err() != nil || !e.join(u)) && !lenient {
			return u
		}
	}
	return core.None
}

// formBlocks makes new blocks of loose units while that comes easily. Each costs
// a sort of them all, so their number is capped.
func (e *edit) formBlocks(ctx context.Context, stop int64) {
	const attempts, mostBlocks = 8, 32
	most := len(e.drafts) + mostBlocks
	placed := func(u int32) bool { return e.slot[u] != core.None }
	e.loose = slices.DeleteFunc(e.loose, placed)
	for attempt := 0; attempt < min(attempts, len(e.loose)) && len(e.loose) >= e.Rank; {
		if len(e.drafts) == most || e.Work > stop || ctx.Err() != nil {
			return
		}
		// Seeds are spread from the outermost unit to the innermost.
		seed := e.loose[attempt*len(e.loose)/min(attempts, len(e.loose))]
		e.near = e.ByDistance(e.near, seed, e.loose)
		e.list = core.Units(e.list[:0], e.near)
		if e.basis = e.Basis(e.basis[:0], e.list); len(e.basis) < e.Rank {
			return
		}
		if e.Diameter(e.basis).Distance > e.width {
			attempt++
			continue
		}
		e.newDraft(e.basis, true)
		e.loose = slices.DeleteFunc(e.loose, placed)
	}
}

// join puts u in the nearby block where it adds least, if it fits in any.
func (e *edit) join(u int32) bool {
	const (
		fewLoose  = 256 // with more, the drafts at hand are tried before any search
		farthest  = 512 // neighbours whose blocks are worth a try, a unit of rank
		newDrafts = 32  // blocks that one search may bring in
	)
	if len(e.loose) > fewLoose && e.joinDraft(u) {
		return true
	}
	for k := 4 * e.Rank; ; k *= 8 {
		most := len(e.drafts) + newDrafts
		found := e.Nearest(u, k, nil)
		e.Work += 8 * int64(len(found))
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

func (e *edit) joinDraft(u int32) bool {
	best, least := -1, math.Inf(1)
	var bestEnds geometry.Pair
	for at := range e.drafts {
		d := &e.drafts[at]
		if len(d.Members) == 0 {
			continue
		}
		size := float64(len(d.Members))
		if ends, fits := e.EndsWith(&d.Block, u, min(e.width, widthFor(&d.Block, least))); fits {
			if added := float64((size+1)*ends.Distance) - float64(size*d.Width()); added < least {
				best, least, bestEnds = at, added, ends
			}
		}
	}
	if best < 0 {
		return false
	}
	e.Add(&e.drafts[best].Block, u, false, bestEnds)
	e.drafts[best].changed, e.slot[u] = true, int32(best)
	return true
}
