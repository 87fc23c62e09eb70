package summary

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/mbgm/mbgm-matroid/solve"
)

// matrixRounding is the share by which a matrix that is written to six digits may
// break the triangle inequality, and so the guarantee.
const matrixRounding = 1e-4

func near(a, b float64) bool { return math.Abs(a-b) <= solve.Tolerance*max(a, b) }

// HasUncheckedLoss reports whether the summary has a loss that [Summary.Check] does not test.
func (s *Summary) HasUncheckedLoss() bool {
	return s.Loss != nil && s.Prefer != "tight" && s.Prefer != "compact"
}

// Check tests every claim of the summary, but for some losses, against
// measured, which is what [solve.Verify] found for the problem. It returns the
// summary's certificate in units. Errors continue a sentence that starts with
// the file's name.
func (s *Summary) Check(ctx context.Context, p solve.Problem, measured *solve.Result, numbering Numbering) (solve.Certificate, error) {
	certificate := solve.Certificate{Kind: s.Certificate.Kind}
	err := cmp.Or(s.checkFigures(New(measured, numbering)), s.checkCount(p, measured), s.checkBorders(p, measured.Block))
	if err != nil {
		return certificate, err
	}
	if certificate.Units, err = numbering.unitsOf(s.Certificate.Rows, len(measured.Block)); err != nil {
		return certificate, err
	}
	if certificate.Shared, err = numbering.unitsOf(s.Certificate.Shared, len(measured.Block)); err != nil {
		return certificate, err
	}
	switch err := solve.VerifyBound(ctx, p, measured.Block, s.LowerBound, certificate); {
	case errors.Is(err, solve.ErrUnfinished):
		return certificate, fmt.Errorf("has true figures, but its lower bound was neither proven nor refuted: %w", err)
	case err != nil:
		return certificate, fmt.Errorf("has an unproven lower bound: %w", err)
	}
	return certificate, nil
}

func (s *Summary) checkFigures(actual *Summary) error {
	for _, figure := range []struct {
		name            string
		claimed, actual any
		agrees          bool
	}{
		{"units", s.Units, actual.Units, s.Units == actual.Units},
		{"dropped", s.Dropped, actual.Dropped, s.Dropped == actual.Dropped},
		{"unassigned", s.Unassigned, actual.Unassigned, s.Unassigned == actual.Unassigned},
		{"blocks", s.Blocks, actual.Blocks, s.Blocks == actual.Blocks},
		{"cost", s.Cost, actual.Cost, near(s.Cost, actual.Cost)},
		{"mean_diameter", s.MeanDiameter, actual.MeanDiameter, near(s.MeanDiameter, actual.MeanDiameter)},
	} {
		if !figure.agrees {
			return fmt.Errorf("says %q is %v, but the blocks give %v", figure.name, figure.claimed, figure.actual)
		}
	}
	switch {
	case s.LowerBound < 0 || s.LowerBound > s.Cost*(1+solve.Tolerance):
		return fmt.Errorf(`says "lower_bound" is %v, which is not between 0 and the cost %v`, s.LowerBound, s.Cost)
	case s.Optimal && !near(s.Cost, s.LowerBound), !s.Optimal && s.Cost == s.LowerBound && s.Blocks > 0:
		return fmt.Errorf(`says "optimal" is %v, but the cost is %v and the lower bound %v`, s.Optimal, s.Cost, s.LowerBound)
	case s.Guaranteed && s.Cost > 2*s.LowerBound*(1+matrixRounding):
		return fmt.Errorf(`says "guaranteed" is true, but the cost %v is over twice the lower bound %v`, s.Cost, s.LowerBound)
	case s.Guarantee != nil && s.Cost > float64(*s.Guarantee)*s.LowerBound*(1+matrixRounding):
		return fmt.Errorf(`says "guarantee" is %d, but the cost %v is over that many times the lower bound %v`, *s.Guarantee, s.Cost, s.LowerBound)
	case s.Loss != nil && s.Prefer == "tight" && !near(*s.Loss, s.MeanDiameter):
		return fmt.Errorf(`says "loss" is %v, but under "tight" that is the mean diameter, %v`, *s.Loss, s.MeanDiameter)
	}
	return nil
}

// unitsOf turns rows from 1 into units, of which there are n.
func (numbering Numbering) unitsOf(rows []int, n int) (units []int, err error) {
	for _, row := range rows {
		unit := sort.Search(n, func(unit int) bool { return numbering.Row(unit)+1 >= row })
		if unit == n || numbering.Row(unit)+1 != row {
			return nil, fmt.Errorf("has a certificate that names row %d, which is no unit of the table", row)
		}
		units = append(units, unit)
	}
	return units, nil
}
