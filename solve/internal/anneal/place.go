package anneal

import (
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// How a patch finds the blocks that a unit could go to.

// someNeighbour returns one of the few nearest blocks that u touches, but never block at.
// With none it returns -1.
func (p *patch) someNeighbour(u int32, at int) int {
	// A width gains only from the very nearest, but a loss may from further off.
	const nearestForWidth, nearestForLoss = 3, 8
	among := nearestForWidth
	if p.ledger.size > 0 {
		among = nearestForLoss
	}
	p.around = p.Homes(p.around[:0], p.blocks, p.slot, u, int32(at), 1+p.Random.Below(among))
	if len(p.around) == 0 {
		return -1
	}
	return int(p.around[len(p.around)-1])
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
		if len(b.Members) == 0 || p.Full(len(b.Members)) || b.Width() >= most {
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
		p.Work += int64(len(offers) / 2)
		if offers[0].Distance >= added {
			break
		}
		b := &p.blocks[offers[0].Unit]
		if with, fits := p.EndsWith(b, u, min(p.limit, b.WidthFor(added))); fits {
			if more := p.price(len(b.Members)+1, with.Distance) - p.priceOf(b); more < added && p.Admits(b, u, core.None) {
				home, ends, added = int(offers[0].Unit), with, more
			}
		}
	}
	return home, ends, added
}

// nextLoose moves the loose unit to place next to their end, and returns its
// [patch.bestHome]. A unit with neighbours may touch a better block once those are
// placed, so of a few such units the one that adds least goes first.
func (p *patch) nextLoose(most float64) (home int, ends geometry.Pair, added float64) {
	const compared = 3 // with fewer, a unit often joins before its best block reaches it
	home, added = -1, most
	last, first, best := len(p.loose)-1, p.Random.Below(len(p.loose)), 0
	for i, tried := 0, 0; i <= last && (tried < compared || home < 0); i++ {
		place := (first + i) % len(p.loose)
		u := p.loose[place]
		if homes := p.Touched(p.slot, u, p.homes); len(homes) > 0 {
			tried++
			if at, with, more := p.bestHome(u, homes, added); at >= 0 {
				home, ends, added, best = at, with, more, place
			}
		}
		if len(p.Neighbours(u)) == 0 {
			break
		}
	}
	p.loose[best], p.loose[last] = p.loose[last], p.loose[best]
	return home, ends, added
}
