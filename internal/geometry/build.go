package geometry

import (
	"cmp"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

const (
	// leafSize is the most units in a leaf, which cost about as much to read as to cut.
	leafSize = 16
	// forkSize is the least node whose halves are worth two goroutines.
	forkSize = 1 << 14
)

// build orders the units, then lays the nodes and their bounds over that order.
// It takes O(n log n) time.
func (x *Index) build() {
	n, workers := x.Len(), x.workers
	if workers > 1 {
		workers *= 2 // halves are uneven, and more tasks even them out
	}
	cuts := x.sort(nil, 0, int32(n), workers)
	x.nodes = make([]node, 0, 2*len(cuts)+1)
	x.layNodes(cuts, 0, int32(n))
	if x.points != nil {
		x.layBoxes(workers)
	} else if x.triangle {
		x.layRadii(workers)
	}
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for u := range order {
		order[u] = int32(u)
	}
	return order
}

// sort orders units lo to hi-1, and appends where it cut them, in preorder.
func (x *Index) sort(cuts []int32, lo, hi int32, workers int) []int32 {
	if hi-lo <= leafSize {
		return cuts
	}
	mid, cut := x.cutIntoBands(lo, hi)
	if !cut && x.points != nil {
		mid = x.cutByCoordinate(lo, hi)
	} else if !cut {
		mid = x.cutByDistance(lo, hi)
	}
	cuts = append(cuts, mid)
	if workers < 2 || hi-lo < forkSize {
		return x.sort(x.sort(cuts, lo, mid, 1), mid, hi, 1)
	}
	var second []int32
	parallel.Do(2, 2, func(_, half int) {
		if half == 0 {
			cuts = x.sort(cuts, lo, mid, workers/2)
		} else {
			second = x.sort(nil, mid, hi, workers-workers/2)
		}
	})
	return append(cuts, second...)
}

// cutByCoordinate cuts at a sample's median along the sample's widest axis.
// Equal values stay together, unless all the points are equal.
func (x *Index) cutByCoordinate(lo, hi int32) int32 {
	sample := sampleOf(new([largestSample]int32), lo, hi)
	axis, spread := 0, 0.0
	for d := range x.dims {
		least, most := math.Inf(1), math.Inf(-1)
		for _, u := range sample {
			c := x.points[int(u)*x.dims+d]
			least, most = min(least, c), max(most, c)
		}
		if most-least > spread {
			axis, spread = d, most-least
		}
	}
	if spread == 0 {
		return x.cutTies(lo, hi, sample[0])
	}
	var values [largestSample]float64
	for i, u := range sample {
		values[i] = x.points[int(u)*x.dims+axis]
	}
	return x.partition(lo, hi, axis, pivotOf(values[:len(sample)]))
}

// cutTies cuts units most of which lie on the point of unit common.
func (x *Index) cutTies(lo, hi, common int32) int32 {
	point := x.point(common)
	for u := lo; u < hi; u++ {
		for axis, c := range x.point(u) {
			if c < point[axis] {
				return x.partition(lo, hi, axis, point[axis])
			}
			if c > point[axis] {
				return x.partition(lo, hi, axis, math.Nextafter(point[axis], c))
			}
		}
	}
	return lo + (hi-lo)/2
}

// partition moves the units below pivot to the front, and returns their end. It
// swaps every unit, since a branch that guesses wrong half the time costs more.
func (x *Index) partition(lo, hi int32, axis int, pivot float64) int32 {
	order, dims := x.Order[lo:hi], x.dims
	points := x.points[int(lo)*dims : int(hi)*dims]
	front := 0
	for u := range order {
		below := 0
		if points[u*dims+axis] < pivot {
			below = 1
		}
		if dims == 2 {
			a, b := (*[2]float64)(points[2*u:]), (*[2]float64)(points[2*front:])
			*a, *b = *b, *a
		} else {
			a, b := points[u*dims:][:dims], points[front*dims:][:dims]
			for d := range a {
				a[d], b[d] = b[d], a[d]
			}
		}
		order[u], order[front] = order[front], order[u]
		front += below
	}
	return lo + int32(front)
}

// cutByDistance halves the units by which of two far-apart ones they favour.
func (x *Index) cutByDistance(lo, hi int32) int32 {
	farthest := func(from int32) int32 {
		best, most := from, 0.0
		for u := lo; u < hi; u++ {
			if d := x.key(from, u); d > most {
				best, most = u, d
			}
		}
		return best
	}
	a := farthest(lo)
	b := farthest(a)
	leanings := make([]Neighbour, 0, hi-lo)
	for u := lo; u < hi; u++ {
		leanings = append(leanings, Neighbour{x.Order[u], x.key(a, u) - x.key(b, u)})
	}
	slices.SortFunc(leanings, func(p, q Neighbour) int {
		return cmp.Or(cmp.Compare(p.Distance, q.Distance), cmp.Compare(p.Unit, q.Unit))
	})
	for i, leaning := range leanings {
		x.Order[int(lo)+i] = leaning.Unit
	}
	return lo + (hi-lo)/2
}

// layNodes appends the subtree of units lo to hi-1, and returns the unused cuts.
func (x *Index) layNodes(cuts []int32, lo, hi int32) []int32 {
	at := len(x.nodes)
	x.nodes = append(x.nodes, node{lo: lo, hi: hi})
	if hi-lo <= leafSize {
		return cuts
	}
	mid := cuts[0]
	cuts = x.layNodes(cuts[1:], lo, mid)
	x.nodes[at].second = int32(len(x.nodes))
	return x.layNodes(cuts, mid, hi)
}

func (x *Index) layBoxes(workers int) {
	x.boxes = make([]float64, len(x.nodes)*2*x.dims)
	parallel.Ranges(workers, len(x.nodes), forkSize, func(_, lo, hi int) {
		for at := int32(lo); at < int32(hi); at++ {
			if leaf := x.nodes[at]; leaf.second == 0 {
				x.enclose(at, x.point(leaf.lo), x.point(leaf.lo))
				for u := leaf.lo + 1; u < leaf.hi; u++ {
					x.extend(at, x.point(u), x.point(u))
				}
			}
		}
	})
	for at := int32(len(x.nodes)) - 1; at >= 0; at-- {
		if second := x.nodes[at].second; second != 0 {
			lower, upper := x.box(at + 1)
			x.enclose(at, lower, upper)
			lower, upper = x.box(second)
			x.extend(at, lower, upper)
		}
	}
}

func (x *Index) enclose(at int32, lower, upper []float64) {
	least, most := x.box(at)
	copy(least, lower)
	copy(most, upper)
}

func (x *Index) extend(at int32, lower, upper []float64) {
	least, most := x.box(at)
	for d := range least {
		least[d], most[d] = min(least[d], lower[d]), max(most[d], upper[d])
	}
}

func (x *Index) layRadii(workers int) {
	x.radii = make([]float64, len(x.nodes))
	parallel.Do(workers, len(x.nodes), func(_, at int) {
		for u := x.nodes[at].lo + 1; u < x.nodes[at].hi; u++ {
			x.radii[at] = max(x.radii[at], x.key(x.nodes[at].lo, u))
		}
	})
}
