package refine

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A patch is a few dozen neighbouring blocks, which one goroutine anneals.
type patch struct {
	*core.Worker
	part   *core.Partition
	slot   []int32
	random random64
	stop   int64 // the work at which this round ends
	terms

	blocks []core.Block // some may be empty
	units  []int32
	trial

	list, basis, other, homes []int32
	near, offers              []geometry.Neighbour
	lists, bases              core.Lists
}

func (r *Refiner) newPatch() *patch { return &patch{Worker: r.NewWorker(), part: r.Part, slot: r.slot} }

// anneal loads some blocks, tries random moves on them, and stores them again. A
// move is taken unless it raises the price by more than a random tolerance.
func (p *patch) anneal(ctx context.Context, heads []int32, perUnit int64) {
	if !slices.ContainsFunc(heads, func(head int32) bool { return p.part.Width[head] > 0 }) {
		return
	}
	p.load(heads)
	p.stop = p.Work + perUnit*int64(len(p.units))
	for move := 1; p.Work < p.stop && (move%1024 != 0 || ctx.Err() == nil); move++ {
		p.Work += 8
		at := int(p.slot[p.units[p.random.below(len(p.units))]])
		b := &p.blocks[at]
		if b.Width() == 0 {
			continue
		}
		member := p.random.below(len(b.Members))
		tolerance := 0.0
		if p.heat > 0 {
			tolerance = p.heat * b.Width() * p.random.exponential()
		}
		switch kind := p.random.below(20); {
		case kind < 8:
			p.relocate(at, member, tolerance)
		case kind < 14:
			p.swap(at, member, tolerance)
		case kind < 18:
			p.regroup(at, member, tolerance)
		case kind < 19:
			p.carve(at, member, tolerance)
		default:
			p.peel(at, tolerance)
		}
	}
	p.store()
}

func (p *patch) load(heads []int32) {
	p.blocks, p.units = p.blocks[:0], p.units[:0]
	p.lists.Reset()
	for _, head := range heads {
		at, start := p.newBlock(), len(p.units)
		p.units = p.part.Members(p.units, head)
		p.Fill(&p.blocks[at], p.units[start:])
		p.claim(at)
		if len(p.units)-start > p.Rank {
			p.lists.Units = p.blocks[at].Units(p.lists.Units)
		}
		p.lists.End()
	}
	p.Bases(&p.bases, &p.lists)
	for at := range p.blocks {
		if basis := p.bases.At(at); len(basis) == p.Rank {
			p.blocks[at].MarkCore(basis)
		}
	}
}

// store writes the blocks back. Each gets a random head, which decides its patch
// in the next round, so that a long block meets all its neighbours in time.
func (p *patch) store() {
	for i := range p.blocks {
		if b := &p.blocks[i]; len(b.Members) > 0 {
			p.list = b.Units(p.list[:0])
			head := p.random.below(len(p.list))
			p.list[0], p.list[head] = p.list[head], p.list[0]
			p.part.Store(p.list, b.Width())
		}
	}
}

// newBlock appends an empty block, reusing the memory of an earlier one.
func (p *patch) newBlock() int {
	at := len(p.blocks)
	p.blocks = slices.Grow(p.blocks, 1)[:at+1]
	p.blocks[at].Members = p.blocks[at].Members[:0]
	return at
}

// claim records that block at holds its members.
func (p *patch) claim(at int) {
	for _, m := range p.blocks[at].Members {
		p.slot[m.Unit] = int32(at)
	}
}

// neighbours returns up to most blocks other than at, nearest to u first. Each
// is given as a Neighbour whose Unit is its number.
func (p *patch) neighbours(u int32, at, most int) []geometry.Neighbour {
	near := p.near[:0]
	p.Work += 2 * int64(len(p.blocks))
	for i := range p.blocks {
		b := &p.blocks[i]
		if i == at || len(b.Members) == 0 {
			continue
		}
		d := p.Distance(u, b.Pivot)
		if len(near) < most {
			near = append(near, geometry.Neighbour{})
		} else if d >= near[most-1].Distance {
			continue
		}
		place := len(near) - 1
		for ; place > 0 && near[place-1].Distance > d; place-- {
			near[place] = near[place-1]
		}
		near[place] = geometry.Neighbour{Unit: int32(i), Distance: d}
	}
	p.near = near
	return near
}

// bestHome returns the one of homes to which u adds least, if that is below most,
// with its new ends and the addition. Else it returns -1.
//
// A block's ends give a cheap estimate that is never too high. Blocks are then
// measured from the best estimate on, until none can win.
func (p *patch) bestHome(u int32, homes []int32, most float64) (home int, ends geometry.Pair, added float64) {
	p.offers = p.offers[:0]
	p.Work += int64(len(homes))
	for _, at := range homes {
		b := &p.blocks[at]
		if len(b.Members) == 0 || b.Width() >= most {
			continue
		}
		p.Work++
		if d := p.Distance(u, b.Ends.A); d < most {
			p.Work += 2
			width := max(b.Width(), d, p.Distance(u, b.Ends.B))
			if estimate := p.price(len(b.Members)+1, width) - p.priceOf(b); estimate < most {
				p.offers = append(p.offers, geometry.Neighbour{Unit: at, Distance: estimate})
			}
		}
	}
	home, added = -1, most
	for offers := p.offers; len(offers) > 0; offers = offers[1:] {
		for i := range offers {
			if offers[i].Distance < offers[0].Distance {
				offers[0], offers[i] = offers[i], offers[0]
			}
		}
		if p.Work += int64(len(offers) / 2); offers[0].Distance >= added {
			break
		}
		b := &p.blocks[offers[0].Unit]
		if with, fits := p.EndsWith(b, u, min(p.limit, widthFor(b, added))); fits {
			if more := p.price(len(b.Members)+1, with.Distance) - p.priceOf(b); more < added {
				home, ends, added = int(offers[0].Unit), with, more
			}
		}
	}
	return home, ends, added
}

// allBut returns every block but at.
func (p *patch) allBut(at int) []int32 {
	p.homes = p.homes[:0]
	for i := range p.blocks {
		if i != at {
			p.homes = append(p.homes, int32(i))
		}
	}
	return p.homes
}
