package intersect_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// checkPacking proves from the witness that p is a largest packing.
func checkPacking(t *testing.T, o framework.Oracle, rank int, pools *framework.Lists, p *intersect.Packing) {
	t.Helper()
	used, bound := map[int]bool{}, len(p.Shared)
	for i := range pools.Len() {
		set, pool := p.Sets.At(i), pools.At(i)
		inOrder := slices.DeleteFunc(slices.Clone(pool), func(e int) bool { return !slices.Contains(set, e) })
		if !slices.Equal(set, inOrder) || len(set) > rank || !o.Independent(set) {
			t.Fatalf("pool %v got %v", pool, set)
		}
		for _, e := range set {
			used[e] = true
		}
		rest := slices.DeleteFunc(slices.Clone(pool), func(e int) bool { return slices.Contains(p.Shared, e) })
		bound += min(rank, framework.RankOf(o, rest))
	}
	if total := len(p.Sets.Items); len(used) != total || bound != total || p.Complete != (total == rank*pools.Len()) {
		t.Fatalf("%d distinct elements and a bound of %d in %+v", len(used), bound, p)
	}
}

// mostPacked tries every way to give elements from e on to the pools.
func mostPacked(o framework.Oracle, pools *framework.Lists, sets [][]int, e int) int {
	if e == o.Len() {
		return 0
	}
	most := mostPacked(o, pools, sets, e+1)
	for i, set := range sets {
		if sets[i] = append(set, e); slices.Contains(pools.At(i), e) && o.Independent(sets[i]) {
			most = max(most, 1+mostPacked(o, pools, sets, e+1))
		}
		sets[i] = set
	}
	return most
}

func TestDisjointBasesMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for trial := range 1500 {
		n := rng.IntN(9)
		o, pools := randomMatroid(rng, n, 1+rng.IntN(3)), randomPools(rng, n, rng.IntN(4), n)
		got := must(intersect.DisjointBases(t.Context(), o, framework.Rank(o), pools))
		checkPacking(t, o, framework.Rank(o), pools, got)
		if want := mostPacked(o, pools, make([][]int, pools.Len()), 0); len(got.Sets.Items) != want {
			t.Fatalf("trial %d: packed %d, want %d", trial, len(got.Sets.Items), want)
		}
	}
}

func TestDisjointBasesIgnoresCapabilities(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for trial := range 300 {
		o := randomMatroid(rng, 120, 2+rng.IntN(12))
		rank := max(1, framework.Rank(o)-trial%2)
		pools := randomPools(rng, 120, 120/rank, 1+rng.IntN(120))
		want := must(intersect.DisjointBases(t.Context(), o, rank, pools))
		checkPacking(t, o, rank, pools, want)
		for _, same := range []framework.Oracle{plain(o), &remote{inner: o}} {
			if diff := cmp.Diff(want, must(intersect.DisjointBases(t.Context(), same, rank, pools))); diff != "" {
				t.Fatalf("trial %d, %T (-want +got):\n%s", trial, same, diff)
			}
		}
	}
}

func TestCostIgnoresTheGroundSet(t *testing.T) {
	const far = math.MaxInt - 1
	pairs := framework.Func(math.MaxInt, func(set []int) bool { return len(set) <= 2 })
	pools := &framework.Lists{Items: []int{far, 7, 3, 5, 7, far}, Ends: []int{4, 6}}
	want := &intersect.Packing{Sets: framework.Lists{Items: []int{3, 5, 7, far}, Ends: []int{2, 4}}, Complete: true}
	if diff := cmp.Diff(want, must(intersect.DisjointBases(t.Context(), pairs, 2, pools))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// gridPools lays elements out on a square, and gives every step-th one a pool of
// those within reach, in random order.
func gridPools(rng *rand.Rand, side, step, reach int) *framework.Lists {
	pools := &framework.Lists{}
	for centre := 0; centre < side*side; centre += step {
		for y := max(0, centre/side-reach); y <= min(side-1, centre/side+reach); y++ {
			for x := max(0, centre%side-reach); x <= min(side-1, centre%side+reach); x++ {
				pools.Items = append(pools.Items, y*side+x)
			}
		}
		pools.End()
		pool := pools.At(pools.Len() - 1)
		rng.Shuffle(len(pool), func(i, j int) { pool[i], pool[j] = pool[j], pool[i] })
	}
	return pools
}

func TestQuestionsGoInBatches(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	o, pools := &remote{inner: randomGraph(rng, 101*101, 4)}, gridPools(rng, 101, 9, 3)
	if got := must(intersect.DisjointBases(t.Context(), o, 3, pools)); !got.Complete || o.trips > pools.Len()/4 {
		t.Errorf("%d round trips for %d pools; complete: %t", o.trips, pools.Len(), got.Complete)
	}
}

func BenchmarkDisjointBases(b *testing.B) {
	for _, shape := range []struct{ side, step, reach int }{
		{8, 8, 2}, {317, 30, 3}, {317, 9, 3}, {317, 7, 3}, {317, 1, 2}, {317, 20000, 150},
	} {
		rng := rand.New(rand.NewPCG(12, 12))
		n := shape.side * shape.side
		o, pools := randomGraph(rng, n, 8), gridPools(rng, shape.side, shape.step, shape.reach)
		name := fmt.Sprintf("pools=%d/copies=%d", pools.Len(), len(pools.Items))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(intersect.DisjointBases(b.Context(), o, 7, pools))
			}
		})
	}
}
