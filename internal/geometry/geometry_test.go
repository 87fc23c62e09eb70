package geometry_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// eachIndex runs test on every kind of index, over points with and without ties.
// truth gives distances in the caller's order, by none of the index's own paths.
func eachIndex(t *testing.T, test func(t *testing.T, x *geometry.Index, truth func(u, v int32) float64, random *rand.Rand)) {
	shapes := map[string]func(*rand.Rand) float64{
		"normal": func(r *rand.Rand) float64 { return r.NormFloat64() },
		"grid":   func(r *rand.Rand) float64 { return float64(r.IntN(4)) / 3 },
		"sparse": func(r *rand.Rand) float64 { return float64(r.IntN(40) / 39) },
	}
	for shape, draw := range shapes {
		for _, dims := range []int{1, 2, 3, 9} {
			for _, kind := range []string{"euclidean", "manhattan", "chebyshev", "arc", "func", "broken"} {
				if kind == "arc" && (dims != 3 || shape != "normal") {
					continue
				}
				t.Run(fmt.Sprint(shape, dims, kind), func(t *testing.T) {
					const n = 700
					random := rand.New(rand.NewPCG(uint64(dims), 1))
					points := make([]float64, n*dims)
					for i := range points {
						points[i] = draw(random)
					}
					at := func(i int) []float64 { return points[i*dims : (i+1)*dims] }
					norm := map[string]geometry.Norm{"manhattan": geometry.Manhattan, "chebyshev": geometry.Chebyshev, "arc": geometry.Arc}[kind]
					distance := func(i, j int) float64 { return norm.Distance(at(i), at(j)) }
					var x *geometry.Index
					switch kind {
					case "func":
						x = geometry.FromFunc(n, distance, true, 2)
					case "broken":
						distance = func(i, j int) float64 { return math.Pow(norm.Distance(at(i), at(j)), 3) }
						x = geometry.FromFunc(n, distance, false, 2)
					case "arc":
						for i := range n {
							length := geometry.Euclidean.Distance(at(i), make([]float64, 3))
							for d := range 3 {
								at(i)[d] /= length
							}
						}
						fallthrough
					default:
						x = geometry.FromPoints(slices.Clone(points), dims, norm, 2)
					}
					test(t, x, func(u, v int32) float64 { return distance(int(x.Order[u]), int(x.Order[v])) }, random)
				})
			}
		}
	}
}

func TestNearestMatchesAScan(t *testing.T) {
	eachIndex(t, func(t *testing.T, x *geometry.Index, truth func(u, v int32) float64, random *rand.Rand) {
		members := make([]bool, x.Len())
		for u := range members {
			members[u] = random.IntN(20) == 0
		}
		searcher := x.NewSearcher()
		for trial := range 30 {
			u, k := int32(random.IntN(x.Len())), []int{1, 7, 60, 300, 900}[trial%5]
			var among *geometry.Subset
			if trial%2 == 1 {
				among = x.Subset(members)
			}
			searcher.Lo, searcher.Hi = 0, int32(x.Len())
			if trial%3 == 2 {
				searcher.Lo, searcher.Hi = 100, 500
			}
			var want, got []float64
			for v := searcher.Lo; v < searcher.Hi; v++ {
				if among == nil || members[v] {
					want = append(want, truth(u, v))
				}
			}
			slices.Sort(want)
			for _, n := range searcher.Nearest(u, k, among) {
				got = append(got, truth(u, n.Unit))
				if n.Distance != truth(u, n.Unit) {
					t.Fatalf("distance %v, want %v", n.Distance, truth(u, n.Unit))
				}
			}
			if diff := cmp.Diff(want[:min(k, len(want))], got); diff != "" {
				t.Fatalf("the %d nearest to %d (-want +got):\n%s", k, u, diff)
			}
		}
	})
}

func TestWithinMatchesAScan(t *testing.T) {
	eachIndex(t, func(t *testing.T, x *geometry.Index, truth func(u, v int32) float64, random *rand.Rand) {
		for range 20 {
			u := int32(random.IntN(x.Len()))
			radius := truth(u, int32(random.IntN(x.Len()))) // a distance that occurs, so ties matter
			var want []geometry.Neighbour
			for v := range int32(x.Len()) {
				if d := truth(u, v); d <= radius {
					want = append(want, geometry.Neighbour{Unit: v, Distance: d})
				}
			}
			if got := x.NewSearcher().Within(u, radius); !slices.Equal(want, got) {
				t.Fatalf("ball of %d (-want +got):\n%s", u, cmp.Diff(want, got))
			}
		}
	})
}

