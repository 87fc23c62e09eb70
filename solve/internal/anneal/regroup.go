package anneal

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The move of many units. It dissolves blocks, forms new ones of their units, puts the
// rest where they cost least, and is undone unless it paid.
// affordable is the number of units up to which such a move is always tried. A
// larger one is tried less often, so that its cost evens out.
const affordable = 24

// affordableBases is the same in bases, since a block of a few is no large one.
const affordableBases = 3

func (p *patch) affords(units int) bool {
	return units <= max(affordable, affordableBases*p.BasisSize) || p.Random.Below(units) < affordable
}

// regroup dissolves block at and a few of its neighbours, and rebuilds them.
func (p *patch) regroup(at, member int, tolerance float64) bool {
	const (
		mostOthers = 3 // blocks to dissolve with it
		moreHomes  = 4 // further blocks that may take leftovers
		aloneEvery = 8 // tries, of which one dissolves no other
		mostGained = 2 // blocks that it may form beyond those it dissolved
	)
	u := p.blocks[at].Members[member].Unit
	size := len(p.blocks[at].Members)
	if !p.affords(size) {
		return false
	}
	others := 1
	if !p.brief {
		others += p.Random.Below(mostOthers)
	}
	if p.Random.Below(aloneEvery) == 0 {
		others = 0
	}
	p.begin(tolerance)
	p.dissolve(at)
	p.homes = p.homes[:0]
	p.around = p.Homes(p.around[:0], p.blocks, p.slot, u, int32(at), others+moreHomes)
	for i, first := 0, p.Random.Below(size); i < size && len(p.around) < others; i++ {
		p.around = p.Homes(p.around, p.blocks, p.slot, p.loose[(first+i)%size], int32(at), others)
	}
	for i, other := range p.around {
		if i < others && p.affords(len(p.blocks[other].Members)*affordable/max(affordable, size)) {
			p.dissolve(int(other))
		} else {
			p.homes = append(p.homes, other)
		}
	}
	gained := p.Random.Below(mostGained+2) - 1
	if !p.KeepsCount(p.Blocks, p.Blocks+gained) {
		gained = 0
	}
	for range len(p.saved) + gained {
		if len(p.loose) < p.Rank || !p.formBlock(p.loose[p.Random.Below(len(p.loose))]) {
			break
		}
	}
	return p.finish()
}

// formBlock makes a block of the loose units nearest to u, and reports whether
// the trial can go on to another.
func (p *patch) formBlock(u int32) bool {
	near, block, guessed := p.nearestBlock(u)
	if len(block) == 0 {
		return len(near) < len(p.loose) // another seed may reach more
	}
	if at := p.addBlock(block); guessed {
		p.unchecked = append(p.unchecked, at)
	}
	p.loose = slices.DeleteFunc(p.loose, func(v int32) bool { return p.slot[v] != core.None })
	return p.hopeful()
}
