package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/mbgm/mbgm-matroid/solve"
)

// chained gives a plain table a graph: one path through all units, block after block.
func chained(in *Input) {
	order := sample(len(in.Result.Block), len(in.Result.Block))
	slices.SortStableFunc(order, func(a, b int) int { return in.Result.Block[a] - in.Result.Block[b] })
	for at, unit := range order[1:] {
		in.Adjacency = append(in.Adjacency, [2]int{order[at], unit})
	}
}

func TestRegionsAreListedWithTotalsAndMeans(t *testing.T) {
	g := newReport(Input{
		Result:    &solve.Result{Block: []int{0, 1, 0, solve.Unassigned}, Diameters: []float64{1, 0}},
		Adjacency: [][2]int{{0, 2}, {1, 2}},
		Names:     []string{"age"}, Columns: [][]float64{{30, 50, 41, 99}},
		Sums: []Sum{{"pop", []float64{1_000_000.1, 7, 0.2, 99}}},
	}).regions()
	want := [][]string{{"Region", "Units", "Total pop", "Mean age"}, {"1", "2", "1,000,000.3", "35.5"}, {"2", "1", "7", "50"}}
	if diff := cmp.Diff(want, append([][]string{g.Head}, g.Rows...)); diff != "" {
		t.Error(diff)
	}
}

func TestRingsForceOnlyAnOptimalCost(t *testing.T) {
	for optimal, want := range map[bool]string{true: "forces the cost", false: "sets the bound"} {
		in := scenes["map"].input(t)
		result := *in.Result
		result.Optimal, in.Result = optimal, &result
		if !slices.ContainsFunc(newReport(in).drawMap().Labels, func(l label) bool { return l.Text == want }) {
			t.Errorf("with optimal %v, the legend does not say %q", optimal, want)
		}
	}
}

func TestEachNumberLiesInItsRegion(t *testing.T) {
	r := newReport(scenes["map"].input(t))
	f, v := r.drawMap(), r.wholeView()
	for block := range r.sizes {
		at := slices.IndexFunc(f.Labels, func(l label) bool { return l.Text == fmt.Sprint(block+1) })
		if at < 0 {
			t.Fatalf("region %d has no number", block+1)
		}
		l := f.Labels[at]
		p := orb.Point{v.box.Min[0] + (l.X-v.corner.x)/v.xScale, v.box.Max[1] - (l.Y-v.corner.y)/v.yScale}
		inside := false
		for unit, b := range r.Result.Block {
			inside = inside || b == block && planar.MultiPolygonContains(r.shapeOf(unit).Polygons, p)
		}
		if !inside {
			t.Errorf("the number %s lies outside its region", l.Text)
		}
	}
}

func TestARegionKeepsItsColour(t *testing.T) {
	r := newReport(scenes["map"].input(t))
	listed, shapes := r.regions().Colours, r.drawMap().Shapes
	for block, colour := range listed {
		area, _ := r.wholeView().paths(r.shapeOf(slices.Index(r.Result.Block, block)))
		if !slices.ContainsFunc(shapes, func(s shape) bool { return s.Fill == colour && strings.Contains(s.Path, area) }) {
			t.Errorf("region %d is not %s on the map", block+1, colour)
		}
	}
	plotted := r.scatter().Shapes
	for block, colour := range listed {
		if !slices.ContainsFunc(plotted, func(s shape) bool { return s.Fill == colour && s.Tip == r.blockName(block) }) {
			t.Errorf("region %d is not %s on the plot", block+1, colour)
		}
	}
}

// pixelsOf counts the pixels of one colour in the first picture of a scene's map.
func pixelsOf(t *testing.T, s scene, colour string) int {
	t.Helper()
	_, encoded, _ := strings.Cut(string(newReport(s.input(t)).drawMap().Pictures[0].Address), ",")
	img, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))
	if err != nil {
		t.Fatal(err)
	}
	paletted, ok := img.(*image.Paletted)
	if !ok {
		t.Fatalf("the picture is a %T", img)
	}
	return bytes.Count(paletted.Pix, []byte{byte(paletted.Palette.Index(rgb(colour)))})
}

func TestALargeMapHasBorders(t *testing.T) {
	const rim = 4 * density * mapHeight
	if borders := pixelsOf(t, scenes["large-map"], borderInk); borders < 10*rim {
		t.Errorf("%d pixels are borders", borders)
	}
}

func TestAMapOfPointsHasEdges(t *testing.T) {
	r := newReport(scenes["points"].input(t))
	edges, cut := 0, 0
	for _, s := range r.drawMap().Shapes {
		if s.Stroke == cutEdge {
			cut += strings.Count(s.Path, "L")
		} else if slices.Contains(r.regionColours, s.Stroke) {
			edges += strings.Count(s.Path, "L")
		}
	}
	if cut != len(r.sizes)-1 || edges+cut != len(r.Adjacency) {
		t.Errorf("there are %d edges within regions and %d between", edges, cut)
	}
	if pixelsOf(t, scenes["many-points"], cutEdge) == 0 {
		t.Error("a large map has no edge between regions")
	}
}

func TestAMapSaysNothingOfExperiments(t *testing.T) {
	treated := scenes["map"]
	treated.classes = 2
	for _, s := range []scene{scenes["map"], treated, scenes["points"]} {
		if found := regexp.MustCompile(`(?i)balance|randomis`).FindString(pageOf(t, s.input(t))); found != "" {
			t.Errorf("the page says %q", found)
		}
	}
}
