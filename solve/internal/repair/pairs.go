package repair

import (
	"math"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The pairs of units that are too far apart to share a block.

// aimAt makes a fault of every pair in a block that is farther apart than width.
func (s *search) aimAt(width float64) {
	s.width = width
	for at := range s.blocks {
		b := &s.blocks[at]
		units := b.units
		for _, u := range units {
			s.far[u] = 0
		}
		b.farPairs = 0
		s.Work += int64(len(units))
		if len(units) > 1 && width < core.Unlimited && s.Diameter(units).Distance > width {
			for i, u := range units {
				b.units = units[:i]
				s.countFar(u, b, 1)
			}
			b.units = units
		}
		s.list(int32(at))
	}
}

// countFar counts the pairs that u, which is not in b, makes too far apart with its units.
func (s *search) countFar(u int32, b *block, sign int32) {
	if s.width >= core.Unlimited {
		return
	}
	s.Work += int64(len(b.units))
	for _, v := range b.units {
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

// farPrice returns the price of the pairs that u makes with units, but for except. It stops
// once that is above most.
func (s *search) farPrice(u int32, units []int32, except int32, most float64) (price float64) {
	if u == core.None || s.width >= core.Unlimited {
		return 0
	}
	for _, v := range units {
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

// affordsPairs reports whether a look at every pair in every block takes at most that work.
func (s *search) affordsPairs(work int64) bool {
	for _, b := range s.blocks {
		work -= int64(len(b.units)) * int64(len(b.units)) / 2
	}
	return work >= 0
}
