package anneal

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Where some units need no block, those that have none are a pool to draw on.

// fillPools gives each unplaced unit to the patch of a placed unit near it.
func (a *annealing) fillPools(pools, patches [][]int32) {
	patchOf := a.slot // by head, counted from 1
	clear(patchOf)
	for i, heads := range patches {
		for _, head := range heads {
			patchOf[head] = int32(i + 1)
		}
	}
	if a.anchors == nil {
		a.anchors = a.nearestRequired()
	}
	for u, head := range a.Part.Head {
		if head != core.None {
			continue
		}
		head = a.Part.Head[a.anchors[u]]
		for _, v := range a.Neighbours(int32(u)) {
			head = max(head, a.Part.Head[v])
		}
		if head != core.None && patchOf[head] > 0 {
			pools[patchOf[head]-1] = append(pools[patchOf[head]-1], int32(u))
		}
	}
}

// nearestRequired returns, for each unit that is not required, a near one that is, or
// one of its neighbours.
func (a *annealing) nearestRequired() []int32 {
	nearest, required := make([]int32, a.Len()), a.Subset(a.Required)
	core.NewWorkerPool(a.Threads, a.NewWorker).Ranges(a.Len(), parallel.Stretch, func(w *core.Worker, lo, hi int) {
		w.Patience = core.Patience
		for u := int32(lo); u < int32(hi); u++ {
			nearest[u] = u
			if a.Needs(u) {
				continue
			}
			if near := w.Around(u, 1, required); len(near) > 0 {
				nearest[u] = near[0].Unit
			}
		}
	})
	return nearest
}

// draw brings a unit of the pool into a block near it, alone or in place of a member
// that is not required.
func (p *patch) draw() bool {
	place := p.Random.Below(len(p.pool))
	in := p.pool[place]
	at := p.someNeighbour(in, -1)
	if at < 0 {
		return false
	}
	b := &p.blocks[at]
	member := p.Random.Below(len(b.Members))
	out, without, size := b.Members[member], b.Ends, len(b.Members)
	transfers := []transfer{{in, core.None, int32(at)}, {out.Unit, int32(at), core.None}}
	switch {
	case !p.Needs(out.Unit) && (p.Full(size) || p.Random.Below(2) == 0):
		without = p.EndsWithout(b, out.Unit)
	case !p.Full(size):
		out, transfers, size = core.Member{Unit: core.None}, transfers[:1], size+1
	default:
		return false
	}
	allowed := p.priceOf(b) + p.tolerance(at) - p.lossOf(transfers...)
	ends, fits := p.EndsWithSwap(b, without, in, out.Unit, min(p.limit, allowed/float64(size)))
	if !fits || p.price(size, ends.Distance) >= allowed || !p.allows(&p.basis, at, in, out) {
		return false
	}
	p.ledger.commit()
	if out.Unit == core.None {
		p.Add(b, in, false, ends)
		p.slot[in], p.pool = int32(at), slices.Delete(p.pool, place, place+1)
	} else {
		p.replace(at, member, in, p.basis, ends)
		p.slot[out.Unit], p.pool[place] = core.None, out.Unit
	}
	return true
}

// drop returns a member of block at to the pool.
func (p *patch) drop(at, member int, tolerance float64) bool {
	b := &p.blocks[at]
	m := b.Members[member]
	if p.Needs(m.Unit) || len(b.Members) <= p.Rank {
		return false
	}
	without := p.EndsWithout(b, m.Unit)
	added := p.price(len(b.Members)-1, without.Distance) - p.priceOf(b) + p.lossOf(transfer{m.Unit, int32(at), core.None})
	if added >= tolerance || !p.allows(&p.basis, at, core.None, m) {
		return false
	}
	p.ledger.commit()
	p.remove(b, member, without)
	p.slot[m.Unit], p.pool = core.None, append(p.pool, m.Unit)
	return true
}
