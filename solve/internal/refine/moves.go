package refine

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The moves of single units. Each is judged by distances first, and asks the
// oracle only if it would be taken and touches a block's known basis.

// relocate moves a member of block at to the block where it costs least.
func (p *patch) relocate(at, member int, tolerance float64) {
	from := &p.blocks[at]
	if len(from.Members) <= p.Rank {
		return
	}
	m := from.Members[member]
	without := p.EndsWithout(from, m.Unit)
	gain := p.priceOf(from) - p.price(len(from.Members)-1, without.Distance)
	home, with, _ := p.bestHome(m.Unit, p.allBut(at), gain+tolerance)
	if home < 0 {
		return
	}
	if m.Core {
		if p.basis = p.basisAfter(p.basis, from, m.Unit, core.None); len(p.basis) < p.Rank {
			return
		}
	}
	from.Remove(member, without)
	if m.Core {
		from.MarkCore(p.basis)
	}
	p.Add(&p.blocks[home], m.Unit, false, with)
	p.slot[m.Unit] = int32(home)
}

// basisAfter sets dst to a basis of b without member out and, unless it is
// core.None, with unit in. That comes last, if the basis needs it.
func (p *patch) basisAfter(dst []int32, b *core.Block, out, in int32) []int32 {
	p.list = slices.DeleteFunc(b.Units(p.list[:0]), func(u int32) bool { return u == out })
	if p.Work += int64(len(p.list) / 2); in != core.None {
		p.list = append(p.list, in)
	}
	return p.Basis(dst[:0], p.list)
}

// swap trades a member of block at for one of a neighbouring block.
func (p *patch) swap(at, member int, tolerance float64) {
	const tries = 8
	a := &p.blocks[at]
	u := a.Members[member]
	if !u.Core && u.Unit != a.Ends.A && u.Unit != a.Ends.B {
		return
	}
	near := p.neighbours(u.Unit, at, 1+p.random.below(3))
	if len(near) == 0 {
		return
	}
	other := int(near[len(near)-1].Unit)
	b := &p.blocks[other]
	sizeA, sizeB := len(a.Members), len(b.Members)
	withoutU := p.EndsWithout(a, u.Unit)
	allowed := p.priceOf(a) + p.priceOf(b) + tolerance
	first := p.random.below(sizeB)
	for try := range min(tries, sizeB) {
		place := (first + try) % sizeB
		v := b.Members[place]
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
		if u.Core {
			if p.basis = p.basisAfter(p.basis, a, u.Unit, v.Unit); len(p.basis) < p.Rank {
				continue
			}
		}
		if v.Core {
			if p.other = p.basisAfter(p.other, b, v.Unit, u.Unit); len(p.other) < p.Rank {
				continue
			}
		}
		p.replace(at, member, v.Unit, p.basis, endsA)
		p.replace(other, place, u.Unit, p.other, endsB)
		return
	}
}

// replace puts unit in for a member of block at. If that member was core, basis
// is what basisAfter gave.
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
