package intersect_test

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomGraph(rng *rand.Rand, edges, vertices int) framework.Oracle {
	ends := make([][2]int, edges)
	for e := range ends {
		ends[e] = [2]int{rng.IntN(vertices), rng.IntN(vertices)}
	}
	return must(graphic.New(ends))
}

func randomParts(rng *rand.Rand, n, parts int) framework.Oracle {
	part, capacity := make([]int, n), make([]int, parts)
	for e := range part {
		part[e] = rng.IntN(parts)
	}
	for p := range capacity {
		capacity[p] = 1 + rng.IntN(4)/3
	}
	return must(partition.New(part, capacity))
}

// randomBinary is a linear matroid over GF(2), with the plain question alone.
func randomBinary(rng *rand.Rand, n, dimension int) framework.Oracle {
	vectors := make([]uint64, n)
	for e := range vectors {
		for range 3 {
			vectors[e] ^= 1 << rng.IntN(dimension)
		}
	}
	return framework.Func(n, func(set []int) bool {
		var pivots [65]uint64
		for _, e := range set {
			v := vectors[e]
			for pivots[bits.Len64(v)] != 0 {
				v ^= pivots[bits.Len64(v)]
			}
			if v == 0 {
				return false
			}
			pivots[bits.Len64(v)] = v
		}
		return true
	})
}

// randomMatroid has n elements and a rank of about scale, at most 64.
func randomMatroid(rng *rand.Rand, n, scale int) framework.Oracle {
	switch rng.IntN(4) {
	case 0:
		return randomParts(rng, n, scale)
	case 1:
		return randomBinary(rng, n, scale)
	case 2:
		return must(framework.Elongate(randomGraph(rng, n, scale), min(n, scale)))
	}
	return randomGraph(rng, n, scale+1)
}

func randomPools(rng *rand.Rand, n, count, most int) *framework.Lists {
	pools := &framework.Lists{}
	for range count {
		pools.Append(rng.Perm(n)[:rng.IntN(min(n, most)+1)])
	}
	return pools
}

func subset(mask int) []int {
	var set []int
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, bits.TrailingZeros(uint(mask)))
	}
	return set
}

func plain(o framework.Oracle) framework.Oracle { return framework.Func(o.Len(), o.Independent) }

// A remote has a plugin's capabilities, counts its round trips, and fails with
// failure after lasts of them.
type remote struct {
	inner        framework.Oracle
	trips, lasts int
	failure      error
}

func (r *remote) Len() int      { return r.inner.Len() }
func (r *remote) InFlight() int { return 8 }

func (r *remote) Err() error {
	if r.trips > r.lasts {
		return r.failure
	}
	return nil
}

func (r *remote) trip() framework.Oracle {
	if r.trips++; r.Err() != nil {
		return framework.Func(r.Len(), func([]int) bool { return false })
	}
	return r.inner
}

func (r *remote) Independent(set []int) bool { return r.trip().Independent(set) }

func (r *remote) GreedyBases(dst, lists *framework.Lists, limit int) {
	framework.NewAsker(r.trip()).GreedyBases(dst, lists, limit)
}

func (r *remote) Circuits(dst *framework.Lists, independent, elements []int) {
	framework.NewAsker(r.trip()).Circuits(dst, independent, elements)
}

// erratic answers at random, and fails the test on a question that breaks the
// oracle's contract.
func erratic(t *testing.T, rng *rand.Rand, n int) framework.Oracle {
	return framework.Func(n, func(set []int) bool {
		seen := map[int]bool{}
		for _, e := range set {
			if e < 0 || e >= n || seen[e] {
				t.Fatalf("asked about %v", set)
			}
			seen[e] = true
		}
		return rng.IntN(len(set)+2) < 2
	})
}
