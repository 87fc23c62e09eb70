package bench

import (
	"io"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestVarianceLostWeighsColumnsAlike(t *testing.T) {
	// The blocks explain all of the first column, and none of the second.
	if got := varianceLost([][]float64{{0, 0, 1, 1}, {-500, 500, -500, 500}}, []int{0, 0, 1, 1}); got != 50 {
		t.Errorf("got %v%%, want 50%%", got)
	}
}

func TestNearestEdges(t *testing.T) {
	got := generated(t, func(w io.Writer) error { return writeNearestEdges(w, [][]float64{{0, 10, 1, 3}}, 2) }, "from", "to")
	if diff := cmp.Diff([][]float64{{0, 0, 1, 1, 2, 2, 3, 3}, {2, 3, 3, 2, 0, 3, 2, 0}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestRollIsASpiralAndPictureHasDiscs(t *testing.T) {
	c := generated(t, func(w io.Writer) error { return job{shape: roll, units: 200}.writeTable(w, 1) }, "x1", "x3")
	for i := range c[0] {
		if radius := math.Hypot(c[0][i], c[1][i]); math.Cos(math.Atan2(c[1][i], c[0][i])-radius) < 0.9 {
			t.Errorf("point %d is off the spiral", i)
		}
	}
	grey := generated(t, func(w io.Writer) error { return job{shape: picture, units: 910}.writeTable(w, 1) }, "x1")[0]
	if corner, centre := grey[0], grey[15*30+15]; len(grey) != 900 || centre-corner < 0.5 {
		t.Errorf("%d pixels, with %v in a corner and %v in the centre", len(grey), corner, centre)
	}
}
