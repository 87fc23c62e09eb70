package geo

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
)

func rectangle(x0, y0, x1, y1 float64) orb.Ring {
	return orb.Bound{Min: orb.Point{x0, y0}, Max: orb.Point{x1, y1}}.ToRing()
}

func polygon(rings ...orb.Ring) Shape { return Shape{Polygons: orb.MultiPolygon{rings}} }

func neighbours(t testing.TB, shapes []Shape, rook bool, tolerance float64) (pairs [][2]int) {
	t.Helper()
	m := &Map{Shapes: shapes}
	if err := m.Neighbours(t.Context(), Contiguity{rook, max(tolerance, m.DefaultTolerance())}, 0, func(a, b int) error {
		pairs = append(pairs, [2]int{a, b})
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return pairs
}

func TestWhatTouches(t *testing.T) {
	square := polygon(rectangle(0, 0, 1, 1))
	for name, test := range map[string]struct {
		a, b        Shape
		tolerance   float64
		queen, rook bool
	}{
		"side":                  {square, polygon(rectangle(1, 0, 2, 1)), 0, true, true},
		"corner":                {square, polygon(rectangle(1, 1, 2, 2)), 0, true, false},
		"no vertex in common":   {square, polygon(rectangle(1, 0.5, 2, 1.5)), 0, true, true},
		"corner on a side":      {square, polygon(orb.Ring{{1, 0.5}, {2, 0}, {2, 1}, {1, 0.5}}), 0, true, false},
		"two single points":     {square, polygon(orb.Ring{{1, 0}, {3, 0.5}, {1, 1}, {2, 0.5}, {1, 0}}), 0, true, false},
		"sharp wedges":          {polygon(orb.Ring{{0, 0}, {9, 0}, {9, -1}, {0, 0}}), polygon(orb.Ring{{0, 0}, {9, 0.1}, {9, 1}, {0, 0}}), 0.01, true, false},
		"sliver":                {square, polygon(rectangle(1.001, 0, 2, 1)), 0, false, false},
		"closed sliver":         {square, polygon(rectangle(1.001, 0, 2, 1)), 0.002, true, true},
		"gap at a corner":       {square, polygon(rectangle(1.001, 1.001, 2, 2)), 0.002, true, false},
		"overlap at a corner":   {square, polygon(rectangle(0.999, 0.999, 2, 2)), 0.002, true, false},
		"overlap along a side":  {square, polygon(rectangle(0.9, 0.2, 2, 0.8)), 0, true, true},
		"fills a hole":          {polygon(rectangle(-1, -1, 2, 2), rectangle(0, 0, 1, 1)), square, 0, true, true},
		"floats in a hole":      {polygon(rectangle(-2, -2, 3, 3), rectangle(-1, -1, 2, 2)), square, 0, false, false},
		"second part":           {Shape{Polygons: orb.MultiPolygon{{rectangle(5, 5, 6, 6)}, {rectangle(-1, 0, 0, 1)}}}, square, 0, true, true},
		"point and no polygons": {square, Shape{Points: orb.MultiPoint{{0, 0}}}, 0, false, false},
		"no geometry":           {Shape{}, Shape{}, 0, false, false},
	} {
		for _, shapes := range [][]Shape{{test.a, test.b}, {test.b, test.a}} {
			queen, rook := neighbours(t, shapes, false, test.tolerance) != nil, neighbours(t, shapes, true, test.tolerance) != nil
			if queen != test.queen || rook != test.rook {
				t.Errorf("%s: queen %v and rook %v, want %v and %v", name, queen, rook, test.queen, test.rook)
			}
		}
	}
}

// tile cuts a box into random rectangles with whole corners, which meet in many T-junctions.
func tile(random *rand.Rand, box orb.Bound) []orb.Bound {
	axis := random.IntN(2)
	length := int(box.Max[axis] - box.Min[axis])
	if length < 2 || random.IntN(length) == 0 && length < 8 {
		return []orb.Bound{box}
	}
	low, high := box, box
	low.Max[axis] = box.Min[axis] + float64(1+random.IntN(length-1))
	high.Min[axis] = low.Max[axis]
	return append(tile(random, low), tile(random, high)...)
}

// Whole-number rectangles give the truth. The map is then turned and moved far from the
// origin, gets vertices along its sides, and has every vertex shaken.
func TestTilingsAgainstArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 30 {
		boxes := tile(random, orb.Bound{Max: orb.Point{40, 40}})
		sin, cos := math.Sincos(random.Float64() * 7)
		tolerance, steps := float64(round%2)*0.05, 1+random.IntN(30)
		var shapes []Shape
		for _, box := range boxes {
			var points []orb.Point
			for side, corners := 0, box.ToRing(); side < 4; side++ {
				for step := range steps {
					from, to, share := corners[side], corners[side+1], float64(step)/float64(steps)
					x := from[0] + share*(to[0]-from[0]) + (random.Float64()-0.5)*tolerance*0.7
					y := from[1] + share*(to[1]-from[1]) + (random.Float64()-0.5)*tolerance*0.7
					points = append(points, orb.Point{5e5 + x*cos - y*sin, 4e6 + x*sin + y*cos})
				}
			}
			shapes = append(shapes, polygon(Closed(points)))
		}
		for _, rook := range []bool{false, true} {
			var want [][2]int
			for a, p := range boxes {
				for b, q := range boxes {
					dx, dy := min(p.Max[0], q.Max[0])-max(p.Min[0], q.Min[0]), min(p.Max[1], q.Max[1])-max(p.Min[1], q.Min[1])
					if a < b && dx >= 0 && dy >= 0 && (!rook || dx+dy > 0) {
						want = append(want, [2]int{a, b})
					}
				}
			}
			if got := neighbours(t, shapes, rook, tolerance); !cmp.Equal(want, got) {
				t.Fatalf("round %d, rook %v (-want +got):\n%s", round, rook, cmp.Diff(want, got))
			}
		}
	}
}

func TestNeighboursStops(t *testing.T) {
	m, full := &Map{Shapes: squares(3)}, errors.New("full")
	if err := m.Neighbours(t.Context(), Contiguity{}, 1, func(int, int) error { return full }); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := m.Neighbours(ctx, Contiguity{}, 1, func(int, int) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func squares(side int) (shapes []Shape) {
	for cell := range side * side {
		x, y := float64(cell%side), float64(cell/side)
		shapes = append(shapes, polygon(rectangle(x, y, x+1, y+1)))
	}
	return shapes
}

func BenchmarkRookOnAMillionSquares(b *testing.B) {
	shapes := squares(1000)
	for b.Loop() {
		neighbours(b, shapes, true, 0)
	}
}
