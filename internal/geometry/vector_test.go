package geometry_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// awkward draws coordinate d of unit i, in shapes that single precision cannot hold.
var awkward = map[string]func(r *rand.Rand, i, d int) float64{
	"normal":      func(r *rand.Rand, _, _ int) float64 { return r.NormFloat64() },
	"ties":        func(r *rand.Rand, _, _ int) float64 { return float64(r.IntN(3)) / 3 },
	"near ties":   func(r *rand.Rand, _, _ int) float64 { return float64(r.IntN(3))/3 + 1e-8*r.Float64() },
	"huge":        func(r *rand.Rand, _, _ int) float64 { return 1e150 * r.NormFloat64() },
	"overflowing": func(r *rand.Rand, i, _ int) float64 { return float64(i%2)*1e200 + r.NormFloat64() },
	"tiny":        func(r *rand.Rand, _, _ int) float64 { return 1e-162 * r.NormFloat64() },
	"all scales":  func(r *rand.Rand, i, _ int) float64 { return math.Ldexp(r.NormFloat64(), 40*(i%8)-160) },
	"far apart":   func(r *rand.Rand, i, _ int) float64 { return float64(i%3)*1e7 + r.NormFloat64() },
	"strata": func(r *rand.Rand, i, d int) float64 {
		if d == 0 {
			return float64(i%5) * 1e9
		}
		return r.NormFloat64()
	},
}

// searchEveryWay returns what a searcher finds from some units, and the work it took.
// It fails the test unless that is what a scan finds.
func searchEveryWay(t *testing.T, x *geometry.Index) (all []geometry.Neighbour, work int64) {
	t.Helper()
	members := make([]bool, x.Len())
	var from []int32
	for u := range members {
		if members[u] = u%3 == 0; u < 21 || u%29 == 0 {
			from = append(from, int32(u))
		}
	}
	s := x.NewSearcher()
	const k = 8
	for _, among := range []*geometry.Subset{nil, x.Subset(members)} {
		if s.Lo, s.Hi = 0, int32(x.Len()); among != nil {
			s.Lo, s.Hi = 10, int32(x.Len()-45)
		}
		s.NearestEach(from, k, among, func(i int, found []geometry.Neighbour) {
			u, alone := from[i], x.NewSearcher()
			alone.Lo, alone.Hi = s.Lo, s.Hi
			if want := alone.Nearest(u, k, among); !slices.Equal(found, want) {
				t.Fatalf("from %d, a batch finds %v, but a search alone %v", u, found, want)
			}
			var distances []float64
			var ball []geometry.Neighbour
			radius := found[len(found)-1].Distance
			for v := s.Lo; v < s.Hi; v++ {
				d := x.Distance(u, v)
				if among == nil || members[v] {
					distances = append(distances, d)
				}
				if d <= radius {
					ball = append(ball, geometry.Neighbour{Unit: v, Distance: d})
				}
			}
			slices.Sort(distances)
			if !slices.EqualFunc(found, distances[:k], func(n geometry.Neighbour, d float64) bool { return n.Distance == d }) {
				t.Fatalf("the nearest to %d are %v, want distances %v", u, found, distances[:k])
			}
			if got := alone.Within(u, radius); !slices.Equal(got, ball) {
				t.Fatalf("the ball of %d is %v, want %v", u, got, ball)
			}
			all, work = append(all, found...), work+alone.Work
		})
	}
	return all, work
}

func TestVectorAndPortableSearchesAgree(t *testing.T) {
	const n = 333
	for shape, draw := range awkward {
		for _, dims := range []int{1, 2, 7, 25} {
			for _, norm := range []geometry.Norm{geometry.Euclidean, geometry.Manhattan, geometry.Chebyshev} {
				for _, flat := range []int32{0, 70} {
					t.Run(fmt.Sprintf("%s/dims %d/norm %d/flat %d", shape, dims, norm, flat), func(t *testing.T) {
						random, points := rand.New(rand.NewPCG(3, uint64(dims))), make([]float64, n*dims)
						for i := range points {
							points[i] = draw(random, i/dims, i%dims)
						}
						x := geometry.WithSieve(t, points, dims, norm, flat)
						found, work := searchEveryWay(t, x)
						geometry.Portably(func() {
							if portable, portableWork := searchEveryWay(t, x); !slices.Equal(found, portable) || work != portableWork {
								t.Errorf("the paths differ in their units or their work (%d and %d)", work, portableWork)
							}
						})
					})
				}
			}
		}
	}
}

func TestTheDataDecideOnASieve(t *testing.T) {
	const n, dims = 5000, 20
	spread, onALine := randomPoints(n, dims), randomPoints(n, dims)
	for i := range onALine {
		onALine[i] = spread[i/dims] + 1e-6*spread[i]
	}
	if !geometry.FromPoints(spread, dims, geometry.Euclidean, 1).Sifts() {
		t.Error("no sieve for 20 independent coordinates")
	}
	if geometry.FromPoints(onALine, dims, geometry.Euclidean, 1).Sifts() {
		t.Error("a sieve for 20 coordinates that vary as one")
	}
}

func BenchmarkNearestEach(b *testing.B) {
	for _, dims := range []int{2, 5, 10, 24, 50} {
		x := geometry.FromPoints(randomPoints(10_000, dims), dims, geometry.Euclidean, 1)
		units := slices.Sorted(slices.Values(x.Order))
		search := func(b *testing.B) {
			for b.Loop() {
				x.NewSearcher().NearestEach(units, 8, nil, func(int, []geometry.Neighbour) {})
			}
		}
		b.Run(fmt.Sprint(dims, "-dimensions"), search)
		geometry.Portably(func() { b.Run(fmt.Sprint(dims, "-dimensions-portable"), search) })
	}
}
