package repair

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A side is one block of an exchange, and the units that leave it and join it.
type side struct{ at, other, out, in int32 }

// exchange moves u from block at to the other block, and v the opposite way. Either unit
// may be None, and so may the other block. The cheap parts of the price come first.
func (s *search) exchange(at, other, u, v int32) float64 {
	sides := []side{{at, other, u, v}, {other, at, v, u}}
	if other == core.None {
		sides = sides[:1]
	}
	added := s.ledger.exchange(sides)
	for _, d := range sides {
		b := &s.blocks[d.at]
		added -= float64(b.weight * b.miss())
		if d.out != core.None && s.far[d.out] > 0 {
			added -= s.farPrice(d.out, b, core.None, refused)
		}
		if len(b.units) == 1 && d.in == core.None {
			if !s.mayCount(d.out, -1) {
				return refused
			}
			continue
		}
		load := s.load(d.at)
		s.scale.Add(load, d.out, -1)
		s.scale.Add(load, d.in, 1)
		added += float64(b.weight * s.counted(load))
		s.scale.Add(load, d.in, -1)
		s.scale.Add(load, d.out, 1)
	}
	for _, d := range sides {
		if added <= s.tolerance {
			added += s.farPrice(d.in, &s.blocks[d.at], d.out, s.tolerance-added)
		}
	}
	if s.ledger == nil && math.Abs(added) <= rounding && s.loosens(sides) {
		return refused
	}
	for _, d := range sides {
		if added > s.tolerance || d.out != core.None && !s.StaysConnected(s.slot, d.at, d.in, d.out) {
			return refused
		}
	}
	for i := 0; i < len(sides) && s.scale.Reads(); i++ {
		d := sides[i]
		s.trial = slices.DeleteFunc(append(append(s.trial[:0], d.in), s.blocks[d.at].units...), func(u int32) bool { return u == d.out || u == core.None })
		added += s.readPrice(d.at, s.trial)
		if added > s.tolerance {
			return refused
		}
	}
	if u != core.None {
		s.put(u, other)
	}
	if v != core.None {
		s.put(v, at)
	}
	s.judge(at)
	s.judge(other)
	return added
}

// loosens reports whether to refuse an exchange that leaves the price alone. Most that spread
// the blocks out are refused, or every block would grow as wide as it may, and then have no
// room for another unit.
func (s *search) loosens(sides []side) bool {
	const refusedShare = 0.8
	grown := 0.0
	for _, d := range sides {
		grown += s.spread(d.in, d.at, d.out) - s.spread(d.out, d.at, d.out)
	}
	return grown > 0 && s.Random.Fraction() < refusedShare
}

// spread returns the mean distance from u to a few units of a block, but for except.
func (s *search) spread(u, at, except int32) float64 {
	const sample = 8
	if u == core.None {
		return 0
	}
	sum, count := 0.0, 0
	for _, v := range s.blocks[at].units[:min(sample, len(s.blocks[at].units))] {
		if v != except {
			sum, count = sum+s.Distance(u, v), count+1
		}
	}
	s.Work += int64(count)
	return sum / float64(max(1, count))
}

// readPrice is the price that block at would pay for units, by the limits that are not in
// a load.
func (s *search) readPrice(at int32, units []int32) float64 {
	if len(units) == 0 {
		return 0
	}
	return float64(s.blocks[at].weight * s.scale.MissOf(units))
}
