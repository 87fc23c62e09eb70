package refine

import "github.com/mbgm/mbgm-matroid/internal/geometry"

// How a patch finds the blocks that a unit could go to.

// someNeighbour returns one of the few blocks nearest to u, or in a graph one that
// borders u, but never block at. With none it returns -1.
func (p *patch) someNeighbour(u int32, at int) int {
	// A width gains only from the very nearest, but a loss may from further off.
	const nearestForWidth, nearestForLoss = 3, 8
	if p.Graph != nil {
		if p.borders = p.bordering(p.borders[:0], u, at); len(p.borders) == 0 {
			return -1
		}
		return int(p.borders[p.random.below(len(p.borders))])
	}
	among := nearestForWidth
	if p.ledger.size > 0 {
		among = nearestForLoss
	}
	near := p.neighbours(u, at, 1+p.random.below(among))
	if len(near) == 0 {
		return -1
	}
	return int(near[len(near)-1].Unit)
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
		if len(b.Members) == 0 || len(b.Members) >= p.MaxSize || b.Width() >= most {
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

// allBut sets p.homes to every block but at.
func (p *patch) allBut(at int) {
	p.homes = p.homes[:0]
	for i := range p.blocks {
		if i != at {
			p.homes = append(p.homes, int32(i))
		}
	}
}
