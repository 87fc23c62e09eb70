package ties

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// findSites returns each unit's site, which is the first unit that is identical to
// it, or nil if no two units are identical. It takes one pass over a hash table.
func findSites(in *core.Instance, study Study) []int32 {
	const mixer = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
	key := newKey(in, study)
	size := bits.Len(uint(in.Len())) + 1
	table, sites := slices.Repeat([]int32{core.None}, 1<<size), make([]int32, in.Len())
	var own, other []float64
	tied := false
	for u := range int32(in.Len()) {
		own = key(own[:0], u)
		hash := uint64(0)
		for _, x := range own {
			hash = (bits.RotateLeft64(hash, 31) ^ math.Float64bits(x+0)) * mixer // x+0 turns -0 into 0
			hash ^= hash >> 32
		}
		at := int(hash * mixer >> (64 - size))
		for ; table[at] != core.None; at = (at + 1) % len(table) {
			if in.Distance(u, table[at]) == 0 {
				if other = key(other[:0], table[at]); slices.Equal(own, other) {
					break
				}
			}
		}
		if table[at] == core.None {
			table[at] = u
		}
		sites[u] = table[at]
		tied = tied || sites[u] != u
	}
	if !tied {
		return nil
	}
	return sites
}

// newKey returns a function that appends numbers on which two units agree just
// when they are identical.
func newKey(in *core.Instance, study Study) func(dst []float64, u int32) []float64 {
	points, hasPoints := study.Space.(*metric.Points)
	var spots []int32
	if !hasPoints && in.Triangle() {
		spots = slices.Repeat([]int32{core.None}, in.Len())
		searcher := in.NewSearcher()
		for u := range int32(in.Len()) {
			if spots[u] == core.None {
				for _, n := range searcher.Within(u, 0) {
					spots[n.Unit] = u
				}
			}
		}
	}
	return func(dst []float64, u int32) []float64 {
		unit := int(in.Order[u])
		switch {
		case hasPoints:
			dst = append(dst, points.At(unit)...)
		case spots != nil:
			dst = append(dst, float64(spots[u]))
		default: // with no triangle inequality, units on one spot may differ in their other distances
			for v := range int32(in.Len()) {
				dst = append(dst, in.Distance(u, v))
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
