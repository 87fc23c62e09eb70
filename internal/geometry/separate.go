package geometry

import (
	"math"
	"slices"
)

// A separation keeps apart the units whose values differ by more than width.
type separation struct {
	given  []float64    // the values in the caller's order
	values []float64    // by unit
	ranges [][2]float64 // by node: its least and its greatest value
	width  float64
	key    float64 // the least that such a pair has
}

// Separate sets units at least gap apart if their values, which are in the caller's
// order, differ by more than width. Distances only grow, but they lose the triangle
// inequality. It builds the tree again, so that searches skip the units that are set
// apart. That renumbers the units, so it must come before any other use of the index.
func (x *Index) Separate(values []float64, width, gap float64) {
	s := separation{given: values, width: width, key: gap}
	if x.norm == Euclidean || x.norm == Arc {
		s.key = gap * gap
	}
	if x.norm == Arc {
		s.key = max(s.key, offTheSphere*offTheSphere)
	}
	x.bands, x.separations, x.sieve = append(x.separations, s), nil, nil
	x.triangle, x.plane, x.euclidean = false, false, false
	x.build()
	x.separations, x.bands = x.bands, nil
	for i := range x.separations {
		x.separations[i].lay(x)
	}
	x.chooseSieve()
}

// offTheSphere is a length beyond four times any chord of the unit sphere.
const offTheSphere = 16

// lay puts the values in the index's order, and finds each node's range of them.
func (s *separation) lay(x *Index) {
	s.values, s.ranges = make([]float64, x.Len()), make([][2]float64, len(x.nodes))
	for u, unit := range x.Order {
		s.values[u] = s.given[unit]
	}
	for at, n := range slices.Backward(x.nodes) {
		if n.second == 0 {
			s.ranges[at] = [2]float64{slices.Min(s.values[n.lo:n.hi]), slices.Max(s.values[n.lo:n.hi])}
		} else {
			a, b := s.ranges[at+1], s.ranges[n.second]
			s.ranges[at] = [2]float64{min(a[0], b[0]), max(a[1], b[1])}
		}
	}
}

// cutIntoBands cuts units lo to hi-1 by the separation of which they span the most
// widths. It reports false if they are within a band of each already.
func (x *Index) cutIntoBands(lo, hi int32) (mid int32, cut bool) {
	// A search then reads two or three bands, and most of their units are in reach.
	// Narrower bands would scatter a unit's neighbours over the index's order.
	const widthsPerBand = 2
	var widest *separation
	most, middle := float64(widthsPerBand), 0.0
	for i := range x.bands {
		s := &x.bands[i]
		var room [largestSample]float64
		values := room[:0]
		for _, u := range sampleOf(new([largestSample]int32), lo, hi) {
			values = append(values, s.given[x.Order[u]])
		}
		pivot := pivotOf(values)
		if widths := (values[len(values)-1] - values[0]) / s.width; widths > most {
			widest, most, middle = s, widths, pivot
		}
	}
	if widest == nil {
		return 0, false
	}
	mid = lo
	for u := lo; u < hi; u++ {
		if widest.given[x.Order[u]] < middle {
			x.Order[u], x.Order[mid] = x.Order[mid], x.Order[u]
			for a, b, d := x.point(u), x.point(mid), 0; d < x.dims; d++ {
				a[d], b[d] = b[d], a[d]
			}
			mid++
		}
	}
	return mid, true
}

// separate returns the key of u and v, given what it would be with no separations.
func (x *Index) separate(u, v int32, key float64) float64 {
	for i := range x.separations {
		if s := &x.separations[i]; math.Abs(s.values[u]-s.values[v]) > s.width {
			key = max(key, s.key)
		}
	}
	return key
}

// separateNode is [Index.separate] for the nearest that u can be to a node's units.
func (x *Index) separateNode(u, at int32, key float64) float64 {
	for i := range x.separations {
		if s := &x.separations[i]; s.ranges[at][0]-s.values[u] > s.width || s.values[u]-s.ranges[at][1] > s.width {
			key = max(key, s.key)
		}
	}
	return key
}
