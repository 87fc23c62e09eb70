package flow_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/flow"
)

// rank is that of a set under the quotas, by their definition.
func rank(q framework.Quotas, set []int) int {
	counts, needed := make([]int, len(q.Need)), 0
	for _, e := range set {
		if counts[q.Class[e]]++; counts[q.Class[e]] <= q.Need[q.Class[e]] {
			needed++
		}
	}
	return needed + min(q.Free, len(set)-needed)
}

// A packing proves itself: its sets are independent and disjoint, and if they are not
// all bases, Rado's witness shows that no sets hold more. Matroid intersection, which
// knows nothing of quotas, packs as many.
func TestPackingIsCompleteOrHasRadosWitness(t *testing.T) {
	random, complete := rand.New(rand.NewPCG(1, 2)), 0
	const samples = 2000
	for range samples {
		n := 6 + random.IntN(25)
		q := framework.Quotas{Need: []int{random.IntN(3), 1}, Free: random.IntN(3)}
		for e := range n {
			q.Class = append(q.Class, e%2)
		}
		var pools framework.Lists
		for range 1 + random.IntN(5) {
			pools.Append(random.Perm(n)[:n/3+random.IntN(n/2)])
		}
		packing, err := flow.DisjointBases(t.Context(), q, &pools)
		if err != nil {
			t.Fatal(err)
		}
		held, most := len(packing.Sets.Items), len(packing.Shared)
		for i := range pools.Len() {
			set, pool := packing.Sets.At(i), pools.At(i)
			if rank(q, set) < len(set) || slices.ContainsFunc(set, func(e int) bool { return !slices.Contains(pool, e) }) {
				t.Fatalf("%v is no independent set of %v under %+v", set, pool, q)
			}
			most += rank(q, slices.DeleteFunc(slices.Clone(pool), func(e int) bool { return slices.Contains(packing.Shared, e) }))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(packing.Sets.Items)))) < held {
			t.Fatalf("the sets %+v overlap", packing.Sets)
		}
		if packing.Complete != (held == pools.Len()*(q.Need[0]+q.Need[1]+q.Free)) || !packing.Complete && most != held {
			t.Fatalf("%+v holds %d, and its witness allows %d", packing, held, most)
		}
		matroid := framework.Func(n, func(set []int) bool { return rank(q, set) == len(set) })
		if want, err := intersect.DisjointBases(t.Context(), matroid, framework.Rank(matroid), &pools); err != nil || len(want.Sets.Items) != held {
			t.Fatalf("the flow packs %d, and intersection %+v (%v)", held, want, err)
		}
		if packing.Complete {
			complete++
		}
	}
	if complete < samples/5 || complete > 4*samples/5 {
		t.Errorf("%d of %d are complete, so one outcome is hardly tested", complete, samples)
	}
}
