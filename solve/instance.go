package solve

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// An instance is a checked and indexed [Problem].
type instance struct {
	*core.Instance
	// base is the problem's own oracle, before it is elongated to the least size.
	base     framework.Oracle
	baseRank int
	strata   []int
	caliper  float64
}

func newInstance(p Problem, threads int) (*instance, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	in := &instance{base: p.Oracle, strata: p.Strata, caliper: p.Caliper}
	if in.base == nil {
		in.base = rankZero(p.Space.Len())
	}
	in.baseRank = rankOf(in.base)
	oracle, rank := in.base, max(in.baseRank, p.MinSize)
	err := framework.Err(in.base)
	if err == nil && rank > in.baseRank {
		oracle, err = framework.Elongate(in.base, rank)
	}
	if err != nil {
		return nil, err
	}
	index, limit, err := newIndex(p, threads)
	if err != nil {
		return nil, err
	}
	in.Instance = core.NewInstance(index, oracle, rank, threads)
	in.Limit = limit
	if p.Required != nil {
		in.Required = make([]bool, index.Len())
		for u, unit := range index.Order {
			in.Required[u] = p.Required[unit]
		}
	}
	return in, nil
}

func (p Problem) validate() error {
	if p.Space == nil || p.Space.Len() == 0 {
		return errors.New("the problem has no units: give it a Space")
	}
	n := p.Space.Len()
	switch {
	case n > math.MaxInt32:
		return fmt.Errorf("the problem has %d units, but at most %d fit: solve its strata apart", n, math.MaxInt32)
	case p.Oracle != nil && p.Oracle.Len() != n:
		return fmt.Errorf("the oracle has %d elements, but the space has %d units", p.Oracle.Len(), n)
	case p.MinSize < 0:
		return fmt.Errorf("the least block size is %d, but cannot be negative", p.MinSize)
	case p.Strata != nil && len(p.Strata) != n:
		return fmt.Errorf("there are %d strata for %d units: give each unit one", len(p.Strata), n)
	case slices.ContainsFunc(p.Strata, func(s int) bool { return s < 0 || s > math.MaxInt32 }):
		return errors.New("a stratum is out of range: count strata from 0")
	case p.Required != nil && len(p.Required) != n:
		return fmt.Errorf("there are %d required marks for %d units: give each unit one", len(p.Required), n)
	case p.Required != nil && !slices.Contains(p.Required, true):
		return errors.New("no unit is required, so there is nothing to place")
	case !(p.Caliper >= 0):
		return fmt.Errorf("the caliper is %v, but must be positive, or 0 for none", p.Caliper)
	}
	return nil
}

func rankOf(o framework.Oracle) int {
	quotas, ok := framework.QuotasOf(o)
	if !ok {
		return framework.Rank(o)
	}
	rank := quotas.Free
	for _, need := range quotas.Need {
		rank += need
	}
	return rank
}

// rankZero is the matroid that asks for nothing.
type rankZero int

func (n rankZero) Len() int                 { return int(n) }
func (rankZero) Independent(set []int) bool { return len(set) == 0 }

func (n rankZero) Quotas() (framework.Quotas, bool) {
	return framework.Quotas{Class: make([]int, n), Need: []int{0}}, true
}

// newIndex indexes the problem's space, and returns the widest that a block may
// be within one stratum.
//
// Strata become geometry: they are set further apart than four times any
// distance within one. No answer within twice the optimum can then cross them,
// and no stage of the solver needs to know of them.
func newIndex(p Problem, threads int) (*geometry.Index, float64, error) {
	n := p.Space.Len()
	points, hasPoints := p.Space.(*metric.Points)
	_, isMatrix := p.Space.(*metric.Matrix)
	gap, limit := 0.0, core.Unlimited
	if p.Strata != nil || !hasPoints {
		span, err := spanOf(p.Space, isMatrix)
		if err != nil {
			return nil, 0, err
		}
		if p.Strata != nil {
			gap, limit = 4*span+1, 1.25*span
		}
	}
	if !hasPoints {
		distance := p.Space.Distance
		if p.Strata != nil {
			distance = func(i, j int) float64 {
				if p.Strata[i] != p.Strata[j] {
					return gap
				}
				return p.Space.Distance(i, j)
			}
		}
		return geometry.FromFunc(n, distance, !isMatrix, threads), limit, nil
	}
	dims := len(points.At(0))
	if p.Strata != nil {
		dims++
		gap = max(gap, 16) // also beyond any chord of the unit sphere
	}
	coordinates := make([]float64, n*dims)
	parallel.Ranges(threads, n, 1<<16, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			copy(coordinates[i*dims:], points.At(i))
			if p.Strata != nil {
				coordinates[(i+1)*dims-1] = gap * float64(p.Strata[i])
			}
		}
	})
	return geometry.FromPoints(coordinates, dims, geometry.Norm(points.Metric()), threads), limit, nil
}

// spanOf returns a length that no distance exceeds.
func spanOf(space metric.Space, allPairs bool) (float64, error) {
	from, most := 1, 0.0
	if allPairs {
		from = space.Len()
	}
	for i := range from {
		for j := i + 1; j < space.Len(); j++ {
			d := space.Distance(i, j)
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

// checkStrata returns a [StrataError] if a stratum with a required unit cannot
// hold a block.
func (in *instance) checkStrata() error {
	if in.strata == nil {
		return nil
	}
	members := map[int][]int32{}
	for u, unit := range in.Order {
		members[in.strata[unit]] = append(members[in.strata[unit]], int32(u))
	}
	short, w := &StrataError{Need: in.Rank}, in.NewWorker()
	for _, stratum := range slices.Sorted(maps.Keys(members)) {
		units := members[stratum]
		if rank := len(w.Basis(nil, units)); rank < in.Rank && slices.ContainsFunc(units, in.Needs) {
			short.Strata, short.Ranks = append(short.Strata, stratum), append(short.Ranks, rank)
		}
	}
	if err := framework.Err(in.Oracle); err != nil || short.Strata == nil {
		return err
	}
	return short
}