func TestSearchesKeepSeparatedUnitsApart(t *testing.T) {
	const n, dims, gap = 900, 3, 100
	points, columns := randomPoints(n, dims), randomPoints(n, 2)
	smooth, coded := columns[:n], columns[n:]
	for i := range coded {
		coded[i] = math.Floor(3 * coded[i])
	}
	plain := func(i, j int) float64 {
		return geometry.Euclidean.Distance(points[i*dims:][:dims], points[j*dims:][:dims])
	}
	for _, width := range []float64{0.004, 0.05, 0.9} {
		for kind, x := range map[string]*geometry.Index{
			"points": geometry.FromPoints(slices.Clone(points), dims, geometry.Euclidean, 2),
			"sieve":  geometry.FromPoints(slices.Clone(points), dims, geometry.Euclidean, 2),
			"func":   geometry.FromFunc(n, plain, true, 2),
		} {
			x.Separate(smooth, width, gap)
			if x.Separate(coded, 0, gap); kind == "sieve" {
				x.LaySieve(70)
			}
			for u, i := range x.Order {
				for v, j := range x.Order[:u] {
					want := plain(int(i), int(j))
					if math.Abs(smooth[i]-smooth[j]) > width || coded[i] != coded[j] {
						want = gap
					}
					if got := x.Distance(int32(u), int32(v)); got != want {
						t.Fatalf("%s, width %v: distance %v, want %v", kind, width, got, want)
					}
				}
			}
			searchEveryWay(t, x)
			s := x.NewSearcher()
			if s.Within(n/2, gap/2); width < 0.1 && s.Work > n/3 {
				t.Errorf("%s, width %v: a search read %d of %d units", kind, width, s.Work, n)
			}
		}
	}
}

func TestDiameterMatchesAllPairs(t *testing.T) {
	eachIndex(t, func(t *testing.T, x *geometry.Index, truth func(u, v int32) float64, random *rand.Rand) {
		for _, size := range []int{1, 2, 30, 41, 200, 700} {
			var units []int32
			want := 0.0
			for _, u := range random.Perm(x.Len())[:size] {
				units = append(units, int32(u))
				for _, v := range units {
					want = max(want, truth(int32(u), v))
				}
			}
			got := x.Diameter(units)
			if got.Distance != want || truth(got.A, got.B) != want || !slices.Contains(units, got.A) || !slices.Contains(units, got.B) {
				t.Fatalf("diameter of %d units = %v, want %v", size, got, want)
			}
		}
	})
}

func TestCellsCoverEveryUnit(t *testing.T) {
	eachIndex(t, func(t *testing.T, x *geometry.Index, _ func(u, v int32) float64, _ *rand.Rand) {
		start := int32(0)
		for _, end := range x.Cells(100) {
			if end <= start || end-start > 100 {
				t.Fatalf("a cell runs from %d to %d", start, end)
			}
			start = end
		}
		if int(start) != x.Len() {
			t.Errorf("the cells end at %d of %d", start, x.Len())
		}
	})
}

func randomPoints(n, dims int) []float64 {
	random, points := rand.New(rand.NewPCG(1, 2)), make([]float64, n*dims)
	for i := range points {
		points[i] = random.Float64()
	}
	return points
}

func TestOrderIsTheSameOnAnyThreads(t *testing.T) {
	const n = 70_000
	one := geometry.FromPoints(randomPoints(n, 2), 2, geometry.Euclidean, 1)
	many := geometry.FromPoints(randomPoints(n, 2), 2, geometry.Euclidean, 5)
	if !slices.Equal(one.Order, many.Order) {
		t.Error("the order depends on the number of threads")
	}
}

func BenchmarkDiameter(b *testing.B) {
	for _, dims := range []int{2, 20} {
		b.Run(fmt.Sprint(dims, "-dimensions"), func(b *testing.B) {
			x := geometry.FromPoints(randomPoints(100_000, dims), dims, geometry.Euclidean, 1)
			for b.Loop() {
				x.Diameter(x.Order)
			}
		})
	}
}
