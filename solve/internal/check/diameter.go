package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
)

// A Pair is two units and their distance.
type Pair struct {
	A, B     int
	Distance float64
}

// try replaces p by u and v if they are farther apart. What is no distance
// counts as infinite, so that it is kept and reported.
func (p *Pair) try(space metric.Space, u, v int) {
	d := space.Distance(u, v)
	if !(d >= 0) {
		d = math.Inf(1)
	}
	if d > p.Distance {
		*p = Pair{u, v, d}
	}
}

func farthest(space metric.Space, u int, units []int) Pair {
	best := Pair{u, u, 0}
	for _, v := range units {
		best.try(space, u, v)
	}
	return best
}

// Diameters returns a farthest pair of each block.
func (c *Checker) Diameters(part *Partition) ([]Pair, error) {
	const tasks = 256 // enough to keep the threads level
	pairs := make([]Pair, part.members.Len())
	parallel.Ranges(c.threads, len(pairs), 1+len(pairs)/tasks, func(_, lo, hi int) {
		for b := lo; b < hi; b++ {
			pairs[b] = diameter(c.Space, part.members.At(b))
		}
	})
	for _, p := range pairs {
		if math.IsInf(p.Distance, 1) && !forbids(c.Space) {
			return nil, fmt.Errorf("the distance between units %d and %d is %v, but must be finite and not negative",
				p.A, p.B, c.Space.Distance(p.A, p.B))
		}
	}
	return pairs, nil
}

// forbids reports whether the space keeps some pairs apart by an infinite distance.
func forbids(space metric.Space) bool {
	matrix, ok := space.(*metric.Matrix)
	return ok && matrix.Forbids()
}

// diameter is exact. In a large block it first finds a far pair, and then looks
// for a farther one among the units that are far enough from the middle.
func diameter(space metric.Space, units []int) Pair {
	const allPairsUpTo = 64
	best := Pair{units[0], units[0], 0}
	if len(units) <= allPairsUpTo || !obeysTriangle(space) {
		for i, u := range units {
			for _, v := range units[i+1:] {
				best.try(space, u, v)
			}
		}
		return best
	}
	centre, _, _ := middle(space, units)
	outermost := farthest(space, centre, units)
	best = farthest(space, farthest(space, outermost.B, units).B, units)
	if points, ok := space.(*metric.Points); ok && points.Metric() != metric.Haversine {
		farthestInBoxes(points, units, &best)
		return best
	}
	rim := slices.DeleteFunc(slices.Clone(units), func(u int) bool {
		return (space.Distance(centre, u)+outermost.Distance)*roomy <= best.Distance
	})
	if len(rim) > 0 {
		t := newTree(space, rim)
		for _, u := range rim {
			t.beyond(space, u, &best)
		}
	}
	return best
}
