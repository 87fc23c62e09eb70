package report

import (
	"bytes"
	"encoding/base64"
	"html"
	"image/png"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// onGrid makes the units the cells of a square grid, each side of which has the given
// number of wavy segments. Blocks are 2 by 4 cells.
func onGrid(segments int) func(*Input) {
	return func(in *Input) {
		side := int(math.Sqrt(float64(len(in.Result.Block))))
		in.Map, in.Adjacency = &geo.Map{Projected: true}, [][2]int{}
		for unit := range in.Result.Block {
			x, y := unit%side, unit/side
			in.Result.Block[unit] = (y/4*(side/2) + x/2) % len(in.Result.Diameters)
			if x > 0 {
				in.Adjacency = append(in.Adjacency, [2]int{unit - 1, unit})
			}
			corners := orb.Bound{Min: orb.Point{float64(x), float64(y)}, Max: orb.Point{float64(x + 1), float64(y + 1)}}.ToRing()
			var points []orb.Point
			for step := range 4 * segments {
				a, b, share := corners[step/segments], corners[step/segments+1], float64(step%segments)/float64(segments)
				px, py := a[0]+share*(b[0]-a[0]), a[1]+share*(b[1]-a[1])
				points = append(points, orb.Point{px + 0.06*math.Sin(py*29), py + 0.06*math.Sin(px*31)})
			}
			in.Map.Shapes = append(in.Map.Shapes, geo.Shape{Polygons: orb.MultiPolygon{{geo.Closed(points)}}})
		}
		in.Result.Guaranteed = false
	}
}

// oddShapes is a map with a hole that runs the wrong way, a line, a point, a feature
// without geometry, and a first row that is no unit.
func oddShapes(in *Input) {
	ring := func(low, high float64) orb.Ring {
		return orb.Bound{Min: orb.Point{low, low}, Max: orb.Point{high, high}}.ToRing()
	}
	in.Map = &geo.Map{Shapes: []geo.Shape{
		{Polygons: orb.MultiPolygon{{ring(10, 11)}}},
		{Polygons: orb.MultiPolygon{{ring(0, 9), ring(3, 6)}}},
		{Polygons: orb.MultiPolygon{{ring(4, 5)}, {ring(12, 12)}}},
		{Lines: orb.MultiLineString{{{10, 0}, {14, 3}, {10, 6}}, {{12, 9}}}},
		{Points: orb.MultiPoint{{2, 11}}},
		{},
	}}
	in.Row = func(unit int) int { return unit + 2 }
}

func TestNeighbouringBlocksDifferInColour(t *testing.T) {
	in := scenes["map"].input(t)
	in.Adjacency = nil // the shapes alone must tell
	colours := newReport(in).regionColours
	for a, first := range in.Result.Block {
		for b, second := range in.Result.Block {
			if dx, dy := a%16-b%16, a/16-b/16; dx*dx+dy*dy == 1 && first != second && colours[first] == colours[second] {
				t.Fatalf("units %d and %d are both %s", a, b, colours[first])
			}
		}
	}
}

func TestBlocksThatAllTouchAllDiffer(t *testing.T) {
	var pairs [][2]int32
	for a := range int32(mostColours) {
		for b := range a {
			pairs = append(pairs, [2]int32{b, a})
		}
	}
	seen := map[string]bool{}
	for _, colour := range colourBlocks(mostColours, pairs) {
		seen[colour] = true
	}
	if len(seen) != mostColours {
		t.Errorf("there are %d colours", len(seen))
	}
}

func TestPixelsShowTheShapes(t *testing.T) {
	in := scenes["odd-shapes"].input(t)
	m := newReport(in)
	r := m.ground.rasterise(m.wholeView())
	for p, want := range map[orb.Point]int{{10.5, 10.5}: 0, {1, 8}: 1, {3.5, 3.5}: -1, {4.5, 4.5}: 2, {12, 1.5}: 3, {2, 11}: 4, {13, 11}: -1} {
		if at := r.pixel(p); r.shapeAt(int(at.x), int(at.y)) != want {
			t.Errorf("%v shows shape %d, want %d", p, r.shapeAt(int(at.x), int(at.y)), want)
		}
	}
}

func TestNoMapMakesALargePage(t *testing.T) {
	longIDs := func(in *Input) {
		in.IDColumn, in.IDs = hostile, func(units []int) (ids []string, _ error) {
			for range units {
				ids = append(ids, strings.Repeat(`"`, 100))
			}
			return ids, nil
		}
	}
	// Blocks strewn at random over cells of a few pixels are the worst case for PNG.
	strewn := func(in *Input) {
		shapes := in.Map.Shapes
		rand.New(rand.NewPCG(1, 2)).Shuffle(len(shapes), func(i, j int) { shapes[i], shapes[j] = shapes[j], shapes[i] })
	}
	for name, test := range map[string]struct {
		scene
		change   func(*Input)
		pictures int
	}{
		"most outlines": {scene{units: 56 * 56, covariates: 2, size: 16, change: onGrid(6)}, longIDs, 2},
		"long borders":  {scene{units: 56 * 56, covariates: 2, size: 16, change: onGrid(60)}, longIDs, 4},
		"many shapes":   {scene{units: 256 * 256, covariates: 2, size: 256, change: onGrid(1)}, strewn, 4},
	} {
		in := test.input(t)
		test.change(&in)
		page := pageOf(t, in)
		pictures := regexp.MustCompile(`base64,([^"]*)"`).FindAllStringSubmatch(page, -1)
		if len(page) > 5_000_000 || len(pictures) != test.pictures {
			t.Errorf("%s: the page has %d bytes and %d pictures", name, len(page), len(pictures))
		}
		for _, found := range pictures {
			data, _ := base64.StdEncoding.DecodeString(html.UnescapeString(found[1]))
			if _, err := png.Decode(bytes.NewReader(data)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		t.Logf("%s: %d bytes", name, len(page))
	}
}
