package refine

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The moves of single units. Each is judged by its price first, and asks the
// constraint only if it would be taken and touches a block's known basis.

// relocate moves a member of block at to the block where it costs least.
func (p *patch) relocate(at, member int, tolerance float64) {
	from := &p.blocks[at]
	if len(from.Members) <= p.Rank {
		return
	}
	m := from.Members[member]
	switch {
	case p.ledger.size > 0: // pricing every block would cost too much
		other := p.someNeighbour(m.Unit, at)
		if other < 0 {
			return
		}
		p.homes = append(p.homes[:0], int32(other))
		tolerance -= p.lossOf(transfer{m.Unit, int32(at), int32(other)})
	case p.Graph != nil:
		if p.homes = p.bordering(p.homes[:0], m.Unit, at); len(p.homes) == 0 {
			return
		}
	default:
		p.allBut(at)
	}
	without := p.EndsWithout(from, m.Unit)
	gain := p.priceOf(from) - p.price(len(from.Members)-1, without.Distance)
	home, with, _ := p.bestHome(m.Unit, p.homes, gain+tolerance)
	if home < 0 || !p.legalAfter(&p.basis, from, m, core.None) {
		return
	}
	p.ledger.commit()
	p.remove(from, member, without)
	p.Add(&p.blocks[home], m.Unit, false, with)
	p.slot[m.Unit] = int32(home)
}

// legalAfter reports whether b stays connected and enough without member out and
// with unit in, either of which may be core.None. If out is core, it sets basis to
// a new one, in which in comes last if it is needed.
func (p *patch) legalAfter(basis *[]int32, b *core.Block, out core.Member, in int32) bool {
	if !out.Core && p.Graph == nil {
		return true
	}
	p.list = slices.DeleteFunc(b.Units(p.list[:0]), func(u int32) bool { return u == out.Unit })
	if p.Work += int64(len(p.list) / 2); in != core.None {
		p.list = append(p.list, in)
	}
	if out.Core {
		if *basis = p.Basis((*basis)[:0], p.list); len(*basis) == 0 {
			return false
		}
	}
	return p.Connected(p.list)
}

// remove takes a member out of b. If it was core, p.basis is what legalAfter gave.
func (p *patch) remove(b *core.Block, member int, ends geometry.Pair) {
	wasCore := b.Members[member].Core
	if b.Remove(member, ends); wasCore {
		b.MarkCore(p.basis)
	}
}

// swap trades a member of block at for one of a neighbouring block.
func (p *patch) swap(at, member int, tolerance float64) {
	const tries = 8 // partners in that block, so that a large one costs no more
	a := &p.blocks[at]
	u := a.Members[member]
	// Any other unit can leave by itself, and narrows nothing.
	if !u.Core && u.Unit != a.Ends.A && u.Unit != a.Ends.B && p.ledger.size == 0 {
		return
	}
	other := p.someNeighbour(u.Unit, at)
	if other < 0 {
		return
	}
	b := &p.blocks[other]
	sizeA, sizeB := len(a.Members), len(b.Members)
	withoutU := p.EndsWithout(a, u.Unit)
	before := p.priceOf(a) + p.priceOf(b) + tolerance
	first := p.random.below(sizeB)
	for try := range min(tries, sizeB) {
		place := (first + try) % sizeB
		v, allowed := b.Members[place], before
		if p.Graph != nil && !p.touches(v.Unit, at) {
			continue
		}
		if p.ledger.size > 0 {
			if allowed -= p.lossOf(transfer{u.Unit, int32(at), int32(other)}, transfer{v.Unit, int32(other), int32(at)}); allowed < 0 {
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
		if p.legalAfter(&p.basis, a, u, v.Unit) && p.legalAfter(&p.other, b, v, u.Unit) {
			p.ledger.commit()
			p.replace(at, member, v.Unit, p.basis, endsA)
			p.replace(other, place, u.Unit, p.other, endsB)
			return
		}
	}
}

// replace puts unit in for a member of block at. If that member was core, basis
// is what legalAfter gave.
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
