package solve

import (
	"fmt"
	"math"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// newIndex indexes the problem's space, and returns the widest that a block may
// be without joining units that must stay apart.
//
// Strata, covariate calipers and infinite distances become geometry: units that they keep apart are
// set further from each other than four times any other distance. No stage of the
// solver then needs to know of them.
func newIndex(p Problem, threads int) (*geometry.Index, float64, error) {
	points, hasPoints := p.Space.(*metric.Points)
	_, isMatrix := p.Space.(*metric.Matrix)
	separates := p.Strata != nil || len(p.CovariateCalipers) > 0 || p.forbids()
	gap, limit := 0.0, core.Unlimited
	if separates || !hasPoints {
		span, err := spanOf(p.Space, isMatrix)
		if err != nil {
			return nil, 0, err
		}
		if separates {
			// The limit only has to lie between the two, with room for rounding.
			gap, limit = 4*span+1, 1.25*span
		}
	}
	var index *geometry.Index
	if hasPoints {
		index = indexPoints(points, p.Strata, gap, threads)
	} else {
		distance := p.Space.Distance
		if separates {
			distance = func(i, j int) float64 {
				if p.Strata != nil && p.Strata[i] != p.Strata[j] {
					return gap
				}
				return min(gap, p.Space.Distance(i, j))
			}
		}
		index = geometry.FromFunc(p.Space.Len(), distance, !isMatrix, threads)
	}
	for _, caliper := range p.CovariateCalipers {
		index.Separate(caliper.Values, check.Widen(caliper.Width), gap)
	}
	return index, limit, nil
}

func (p Problem) forbids() bool {
	matrix, ok := p.Space.(*metric.Matrix)
	return ok && matrix.Forbids()
}

// indexPoints gives strata a coordinate of their own, on which they lie gap apart.
func indexPoints(points *metric.Points, strata []int, gap float64, threads int) *geometry.Index {
	const offTheSphere = 16 // a gap that is beyond four times any chord too
	n, dims := points.Len(), len(points.At(0))
	if strata != nil {
		dims++
	}
	coordinates := make([]float64, n*dims)
	parallel.Ranges(threads, n, parallel.Stretch, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(coordinates[i*dims:], points.At(i))
			if strata != nil {
				coordinates[(i+1)*dims-1] = max(gap, offTheSphere) * float64(strata[i])
			}
		}
	})
	return geometry.FromPoints(coordinates, dims, geometry.Norm(points.Metric()), threads)
}

// spanOf returns a length that no finite distance exceeds.
func spanOf(space metric.Space, allPairs bool) (float64, error) {
	from, most := 1, 0.0
	if allPairs {
		from = space.Len()
	}
	for i := range from {
		for j := i + 1; j < space.Len(); j++ {
			d := space.Distance(i, j)
			if allPairs && math.IsInf(d, 1) {
				continue
			}
			if err := checkDistance(i, j, d); err != nil {
				return 0, err
			}
			most = max(most, d)
		}
	}
	return 2 * most, nil
}

func checkDistance(i, j int, d float64) error {
	if d >= 0 && d <= core.Unlimited/16 {
		return nil
	}
	return fmt.Errorf("the distance between units %d and %d is %v, but must be finite and not negative", i, j, d)
}
