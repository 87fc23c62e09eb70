package geometry_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

func TestPoolMatchesAScan(t *testing.T) {
	eachIndex(t, func(t *testing.T, x *geometry.Index, truth func(u, v int32) float64, random *rand.Rand) {
		var units, entries []int32
		for u := range int32(x.Len()) {
			for range random.IntN(4) {
				units, entries = append(units, u), append(entries, int32(len(units)))
			}
		}
		pool := x.NewPool(units)
		for trial := range 12 {
			pool.SetAll(entries[:len(entries)>>(trial%2*5)], func(int32) int32 { return random.Int32N(4) })
			q := &geometry.Query{Below: random.Int32N(4), Except: random.Int32N(3)}
			if trial%3 == 0 {
				q.Allowed = func(u, v int32) bool { return (u+v)%3 != 0 }
			}
			first := random.IntN(len(units) - 80)
			from, radius := units[first:first+80], truth(units[first], units[first+random.IntN(80)])
			wants := func(u, entry int32) bool {
				label, v := pool.Label(entry), units[entry]
				return label != geometry.Absent && (q.Below == 0 || label < q.Below) && (q.Except == 0 || label != q.Except) &&
					truth(u, v) <= radius && (q.Allowed == nil || q.Allowed(u, v))
			}
			var want []int32
			nearest, distance := pool.Nearest(q, from[0], radius)
			for _, entry := range entries {
				if wants(from[0], entry) && (nearest < 0 || truth(from[0], units[entry]) < distance) || entry == nearest && !wants(from[0], entry) {
					t.Fatalf("Nearest gave entry %d at %v, which entry %d contradicts", nearest, distance, entry)
				}
				if slices.ContainsFunc(from, func(u int32) bool { return wants(u, entry) }) {
					want = append(want, entry)
				}
			}
			got := pool.DrainAll(nil, q, from, radius)
			if slices.Sort(got); !cmp.Equal(want, got) {
				t.Fatalf("DrainAll (-want +got):\n%s", cmp.Diff(want, got))
			}
			if entry, _ := pool.Nearest(q, from[0], radius); entry >= 0 {
				t.Fatalf("entry %d is left after draining", entry)
			}
		}
	})
}
