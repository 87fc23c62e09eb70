package check

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/metric"
)

// With many covariates, or with ties, balls rule out too few pairs to find the
// diameter of a huge block. Coordinates give two better limits on a distance: by way
// of the block's centroid, and to the far corner of a box. They only choose the
// pairs to try. The distance of each still comes from the space.

// A box holds some units of a block.
type box struct {
	low, high []float64 // its corners
	reach     float64   // no unit of it is farther from the centroid
	units     []outlier // of a leaf
	halves    [2]*box   // of any other box
}

// An outlier is a unit and its distance from the centroid.
type outlier struct {
	unit  int
	reach float64
}

// farthestInBoxes replaces best by a farthest pair of units, if there is a farther one.
func farthestInBoxes(points *metric.Points, units []int, best *Pair) {
	centroid := make([]float64, len(points.At(0)))
	for _, u := range units {
		for d, x := range points.At(u) {
			centroid[d] += x / float64(len(units))
		}
	}
	rim, outermost := make([]outlier, len(units)), 0.0
	for i, u := range units {
		rim[i] = outlier{u, toFarCorner(points, u, centroid, centroid)}
		outermost = max(outermost, rim[i].reach)
	}
	rim = slices.DeleteFunc(rim, func(o outlier) bool { return (o.reach+outermost)*roomy <= best.Distance })
	if len(rim) > 0 {
		root := newBox(points, rim)
		for _, o := range rim {
			root.beyond(points, o, best)
		}
	}
}

// newBox takes over units, and halves them along the longest side until few are left.
func newBox(points *metric.Points, units []outlier) *box {
	b := &box{low: slices.Clone(points.At(units[0].unit)), high: slices.Clone(points.At(units[0].unit))}
	for _, o := range units {
		b.reach = max(b.reach, o.reach)
		for d, x := range points.At(o.unit) {
			b.low[d], b.high[d] = min(b.low[d], x), max(b.high[d], x)
		}
	}
	side := 0
	for d := range b.low {
		if b.high[d]-b.low[d] > b.high[side]-b.low[side] {
			side = d
		}
	}
	below := 0
	for i, o := range units {
		if points.At(o.unit)[side] < (b.low[side]+b.high[side])/2 {
			units[below], units[i] = o, units[below]
			below++
		}
	}
	if below == 0 || len(units) <= leafSize {
		b.units = units
	} else {
		b.halves = [2]*box{newBox(points, units[:below]), newBox(points, units[below:])}
	}
	return b
}

// beyond tries o with each unit of the box that may lie farther from it than best.
// A pair is tried from its inner end alone.
func (b *box) beyond(points *metric.Points, o outlier, best *Pair) {
	mayBeat := func(reach float64) bool { return reach >= o.reach && (o.reach+reach)*roomy > best.Distance }
	if !mayBeat(b.reach) || toFarCorner(points, o.unit, b.low, b.high) <= best.Distance {
		return
	}
	for _, other := range b.units {
		if mayBeat(other.reach) {
			best.try(points, o.unit, other.unit)
		}
	}
	if b.units == nil {
		b.halves[0].beyond(points, o, best)
		b.halves[1].beyond(points, o, best)
	}
}

// toFarCorner returns the distance from u to the farthest corner of a box. It rounds
// as the space does, so no unit in the box lies farther.
func toFarCorner(points *metric.Points, u int, low, high []float64) float64 {
	var squares, sum, most float64
	for d, x := range points.At(u) {
		gap := max(x-low[d], high[d]-x)
		squares, sum, most = squares+float64(gap*gap), sum+gap, max(most, gap)
	}
	switch points.Metric() {
	case metric.Manhattan:
		return sum
	case metric.Chebyshev:
		return most
	default:
		return math.Sqrt(squares)
	}
}
