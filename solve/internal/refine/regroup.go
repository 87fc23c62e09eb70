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

// affordableBases is the same in bases, since a block of a few is no large one.
const affordableBases = 3

func (p *patch) affords(units int) bool {
	return units <= max(affordable, affordableBases*p.BasisSize) || p.random.below(units) < affordable
}

// regroup dissolves block at and a few of its neighbours, and rebuilds them.
func (p *patch) regroup(at, member int, tolerance float64) {
	const (
		mostOthers = 3 // blocks to dissolve with it
		moreHomes  = 4 // further blocks that may take leftovers
		aloneEvery = 8 // tries, of which one dissolves no other
		mostGained = 2 // blocks that it may form beyond those it dissolved
	)
	u := p.blocks[at].Members[member].Unit
	size := len(p.blocks[at].Members)
	if !p.affords(size) {
		return
	}
	others := 1
	if !p.brief {
		others += p.random.below(mostOthers)
	}
	if p.random.below(aloneEvery) == 0 {
		others = 0
	}
	p.begin(tolerance)
	p.dissolve(at)
	p.homes = p.homes[:0]
	var near []geometry.Neighbour
	if p.Graph == nil {
		near = p.neighbours(u, at, others+moreHomes)
	} else {
		near = p.aroundLoose(u, others)
	}
	for i, n := range near {
		if i < others && p.affords(len(p.blocks[n.Unit].Members)*affordable/max(affordable, size)) {
			p.dissolve(int(n.Unit))
		} else {
			p.homes = append(p.homes, n.Unit)
		}
	}
	for range len(p.saved) - 1 + p.random.below(mostGained+2) { // from one block fewer
		if len(p.loose) < p.Rank || !p.formBlock(p.loose[p.random.below(len(p.loose))]) {
			break
		}
	}
	p.finish()
}

// carve forms a new block of the spare units around a member of block at.
func (p *patch) carve(at, member int, tolerance float64) {
	const donors = 3 // beside block at
	u := p.blocks[at].Members[member].Unit
	if !p.affords(len(p.blocks[at].Members)) {
		return
	}
	if p.Graph != nil {
		p.annex(u, tolerance)
		return
	}
	p.other = p.other[:0]
	for _, n := range append(p.neighbours(u, at, donors), geometry.Neighbour{Unit: int32(at)}) {
		p.Work += int64(len(p.blocks[n.Unit].Members))
		for _, m := range p.blocks[n.Unit].Members {
			if !m.Core {
				p.other = append(p.other, m.Unit)
			}
		}
	}
	if len(p.other) < p.Rank {
		return
	}
	_, block := p.NearestBlock(u, p.other, p.limit)
	if len(block) == 0 {
		return
	}
	p.begin(tolerance)
	for _, v := range block {
		b := p.change(int(p.slot[v]))
		p.room += p.priceOf(b)
		b.Remove(b.Find(v), p.EndsWithout(b, v))
		p.room -= p.priceOf(b)
	}
	p.homes = p.homes[:0]
	p.addBlock(block)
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
	// The cut is mostly shallow, at most half the width, and always takes the far end.
	const belowRounding = 1 - 1e-9
	depth := p.random.fraction()
	keep := b.Width() * (1 - depth*depth*depth/2) * belowRounding
	p.begin(tolerance)
	if p.Graph != nil {
		p.amputate(at, func(u int32) bool { return p.Distance(end, u) > keep })
		p.finish()
		return
	}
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
		if !p.legalAfter(&p.basis, b, core.Member{Unit: core.None, Core: true}, core.None) {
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

// formBlock makes a block of the loose units nearest to u, and reports whether
// the trial can go on to another.
func (p *patch) formBlock(u int32) bool {
	order, block, guessed := p.nearestBlock(u)
	if len(block) == 0 {
		return p.Graph != nil // where another seed may lie in a larger piece
	}
	if at := p.addBlock(block); guessed {
		p.unchecked = append(p.unchecked, at)
	}
	p.loose = p.loose[:0]
	for _, v := range order {
		if len(block) > 0 && block[0] == v {
			block = block[1:]
		} else {
			p.loose = append(p.loose, v)
		}
	}
	return p.hopeful()
}
