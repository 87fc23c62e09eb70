package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
)

// ErrUnfinished matches the error of [VerifyBound] when it ran out of work, and
// so neither confirmed the certificate nor refuted it.
var ErrUnfinished = check.ErrUnfinished

// The work that the check of a certificate may take, in steps of about one
// distance each.
const (
	// verifyWork is 32 times what a solve may spend on one search, since the
	// checker's own search is plainer and takes its cases in another order.
	verifyWork        = 1 << 33
	verifyWorkPerUnit = 1 << 14
	// recheckWork is a few hundredths of a second, and one pass over the units.
	recheckWork        = 1 << 22
	recheckWorkPerUnit = 8
)

// VerifyBound returns nil if the certificate proves that no feasible partition
// costs less than bound, within [Tolerance]. It reads block, the partition that
// the bound came with, only under a caliper of either kind, where the bound
// speaks of the units that were placed, and under MostBlocks, where it speaks of their number.
func VerifyBound(ctx context.Context, problem Problem, block []int, bound float64, c Certificate) error {
	if err := problem.validate(); err != nil {
		return err
	}
	problem, err := problem.simplified()
	if err != nil {
		return err
	}
	checker := check.New(problem.stated(), parallel.Workers(0), false)
	err = checker.Bound(ctx, block, bound, c.stated(), verifyWork+verifyWorkPerUnit*int64(problem.Space.Len()))
	return cmp.Or(checker.Err(), err)
}

func (c Certificate) stated() check.Certificate {
	return check.Certificate{Kind: string(c.Kind), Units: c.Units, Shared: c.Shared}
}

// recheck is the last look that [Solve] takes at its result. It checks the blocks
// in all but their diameters, even if ctx has ended, and the bound for as long as
// that is cheap. What the solver built on a constraint's answers can fail here
// only if those answers contradict each other.
func (s *solver) recheck(result *Result) error {
	ctx := s.ctx
	part, err := check.NewPartition(result.Block)
	if err != nil {
		return err
	}
	checker := check.New(s.problem.stated(), s.Threads, true)
	fault := checker.Blocks(part, nil)
	if fault == nil && len(s.problem.parts()) < len(s.given.parts()) {
		fault = check.New(s.given.stated(), s.Threads, true).Blocks(part, nil)
	}
	if s.problem.MostBlocks {
		result.MostBlocks = check.New(s.given.stated(), s.Threads, true).MostBlocks()
	}
	if fault != nil {
		err = partitionError(fault)
	} else {
		work := recheckWork + recheckWorkPerUnit*int64(len(result.Block))
		err = checker.Bound(ctx, result.Block, result.LowerBound, result.Certificate.stated(), work)
	}
	if failure := checker.Err(); failure != nil {
		return failure
	}
	if err == nil || errors.Is(err, ErrUnfinished) || errors.Is(err, ctx.Err()) {
		return nil
	}
	broken := s.suspect()
	if fault != nil && fault.Kind == check.DoesNotFit {
		broken = framework.ErrNotCeiling
	}
	return fmt.Errorf("%w: on a second look, %s", broken, err.Error())
}

// suspect returns the error for the weakest promise that a contradiction could break.
func (s *solver) suspect() error {
	remote := max(framework.InFlight(s.problem.Oracle), framework.RuleInFlight(s.problem.Rule)) > 0
	asked := func(c framework.Ceiling) bool { // beside a plugin's floor, only a plugin's ceiling is suspect
		_, counted := framework.BinsOf(c)
		return !counted && (!remote || framework.CeilingInFlight(c) > 0)
	}
	isRule := func(r framework.Rule) bool { _, isMatroid := framework.MatroidOf(r); return !isMatroid }
	switch {
	case slices.ContainsFunc(framework.CeilingsOf(s.problem.Ceiling), asked):
		return framework.ErrNotCeiling
	case slices.ContainsFunc(s.problem.parts(), isRule):
		return framework.ErrNotRule
	}
	return ErrNotMatroid
}
