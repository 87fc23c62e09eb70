package cover

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// patience is how many searches of a bisection may run out of budget.
	patience = 4
	// precision is the share of the width at which such a bisection ends. It cannot
	// end exactly, and a finer bound would not show in the gap.
	precision = 1.0 / 256
)

// Raise turns a refutation of units at some width into the best lower bound
// that they give, by bisection up to a cost that is known to be feasible. It
// returns the bound and the units that it needs: [Search] refutes those at the
// float just below the bound, within budget, which is what each search may spend.
func Raise(ctx context.Context, w *core.Worker, units []int32, refuted, feasible float64, budget int64) (float64, []int32, error) {
	for i := len(units) - 1; i >= 0 && len(units) > 1; i-- {
		fewer := slices.Delete(slices.Clone(units), i, i+1)
		_, outcome, err := Search(ctx, w, fewer, refuted, budget/int64(len(units)))
		if err != nil {
			return 0, nil, err
		}
		if outcome == Refuted {
			units = fewer
		}
	}
	// Sets that are found have a width that occurs in the data. Trying just below
	// it ends the bisection exactly, with no list of distances.
	justBelow, stop := false, w.Work+2*patience*budget
	for unknown := 0; unknown < patience && w.Work < stop && core.Above(refuted) < feasible; {
		width := math.Max(core.Above(refuted), min(refuted+(feasible-refuted)/2, core.Below(feasible)))
		if justBelow {
			width = core.Below(feasible)
		}
		sets, outcome, err := Search(ctx, w, units, width, budget)
		if err != nil {
			return 0, nil, err
		}
		switch outcome {
		case Refuted:
			refuted = width
		case Found:
			feasible = 0
			for _, set := range sets {
				feasible = max(feasible, w.Diameter(set).Distance)
			}
		case Unknown:
			feasible = width
			unknown++
		}
		justBelow = !justBelow && unknown == 0
		if unknown > 0 && feasible-refuted < feasible*precision {
			break
		}
	}
	return core.Above(refuted), units, nil
}
