package repair

import (
	"cmp"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The pairs of units that are too far apart to share a block.

// aimAt makes a fault of every pair in a block that is farther apart than width.
func (s *search) aimAt(width float64) {
	s.width = width
	s.markOuter()
	for at := range s.blocks {
		b := &s.blocks[at]
		units := b.units
		wide := len(units) > 1 && width < core.Unlimited && s.Diameter(units).Distance > width
		b.farPairs, b.outer = 0, b.outer[:0]
		s.Work += int64(len(units))
		for i, u := range units {
			s.far[u], b.units = 0, units[:i]
			if wide {
				s.countFar(u, b, 1)
			}
			if s.outer[u] {
				b.outer = append(b.outer, u)
			}
		}
		b.units = units
		s.list(int32(at))
	}
}

// markOuter marks the units that lie over half the width from a central one of their component.
// No two of the others are too far apart. Where outliers set the width, those are nearly all.
func (s *search) markOuter() {
	const sample = 16 // units, of which the one that is nearest to all is central enough
	clear(s.outer)
	if s.width >= core.Unlimited {
		return
	}
	var some []int32
	components := s.Components()
	for c := range components.Len() {
		units := components.At(c)
		count := min(sample, 1+len(units)/sample) // fewer in a small component, where it matters less
		some = some[:0]
		for i := range count {
			some = append(some, units[i*len(units)/count])
		}
		centre := slices.MinFunc(some, func(u, v int32) int { return cmp.Compare(s.Reach(u, some), s.Reach(v, some)) })
		for _, u := range units {
			d := s.Distance(centre, u)
			s.outer[u] = s.Via(d, d) > s.width
		}
	}
}

// rivals returns the units of b that could be too far from u.
func (s *search) rivals(u int32, b *block) []int32 {
	if s.outer[u] {
		return b.units
	}
	return b.outer
}

// countFar counts the pairs that u, which is not in b, makes too far apart with its units.
func (s *search) countFar(u int32, b *block, sign int32) {
	rivals := s.rivals(u, b)
	s.Work += int64(len(rivals))
	for _, v := range rivals {
		if s.Distance(u, v) > s.width {
			s.far[u], s.far[v], b.farPairs = s.far[u]+sign, s.far[v]+sign, b.farPairs+sign
		}
	}
}

// pairPrice is the price of two units of one block.
func (s *search) pairPrice(u, v int32) float64 {
	d := s.Distance(u, v)
	if d <= s.width {
		return 0
	}
	return float64((s.weight[u] + s.weight[v]) * s.pairShare)
}

// farPrice returns the price of the pairs that u makes in b, but for except. It stops
// once that is above most.
func (s *search) farPrice(u int32, b *block, except int32, most float64) (price float64) {
	if u == core.None {
		return 0
	}
	for _, v := range s.rivals(u, b) {
		s.Work++
		if v != except {
			price += s.pairPrice(u, v)
		}
		if price > most {
			return math.Inf(1)
		}
	}
	return price
}

// pairsWithin returns the number of pairs that share a block, given the block of each unit.
// That is the most work that [search.aimAt] takes.
func pairsWithin(blockOf []int32, blocks int) (pairs int64) {
	sizes := make([]int32, blocks)
	for _, at := range blockOf {
		if at != core.None {
			pairs += int64(sizes[at])
			sizes[at]++
		}
	}
	return pairs
}
