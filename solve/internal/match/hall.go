package match

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// raiseBySample solves a thinned copy of the problem, and tries the region that sets
// its bound. Where centres crowd a large region, that comes close to the last
// threshold at once, and spares the phases at all the lower ones.
func (s *stars) raiseBySample(ctx context.Context, centres []int32, k int) {
	const thinning, fewest = 8, 2048 // below so many centres, every phase is quick
	if len(centres) < fewest {
		return
	}
	thin := func(units []int32) (sample []int32) {
		for i := 0; i < len(units); i += thinning {
			sample = append(sample, units[i])
		}
		return sample
	}
	g, others := s.Graph, thin(s.right.Units)
	g.Budget /= thinning
	_, proof, err := Stars(ctx, g, thin(centres), others, k)
	if err == nil && s.raiseByRegion(others, proof) {
		s.raiseByRegion(slices.Clone(s.right.Units), s.proof)
	}
}

// raiseByRegion tries Hall's condition on the centres that, within the bound of a
// proof, reach none of others but its shared ones. It reports whether that raised the
// threshold, and overwrites others.
func (s *stars) raiseByRegion(others []int32, proof Proof) bool {
	shared := slices.Sorted(slices.Values(proof.Shared))
	outside := slices.DeleteFunc(others, func(v int32) bool {
		_, found := slices.BinarySearch(shared, v)
		return found
	})
	region := s.lonely(s.NewPool(outside), math.Nextafter(proof.Bound, 0))
	s.others = s.right.DrainAll(s.others[:0], &s.query, s.unitsOf(region), s.length)
	crowded := len(region) > len(s.others)
	if crowded {
		s.raise(region)
	}
	s.right.SetAll(s.others, labelAll(0))
	return crowded
}

// lonely returns the centres that have no entry of pool within radius.
func (s *stars) lonely(pool *geometry.Pool, radius float64) []int32 {
	var work atomic.Int64
	centres := upTo(len(s.partner))
	parallel.Ranges(s.Threads, len(centres), checkEvery, func(_, lo, hi int) {
		query := geometry.Query{Patience: 1}
		for centre := lo; centre < hi; centre++ {
			if entry, _ := pool.Nearest(&query, s.left.Units[centre], radius); entry != none {
				centres[centre] = none
			}
		}
		work.Add(query.Work)
	})
	s.query.Work += work.Load()
	return slices.DeleteFunc(centres, func(centre int32) bool { return centre == none })
}

// raise takes centres that outnumber their neighbours, s.others, and raises the
// threshold to the least length at which they do not. It adds to s.others what it
// takes from the right pool.
func (s *stars) raise(centres []int32) {
	slices.Sort(centres)
	known, short := len(s.others), len(centres)-len(s.others)
	units := s.unitsOf(centres)
	radius := s.gather(units, len(centres))
	if len(s.others) < len(centres) {
		s.length = s.Limit
		return
	}
	s.left.SetAll(centres, labelAll(0))
	beyond := make([]geometry.Neighbour, 0, len(s.others)-known)
	for _, entry := range s.others[known:] {
		v := s.right.Units[entry]
		if centre, distance := s.nearest(s.left, v, radius); centre != none {
			beyond = append(beyond, geometry.Neighbour{Unit: v, Distance: distance})
		}
		if len(beyond) == 2*short { // only the nearest matter, so the rest need not look far
			geometry.SortNeighbours(beyond)
			beyond, radius = beyond[:short], beyond[short-1].Distance
		}
	}
	s.left.SetAll(centres, labelAll(geometry.Absent))
	geometry.SortNeighbours(beyond)
	s.length = beyond[short-1].Distance
	s.proof = Proof{Bound: s.length, Units: append(s.proof.Units[:0], units...), Shared: s.proof.Shared[:0]}
	for _, entry := range s.others[:known] {
		s.proof.Shared = append(s.proof.Shared, s.right.Units[entry])
	}
	for _, n := range beyond {
		if n.Distance < s.length {
			s.proof.Shared = append(s.proof.Shared, n.Unit)
		}
	}
}

// gather takes the neighbours of units, at a radius that grows up to the limit,
// until s.others holds as many as are wanted. It returns the last radius.
func (s *stars) gather(units []int32, wanted int) float64 {
	const firstStep, growth, steps = 1.0 / 256, 4, 12
	step := s.length * firstStep
	if step == 0 {
		_, distance := s.right.Nearest(&s.query, units[0], s.Limit)
		step = distance * firstStep
	}
	radius := s.length
	for i := 0; len(s.others) < wanted && radius < s.Limit; i++ {
		radius = min(s.Limit, s.length+step)
		if i == steps {
			radius = s.Limit
		}
		s.others = s.right.DrainAll(s.others, &s.query, units, radius)
		step *= growth
	}
	return radius
}
