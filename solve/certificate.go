package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// VerifyBound returns nil if the certificate proves that no feasible partition
// costs less than bound. It reads block, the partition that the bound came with,
// only under a caliper, where the bound speaks of the units that were placed.
func VerifyBound(ctx context.Context, problem Problem, block []int, bound float64, c Certificate) error {
	in, err := newInstance(problem, parallel.Workers(0))
	if err != nil {
		return err
	}
	unitOf := in.UnitOf()
	if err := in.checkWitnesses(unitOf, block, bound, c); err != nil || bound == 0 {
		return err
	}
	w, width := in.NewWorker(), core.Below(bound)
	units := core.Renumber(c.Units, unitOf)
	switch c.Kind {
	case Ball, Centres:
		err = checkCrowding(w, units, core.Renumber(c.Shared, unitOf), width)
	case Search:
		err = checkSearch(ctx, w, units, width)
	case Zero:
		err = errors.New("it holds no evidence")
	}
	if failure := framework.Err(in.Oracle); failure != nil {
		return failure
	}
	if err != nil {
		return fmt.Errorf("the certificate does not prove the bound %v: %w", bound, err)
	}
	return nil
}

// checkWitnesses checks the certificate's form, and that its units must be placed.
func (in *instance) checkWitnesses(unitOf []int32, block []int, bound float64, c Certificate) error {
	outside := func(unit int) bool { return unit < 0 || unit >= in.Len() }
	switch {
	case !(bound >= 0 && bound < core.Unlimited):
		return fmt.Errorf("the bound %v is not a distance", bound)
	case !slices.Contains(certificateKinds[:], c.Kind):
		return fmt.Errorf("there is no kind of certificate called %q", c.Kind)
	case slices.ContainsFunc(c.Units, outside) || slices.ContainsFunc(c.Shared, outside):
		return errors.New("the certificate names a unit that the problem does not have")
	case len(slices.Compact(slices.Sorted(slices.Values(c.Units)))) < len(c.Units):
		return errors.New("the certificate names a unit twice")
	}
	if in.caliper > 0 {
		if err := in.checkLength(block); err != nil {
			return err
		}
	}
	for _, unit := range c.Units {
		if !in.Needs(unitOf[unit]) || in.caliper > 0 && block[unit] == Unassigned {
			return errors.New("the certificate rests on a unit that need not be placed")
		}
	}
	return nil
}

// checkCrowding checks Rado's condition. Centres more than width apart need a
// block each, inside their balls. Those blocks hold disjoint bases, whose units
// are either shared or independent in what is left of a ball. One centre and
// nothing shared is a ball that does not span.
func checkCrowding(w *core.Worker, centres, shared []int32, width float64) error {
	isCentre, isShared := make([]bool, w.Len()), make([]bool, w.Len())
	for _, u := range centres {
		isCentre[u] = true
	}
	for _, u := range shared {
		isShared[u] = true
	}
	var balls core.Lists
	for _, centre := range centres {
		for _, n := range w.Within(centre, width) {
			if isCentre[n.Unit] && n.Unit != centre {
				return errors.New("two of its centres are near enough to share a block")
			}
			balls.Units = append(balls.Units, n.Unit)
		}
		balls.End()
	}
	supply := len(shared)
	for _, rank := range ranksWithout(w, &balls, isShared) {
		supply += rank
	}
	if demand := len(centres) * w.Rank; supply >= demand {
		return fmt.Errorf("the balls of its units can supply %d of the %d units that their blocks need", supply, demand)
	}
	return nil
}

func checkSearch(ctx context.Context, w *core.Worker, units []int32, width float64) error {
	const margin = 16 // for a search that a later release orders otherwise
	_, outcome, err := cover.Search(ctx, w, units, width, margin*searchBudget)
	switch {
	case err != nil || outcome == cover.Refuted:
		return err
	case outcome == cover.Found:
		return errors.New("its units can all have narrower blocks")
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return errors.New("its search does not end in many times the work that a solve may spend")
}
