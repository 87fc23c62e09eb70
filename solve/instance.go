package solve

import (
	"maps"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// An instance is a checked and indexed [Problem].
type instance struct {
	*core.Instance
	strata []int
	// caliper is the width beyond which units are left out, or 0 if none may be.
	caliper float64
	// factor is the promised cost over the bound, or 0 for no promise.
	factor int
}

func newInstance(p Problem, threads int) (*instance, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	index, limit, err := newIndex(p, threads)
	if err != nil {
		return nil, err
	}
	in := &instance{Instance: core.NewInstance(index, threads), strata: p.Strata, caliper: check.Widen(p.Caliper)}
	in.Limit = limit
	if err := in.Constrain(p.parts(), p.MinSize); err != nil {
		return nil, err
	}
	if p.MaxSize > 0 && p.MaxSize < in.Len() {
		in.MaxSize = p.MaxSize
	}
	if p.Adjacency != nil {
		in.Connect(p.Adjacency, func(a, b int) bool { return p.Strata == nil || p.Strata[a] == p.Strata[b] })
	}
	if p.Required != nil {
		in.Required = make([]bool, index.Len())
		for u, unit := range index.Order {
			in.Required[u] = p.Required[unit]
		}
	}
	switch {
	case len(p.CovariateCalipers) > 0:
		if in.caliper == 0 {
			in.caliper = core.Unlimited // the limit keeps their units apart
		}
	case in.Monotone() && in.Oracle != nil:
		in.factor = matroidFactor
	case in.Monotone():
		in.factor = ruleFactor
	}
	return in, nil
}

// The promised cost over the bound.
const (
	matroidFactor = 2
	ruleFactor    = 4
)

// checkFeasible returns an error that matches [framework.ErrInfeasible] if some
// required unit can have no block, however wide. Without a largest size, a partition
// exists otherwise.
func (in *instance) checkFeasible() error {
	if in.Rank == 0 {
		return nil
	}
	w := in.NewWorker()
	err := in.checkWhole(w)
	if err == nil && in.strata != nil {
		err = in.checkStrata(w)
	}
	if err == nil && in.Graph != nil {
		err = in.checkComponents(w)
	}
	if failure := in.Err(); failure != nil {
		return failure
	}
	return err
}

func (in *instance) checkWhole(w *core.Worker) error {
	if in.Rank > in.MaxSize {
		return framework.Infeasiblef("a block needs at least %d units, but may have at most %d", in.Rank, in.MaxSize)
	}
	if in.Oracle == nil && !w.Enough(in.UnitOf()) {
		return framework.Infeasiblef("all %d units together do not meet the rule", in.Len())
	}
	return nil
}

func (in *instance) checkStrata(w *core.Worker) error {
	members := map[int][]int32{}
	for u, unit := range in.Order {
		members[in.strata[unit]] = append(members[in.strata[unit]], int32(u))
	}
	short := new(StrataError)
	for _, stratum := range slices.Sorted(maps.Keys(members)) {
		if units := members[stratum]; slices.ContainsFunc(units, in.Needs) && !w.Enough(units) {
			short.Strata = append(short.Strata, stratum)
			if in.Oracle != nil {
				short.Ranks, short.Need = append(short.Ranks, len(w.Useful(nil, units))), in.Rank
			}
		}
	}
	if short.Strata == nil {
		return nil
	}
	return short
}

func (in *instance) checkComponents(w *core.Worker) error {
	var short [][]int
	components := in.Graph.Components()
	for i := range components.Len() {
		if units := components.At(i); slices.ContainsFunc(units, in.Needs) && !w.Enough(units) {
			short = append(short, slices.Sorted(slices.Values(in.Elements(nil, units))))
		}
	}
	if short == nil {
		return nil
	}
	slices.SortFunc(short, func(a, b []int) int { return a[0] - b[0] })
	return &ComponentsError{short}
}
