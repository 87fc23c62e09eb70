package refine

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The moves of many units. Each takes units out of blocks, may form new blocks
// of them, puts the rest where they cost least, and is undone unless it paid.

// affordable is the number of units up to which such a move is always tried. A
// larger one is tried less often, so that its cost evens out.
const affordable = 24

func (p *patch) affords(units int) bool {
	return units <= max(affordable, 3*p.Rank) || p.random.below(units) < affordable
}

// regroup dissolves block at and a few of its neighbours, and rebuilds them.
func (p *patch) regroup(at, member int, tolerance float64) {
	const (
		mostOthers = 3 // blocks to dissolve with it
		moreHomes  = 4 // further blocks that may take leftovers
	)
	u := p.blocks[at].Members[member].Unit
	size := len(p.blocks[at].Members)
	if !p.affords(size) {
		return
	}
	others := 1 + p.random.below(mostOthers)
	if p.random.below(8) == 0 {
		others = 0
	}
	p.begin(tolerance)
	p.dissolve(at)
	p.homes = p.homes[:0]
	for i, n := range p.neighbours(u, at, others+moreHomes) {
		if i < others && p.affords(len(p.blocks[n.Unit].Members)*affordable/max(affordable, size)) {
			p.dissolve(int(n.Unit))
		} else {
			p.homes = append(p.homes, n.Unit)
		}
	}
	for range len(p.saved) - 1 + p.random.below(4) { // from one block fewer to two more
		if len(p.loose) < p.Rank || !p.formBlock(p.loose[p.random.below(len(p.loose))]) {
			break
		}
	}
	p.finish()
}

// carve forms a new block of the spare units around a member of block at.
func (p *patch) carve(at, member int, tolerance float64) {
	u := p.blocks[at].Members[member].Unit
	if !p.affords(len(p.blocks[at].Members)) {
		return
	}
	p.other = p.other[:0]
	for _, n := range append(p.neighbours(u, at, 3), geometry.Neighbour{Unit: int32(at)}) {
		p.Work += int64(len(p.blocks[n.Unit].Members))
		for _, m := range p.blocks[n.Unit].Members {
			if !m.Core {
				p.other = append(p.other, m.Unit)
			}
		}
	}
	if len(p.other) < p.Rank || !p.nearestBasis(u, p.other) {
		return
	}
	p.begin(tolerance)
	for _, v := range p.basis {
		b := p.change(int(p.slot[v]))
		p.room += p.priceOf(b)
		b.Remove(b.Find(v), p.EndsWithout(b, v))
		p.room -= p.priceOf(b)
	}
	p.homes = p.homes[:0]
	p.addBlock(p.basis)
	p.finish()
}

// peel takes from block at the units that lie farthest from one of its
// ends. Where many tie for that, no single move would narrow the block.
func (p *patch) peel(at int, tolerance float64) {
	b := &p.blocks[at]
	if len(b.Members) < p.Rank+2 || !p.affords(len(b.Members)) {
		return
	}
	end := b.Ends.A
	if p.random.below(2) == 0 {
		end = b.Ends.B
	}
	depth := p.random.fraction()
	keep := b.Width() * (1 - depth*depth*depth/2) * (1 - 1e-9)
	p.begin(tolerance)
	p.change(at)
	p.room += p.priceOf(b)
	p.Work += 2 * int64(len(b.Members))
	lostCore := false
	b.Members = slices.DeleteFunc(b.Members, func(m core.Member) bool {
		far := p.Distance(end, m.Unit) > keep
		if far {
			p.loose, lostCore = append(p.loose, m.Unit), lostCore || m.Core
		}
		return far
	})
	if lostCore {
		if p.basis = p.basisAfter(p.basis, b, core.None, core.None); len(p.basis) < p.Rank {
			p.undo()
			return
		}
		b.MarkCore(p.basis)
	}
	p.Remeasure(b)
	p.allBut(at)
	p.room -= p.priceOf(b)
	p.finish()
}

// nearestBasis sets p.basis to the basis of units that is nearest to u, and
// reports whether there is one.
func (p *patch) nearestBasis(u int32, units []int32) bool {
	p.near = p.ByDistance(p.near, u, units)
	p.list = core.Units(p.list[:0], p.near)
	p.basis = p.Basis(p.basis[:0], p.list)
	return len(p.basis) == p.Rank
}

// formBlock makes a block of the loose units nearest to u, and reports whether
// the trial can go on to another.
func (p *patch) formBlock(u int32) bool {
	if !p.nearestBasis(u, p.loose) {
		return false
	}
	p.addBlock(p.basis)
	// The list holds the loose units, with the basis as a subsequence.
	p.loose = p.loose[:0]
	basis := p.basis
	for _, v := range p.list {
		if len(basis) > 0 && basis[0] == v {
			basis = basis[1:]
		} else {
			p.loose = append(p.loose, v)
		}
	}
	return p.room > 0
}
