package geometry

import "math"

// A separation keeps apart the units whose values differ by more than width.
type separation struct {
	values []float64 // by unit
	width  float64
	key    float64 // the least that such a pair has
}

// Separate sets units at least gap apart if their values, which are in the caller's
// order, differ by more than width. Distances only grow, so the index still finds
// neighbours fast, but they lose the triangle inequality.
func (x *Index) Separate(values []float64, width, gap float64) {
	s := separation{values: make([]float64, x.Len()), width: width, key: gap}
	for u, unit := range x.Order {
		s.values[u] = values[unit]
	}
	if x.norm == Euclidean || x.norm == Arc {
		s.key = gap * gap
	}
	if x.norm == Arc {
		s.key = max(s.key, 16*16) // off the sphere
	}
	x.separations, x.triangle, x.plane, x.euclidean = append(x.separations, s), false, false, false
}

// separate returns the key of u and v, given what it would be with no separations.
func (x *Index) separate(u, v int32, key float64) float64 {
	for i := range x.separations {
		if s := &x.separations[i]; math.Abs(s.values[u]-s.values[v]) > s.width {
			return max(key, s.key)
		}
	}
	return key
}
