package refine

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// What the annealer does differently where blocks must be connected: blocks are
// neighbours if they share a border, and one that loses units may fall to pieces.

// growPatches cuts the blocks into connected groups of up to most.
func (r *Refiner) growPatches(heads []int32, most int, random *random64) (patches [][]int32) {
	part, taken := r.Part, make([]bool, r.Len())
	for left := len(heads); left > 0; left-- {
		i := random.below(left)
		first := heads[i]
		if heads[i] = heads[left-1]; taken[first] {
			continue
		}
		patch := []int32{first}
		taken[first] = true
		for next := 0; next < len(patch) && len(patch) < most; next++ {
			for u := patch[next]; u != core.None; u = part.Next[u] {
				for _, v := range r.Graph.Neighbours(u) {
					if head := part.Head[v]; head != core.None && !taken[head] {
						taken[head], patch = true, append(patch, head)
					}
				}
			}
		}
		patches = append(patches, patch)
	}
	return patches
}

// bordering appends the blocks that hold a neighbour of u and are not yet in dst,
// but for block at.
func (p *patch) bordering(dst []int32, u int32, at int) []int32 {
	neighbours := p.Graph.Neighbours(u)
	p.Work += 2 * int64(len(neighbours))
	for _, v := range neighbours {
		if p.own.Has(v) {
			if other := p.slot[v]; other != core.None && int(other) != at && !slices.Contains(dst, other) {
				dst = append(dst, other)
			}
		}
	}
	return dst
}

// touches reports whether block at holds a neighbour of u.
func (p *patch) touches(u int32, at int) bool {
	p.borders = p.bordering(p.borders[:0], u, -1)
	return slices.Contains(p.borders, int32(at))
}

// aroundLoose is [patch.neighbours] for a block that was just dissolved: up to most
// of the blocks that border it, those that border u first.
func (p *patch) aroundLoose(u int32, most int) []geometry.Neighbour {
	p.borders = p.bordering(p.borders[:0], u, -1)
	for i, first := 0, p.random.below(len(p.loose)); i < len(p.loose) && len(p.borders) < most; i++ {
		p.borders = p.bordering(p.borders, p.loose[(first+i)%len(p.loose)], -1)
	}
	p.near = p.near[:0]
	for _, at := range p.borders[:min(most, len(p.borders))] {
		p.near = append(p.near, geometry.Neighbour{Unit: at})
	}
	return p.near
}

// annex is [patch.carve] in a graph, where the spare units are seldom connected. It
// grows a new block from u over whatever blocks lie there.
func (p *patch) annex(u int32, tolerance float64) {
	region, enough := p.Grow(u, p.limit, func(v int32) bool { return p.own.Has(v) && p.slot[v] != core.None })
	if !enough {
		return
	}
	p.basis = append(p.basis[:0], region...)
	p.begin(tolerance)
	inRegion := func(v int32) bool { return slices.Contains(p.basis, v) }
	for _, v := range p.basis {
		if at := p.slot[v]; at != core.None {
			if !p.affords(len(p.blocks[at].Members)) {
				p.undo()
				return
			}
			p.amputate(int(at), inRegion)
		}
	}
	p.loose = slices.DeleteFunc(p.loose, inRegion)
	p.addBlock(p.basis)
	p.finish()
}

// amputate loosens the members of block at that leave. Of the pieces that remain,
// those that are enough become blocks, and the others loose.
func (p *patch) amputate(at int, leaves func(int32) bool) {
	start := len(p.loose)
	p.dissolve(at)
	p.other = append(p.other[:0], p.loose[start:]...)
	p.loose = p.loose[:start]
	p.other = slices.DeleteFunc(p.other, func(u int32) bool {
		left := leaves(u)
		if left {
			p.loose = append(p.loose, u)
		}
		return left
	})
	for _, piece := range p.Pieces(p.other) {
		if len(piece) >= p.Rank && p.Enough(piece) {
			p.addBlock(piece)
		} else {
			p.loose = append(p.loose, piece...)
		}
	}
}

// nextBordering moves to the end of the loose units the one, of a few that border a
// block, that adds least to the price, and returns its [patch.bestHome].
func (p *patch) nextBordering(most float64) (home int, ends geometry.Pair, added float64) {
	const compared = 3 // with fewer, a unit often joins before its best block reaches it
	home, added = -1, most
	last, first, best := len(p.loose)-1, p.random.below(len(p.loose)), 0
	for i, tried := 0, 0; i <= last && (tried < compared || home < 0); i++ {
		place := (first + i) % len(p.loose)
		if p.borders = p.bordering(p.borders[:0], p.loose[place], -1); len(p.borders) > 0 {
			tried++
			if at, with, more := p.bestHome(p.loose[place], p.borders, added); at >= 0 {
				home, ends, added, best = at, with, more, place
			}
		}
	}
	p.loose[best], p.loose[last] = p.loose[last], p.loose[best]
	return home, ends, added
}
