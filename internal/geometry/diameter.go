package geometry

import (
	"math"
	"slices"
)

// A Pair is two units and their distance.
type Pair struct {
	A, B     int32
	Distance float64
}

// allPairsUpTo is the largest set whose diameter is found by trying all pairs.
const allPairsUpTo = 40

// Diameter returns a farthest pair of units, of which there must be at least
// one. It is exact. A large set first loses the units that lie too near its
// middle to matter, and the rest are searched through an index of their own, so
// the cost is near linear unless very many pairs are almost farthest.
func (x *Index) Diameter(units []int32) Pair {
	best := Pair{A: units[0], B: units[0]} // with a key for its distance
	if len(units) <= allPairsUpTo || !x.triangle {
		x.tryAllPairs(units, &best)
	} else {
		x.tryRim(units, &best)
	}
	best.Distance = x.norm.length(best.Distance)
	return best
}

func (x *Index) tryAllPairs(units []int32, best *Pair) {
	for i := range units {
		x.tryFrom(units[i], units[:i], best)
	}
}

func (x *Index) tryFrom(u int32, units []int32, best *Pair) {
	for _, v := range units {
		var key float64
		if x.plane {
			key = planeKey(x.points, u, v)
		} else {
			key = x.key(u, v)
		}
		if key > best.Distance {
			*best = Pair{v, u, key}
		}
	}
}

func (x *Index) tryRim(units []int32, best *Pair) {
	x.tryFrom(units[0], units, best)
	x.tryFrom(best.A, units, best)
	reaches := x.reaches(units, *best)
	outermost := slices.Max(reaches)
	var rim []int32
	for i, u := range units {
		if x.Via(reaches[i], outermost) > x.straight(best.Distance) {
			reaches[len(rim)] = reaches[i]
			rim = append(rim, u)
		}
	}
	if len(rim) <= allPairsUpTo {
		x.tryAllPairs(rim, best)
		return
	}
	search := farSearch{x: x.sub(rim), best: Pair{A: -1, Distance: best.Distance}}
	search.run(reaches)
	if found := search.best; found.A >= 0 {
		*best = Pair{rim[search.x.Order[found.A]], rim[search.x.Order[found.B]], found.Distance}
	}
}

// straight is like length, but measures chords in place of arcs, so that a
// middle may lie inside the sphere.
func (x *Index) straight(key float64) float64 {
	if x.norm == Arc {
		return math.Sqrt(key)
	}
	return x.norm.length(key)
}

// reaches returns the straight distance of each unit from the middle of all:
// their centroid, or else the unit that is most nearly between a far pair.
func (x *Index) reaches(units []int32, far Pair) []float64 {
	reaches := make([]float64, len(units))
	if x.points == nil {
		middle, least := far.A, math.Inf(1)
		for _, u := range units {
			if d := max(x.key(u, far.A), x.key(u, far.B)); d < least {
				middle, least = u, d
			}
		}
		for i, u := range units {
			reaches[i] = x.key(middle, u)
		}
		return reaches
	}
	middle := make([]float64, x.dims)
	for _, u := range units {
		for d, c := range x.point(u) {
			middle[d] += c
		}
	}
	for d := range middle {
		middle[d] /= float64(len(units))
	}
	for i, u := range units {
		reaches[i] = x.straight(x.norm.key(middle, x.point(u)))
	}
	return reaches
}

// sub returns an index of the given units alone.
func (x *Index) sub(units []int32) *Index {
	if x.points == nil {
		return FromFunc(len(units), func(i, j int) float64 { return x.key(units[i], units[j]) }, x.triangle, 1)
	}
	points := make([]float64, 0, len(units)*x.dims)
	for _, u := range units {
		points = append(points, x.point(u)...)
	}
	return treeOfPoints(points, x.dims, x.norm, 1)
}

// A farSearch looks from each unit for one that is farther than the best pair.
type farSearch struct {
	x         *Index
	best      Pair
	outermost []float64 // the largest reach in each node
}

// run takes each unit's reach in the order from which the index was built.
func (s *farSearch) run(reaches []float64) {
	x := s.x
	s.outermost = make([]float64, len(x.nodes))
	for at, n := range slices.Backward(x.nodes) {
		if n.second != 0 {
			s.outermost[at] = max(s.outermost[at+1], s.outermost[n.second])
			continue
		}
		for _, i := range x.Order[n.lo:n.hi] {
			s.outermost[at] = max(s.outermost[at], reaches[i])
		}
	}
	for u, i := range x.Order {
		s.visit(int32(u), reaches[i], 0)
	}
}

func (s *farSearch) visit(u int32, reach float64, at int32) {
	x, n := s.x, s.x.nodes[at]
	if n.hi <= u || x.Via(reach, s.outermost[at]) <= x.straight(s.best.Distance) || x.farKey(u, at) <= s.best.Distance {
		return
	}
	if n.second != 0 {
		s.visit(u, reach, n.second)
		s.visit(u, reach, at+1)
		return
	}
	for v := n.lo; v < n.hi; v++ {
		if key := x.key(u, v); key > s.best.Distance {
			s.best = Pair{u, v, key}
		}
	}
}
