package ties

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// findSites returns each unit's site, which is one of the units that are identical
// to it, or nil if no two units are identical. It takes one pass over a hash table,
// in the caller's order, which is how the coordinates lie in memory.
func findSites(in *core.Instance, study Study) []int32 {
	key, hashes := newKey(in, study), make([]uint32, in.Len())
	var own, other []float64
	for unit := range hashes {
		own = key(own[:0], unit)
		hashes[unit] = hash(own)
	}
	table, first := slices.Repeat([]int32{core.None}, 2<<bits.Len(uint(in.Len()))), make([]int32, in.Len())
	mask, tied := len(table)-1, false
	for unit, h := range hashes {
		at := int(h) & mask
		for ; table[at] != core.None; at = (at + 1) & mask {
			if hashes[table[at]] == h {
				own, other = key(own[:0], unit), key(other[:0], int(table[at]))
				if slices.Equal(own, other) {
					tied = true
					break
				}
			}
		}
		if table[at] == core.None {
			table[at] = int32(unit)
		}
		first[unit] = table[at]
	}
	if !tied {
		return nil
	}
	unitOf, sites := in.UnitOf(), make([]int32, in.Len())
	for u, unit := range in.Order {
		sites[u] = unitOf[first[unit]]
	}
	return sites
}

func hash(key []float64) uint32 {
	const mixer = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
	h := uint64(0)
	for _, x := range key {
		if x != 0 { // -0 equals 0, but has other bits
			h ^= math.Float64bits(x)
		}
		h = (h ^ h>>32 + 1) * mixer
	}
	return uint32((h ^ h>>32) * mixer >> 32)
}

// newKey returns a function that appends numbers on which two units, as the caller
// numbers them, agree just when they are identical.
func newKey(in *core.Instance, study Study) func(dst []float64, unit int) []float64 {
	points, hasPoints := study.Space.(*metric.Points)
	var spots []int32
	if !hasPoints && in.Triangle() {
		spots = slices.Repeat([]int32{core.None}, in.Len())
		searcher := in.NewSearcher()
		for u, unit := range in.Order {
			if spots[unit] == core.None {
				for _, n := range searcher.Within(int32(u), 0) {
					spots[in.Order[n.Unit]] = unit
				}
			}
		}
	}
	return func(dst []float64, unit int) []float64 {
		switch {
		case hasPoints:
			dst = append(dst, points.At(unit)...)
		case spots != nil:
			dst = append(dst, float64(spots[unit]))
		default: // with no triangle inequality, units on one spot may differ in their other distances
			for other := range in.Len() {
				dst = append(dst, study.Space.Distance(unit, other))
			}
		}
		if study.Strata != nil {
			dst = append(dst, float64(study.Strata[unit]))
		}
		for _, c := range study.Calipers {
			dst = append(dst, c.Values[unit])
		}
		return dst
	}
}
