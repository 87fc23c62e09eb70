package solve

import (
	"cmp"
	"slices"
	"sort"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/space"
)

// checkFeasible returns an error that matches [framework.ErrInfeasible] if some
// required unit can have no block, however wide. Without a ceiling, a partition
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
	if err == nil && !in.AlwaysConnected() {
		err = in.checkComponents(w)
	}
	if failure := in.Err(); failure != nil {
		return failure
	}
	return err
}

func (in *instance) checkWhole(w *core.Worker) error {
	if in.Full(in.Rank - 1) {
		most := sort.Search(in.Rank, in.Full)
		return framework.Infeasiblef("a block needs at least %d units, but may have at most %d", in.Rank, most)
	}
	if in.Oracle == nil && !w.Enough(in.UnitOf()) {
		return framework.Infeasiblef("all %d units together do not meet the rule", in.Len())
	}
	return nil
}

// checkStrata excuses the hopeless strata if a caliper lets units be left out, and any other
// is left.
func (in *instance) checkStrata(w *core.Worker) error {
	strata, short := space.Strata(in.Instance, in.strata), new(StrataError)
	rest := make([]bool, in.Len()) // the required units of the other strata
	for i := range strata.Len() {
		units := strata.At(i)
		if !slices.ContainsFunc(units, in.Needs) || w.Enough(units) {
			for _, u := range units {
				rest[u] = in.Needs(u)
			}
		} else {
			short.Strata = append(short.Strata, in.strata[in.Order[units[0]]])
			if in.Oracle != nil {
				short.Ranks, short.Need = append(short.Ranks, len(w.Useful(nil, units))), in.Rank
			}
		}
	}
	if short.Strata == nil {
		return nil
	}
	if in.caliper > 0 && slices.Contains(rest, true) {
		in.Required, in.excused = rest, short.Strata
		return nil
	}
	return short
}

func (in *instance) checkComponents(w *core.Worker) error {
	var short [][]int
	for units := range in.RequiredComponents() {
		if !w.Enough(units) {
			short = append(short, slices.Sorted(slices.Values(in.Elements(nil, units))))
		}
	}
	if short == nil {
		return nil
	}
	slices.SortFunc(short, func(a, b []int) int { return a[0] - b[0] })
	return &ComponentsError{short}
}

func (in *instance) checkMisfits(ceiling framework.Ceiling) error {
	const unitsPerTask = 64 // few, so that a plugin gets many questions at once
	misfit := make([]bool, in.Len())
	for part, c := range framework.CeilingsOf(ceiling) {
		parallel.Ranges(in.Askers, in.Len(), unitsPerTask, func(_, lo, hi int) {
			alone := make([]int, 1)
			for u := lo; u < hi; u++ {
				alone[0] = int(in.Order[u])
				misfit[alone[0]] = in.Needs(int32(u)) && !c.Fits(alone)
			}
		})
		err := &MisfitError{Part: part}
		for unit, is := range misfit {
			if is {
				err.Units = append(err.Units, unit)
			}
		}
		if err.Units != nil {
			return cmp.Or(framework.CeilingErr(c), error(err))
		}
	}
	return nil
}
