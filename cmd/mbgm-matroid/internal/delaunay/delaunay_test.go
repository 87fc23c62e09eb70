package delaunay

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func sites(x, y []float64) []Point {
	points := Snap(x, y)
	slices.SortFunc(points, func(a, b Point) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(points)
}

// emptyCircles says of the circles through two points whether one has no other point within
// it, and whether one has none on it either. Their centres lie along one line, on which each
// other point rules out one side of some position.
func emptyCircles(points []Point, a, b Point) (allowed, forced bool) {
	lo, hi := -1e300, 1e300
	for _, p := range points {
		dot := float64(p[0]-a[0])*float64(p[0]-b[0]) + float64(p[1]-a[1])*float64(p[1]-b[1])
		switch area := float64(cross(a, b, p)); {
		case area > 0:
			hi = min(hi, dot/area)
		case area < 0:
			lo = max(lo, dot/area)
		case dot < 0:
			return false, false
		}
	}
	return lo <= hi, lo < hi
}

// Small grids put many points on one line or one circle.
func TestEdgesAreThoseOfEmptyCircles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		side, x := []int{3, 6, 1000}[trial%3], make([]float64, 1+random.IntN(40))
		y := make([]float64, len(x))
		for at := range x {
			x[at], y[at] = float64(random.IntN(side)), float64(random.IntN(side))
		}
		points := sites(x, y)
		found := map[[2]int]bool{}
		for _, e := range Edges(points) {
			found[[2]int{min(e[0], e[1]), max(e[0], e[1])}] = true
		}
		for b := range points {
			for a := range b {
				allowed, forced := emptyCircles(points, points[a], points[b])
				if has := found[[2]int{a, b}]; has && !allowed || forced && !has {
					t.Fatalf("edge %d-%d is there: %v, among %v", a, b, has, points)
				}
			}
		}
	}
}

func TestAGridGetsOneDiagonalInEachSquare(t *testing.T) {
	const side = 30
	var x, y []float64
	for at := range side * side {
		x, y = append(x, 0.1*float64(at/side)), append(y, 0.3*float64(at%side))
	}
	if got, want := len(Edges(sites(x, y))), 2*side*(side-1)+(side-1)*(side-1); got != want {
		t.Errorf("got %d edges, want %d", got, want)
	}
}

func TestRoundedPointsOnALineMakeAPath(t *testing.T) {
	got := Edges(sites([]float64{0.1, 0.2, 0.3, 0.4, 0.7}, []float64{0.3, 0.6, 0.9, 1.2, 2.1}))
	if diff := cmp.Diff([][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}}, got); diff != "" {
		t.Error(diff)
	}
}
