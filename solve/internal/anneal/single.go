package anneal

import (
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The moves of single units. Each is judged by its price first, and asks the
// floor only if it would be taken and touches a block's known basis.

// relocate moves a member of block at to the block where it costs least.
func (p *patch) relocate(at, member int, tolerance float64) bool {
	from := &p.blocks[at]
	if len(from.Members) <= p.Rank {
		return false
	}
	m := from.Members[member]
	if p.ledger.size == 0 {
		p.homes = p.Homes(p.homes[:0], p.blocks, p.slot, m.Unit, int32(at), core.AllHomes)
	} else if other := p.someNeighbour(m.Unit, at); other >= 0 { // pricing every block would cost too much
		p.homes = append(p.homes[:0], int32(other))
		tolerance -= p.lossOf(transfer{m.Unit, int32(at), int32(other)})
	} else {
		return false
	}
	if len(p.homes) == 0 {
		return false
	}
	without := p.EndsWithout(from, m.Unit)
	gain := p.priceOf(from) - p.price(len(from.Members)-1, without.Distance)
	home, with, _ := p.bestHome(m.Unit, p.homes, gain+tolerance)
	if home < 0 || !p.allows(&p.basis, at, core.None, m) {
		return false
	}
	p.ledger.commit()
	p.remove(from, member, without)
	p.Add(&p.blocks[home], m.Unit, false, with)
	p.slot[m.Unit] = int32(home)
	return true
}

// allows asks the gate, [core.Worker.Allows], about block at.
func (p *patch) allows(basis *[]int32, at int, in int32, out core.Member) bool {
	return p.Allows(basis, &p.blocks[at], p.slot, int32(at), in, out)
}

// remove takes a member out of b. If it was core, p.basis is what the gate gave.
func (p *patch) remove(b *core.Block, member int, ends geometry.Pair) {
	wasCore := b.Members[member].Core
	b.Remove(member, ends)
	if wasCore {
		b.MarkCore(p.basis)
	}
}

// swap trades a member of block at for one of a neighbouring block.
func (p *patch) swap(at, member int, tolerance float64) bool {
	const tries = 8 // partners in that block, so that a large one costs no more
	a := &p.blocks[at]
	u := a.Members[member]
	// Any other unit can leave by itself, and narrows nothing.
	if !u.Core && u.Unit != a.Ends.A && u.Unit != a.Ends.B && p.ledger.size == 0 {
		return false
	}
	other := p.someNeighbour(u.Unit, at)
	if other < 0 {
		return false
	}
	b := &p.blocks[other]
	sizeA, sizeB := len(a.Members), len(b.Members)
	withoutU := p.EndsWithout(a, u.Unit)
	before := p.priceOf(a) + p.priceOf(b) + tolerance
	first := p.Random.Below(sizeB)
	for try := range min(tries, sizeB) {
		place := (first + try) % sizeB
		v, allowed := b.Members[place], before
		if !p.Touches(p.slot, v.Unit, int32(at)) {
			continue
		}
		if p.ledger.size > 0 {
			allowed -= p.lossOf(transfer{u.Unit, int32(at), int32(other)}, transfer{v.Unit, int32(other), int32(at)})
			if allowed < 0 {
				continue
			}
		}
		withoutV := p.EndsWithout(b, v.Unit)
		room := allowed - p.price(sizeB, withoutV.Distance)
		endsA, fits := p.EndsWithSwap(a, withoutU, v.Unit, u.Unit, min(p.limit, room/float64(sizeA)))
		if !fits {
			continue
		}
		room = allowed - p.price(sizeA, endsA.Distance)
		endsB, fits := p.EndsWithSwap(b, withoutV, u.Unit, v.Unit, min(p.limit, room/float64(sizeB)))
		if !fits || p.price(sizeB, endsB.Distance) >= room {
			continue
		}
		if p.allows(&p.basis, at, v.Unit, u) && p.allows(&p.other, other, u.Unit, v) {
			p.ledger.commit()
			p.replace(at, member, v.Unit, p.basis, endsA)
			p.replace(other, place, u.Unit, p.other, endsB)
			return true
		}
	}
	return false
}

// replace puts unit in for a member of block at. If that member was core, basis
// is what the gate gave.
func (p *patch) replace(at, member int, in int32, basis []int32, ends geometry.Pair) {
	b := &p.blocks[at]
	wasCore := b.Members[member].Core
	b.Remove(member, ends)
	if wasCore {
		b.MarkCore(basis)
	}
	p.Add(b, in, wasCore && basis[len(basis)-1] == in, ends)
	p.slot[in] = int32(at)
}
