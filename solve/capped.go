package solve

import (
	"cmp"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/capped"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// A SizeError says that [Problem.MaxSize] leaves some required units with no block.
// It matches [framework.ErrInfeasible].
type SizeError struct {
	Stratum int // the first that has no partition, or -1 if there are no strata
	Over    int // how many of its units are left over, at least
	// MaxSize is the least largest size that could do, or 0 if that is not known. Under
	// class quotas and a least size alone, it does.
	MaxSize int
	// Reason says what runs out, how many units are over and what would work.
	Reason string
}

func (e *SizeError) Error() string {
	if e.Stratum < 0 {
		return e.Reason
	}
	return fmt.Sprintf("in stratum %d, %s", e.Stratum, e.Reason)
}

// Is reports whether target is [framework.ErrInfeasible].
func (e *SizeError) Is(target error) bool { return target == framework.ErrInfeasible }

func sizeError(short *capped.Shortage) error {
	if short == nil {
		return nil
	}
	return &SizeError{Stratum: short.Stratum, Over: short.Over, MaxSize: short.MaxSize, Reason: short.Reason}
}

func (s *solver) cappedProblem() *capped.Problem {
	return capped.New(s.Instance, s.problem.parts(), s.strata)
}

// matchingWork is the steps after which a matching gives up on being exact. Every
// method gets it, since there is no first answer sooner.
func (s *solver) matchingWork() int64 {
	const allowance, perUnit = 4e8, 400
	return int64(min(mostWork, (allowance+perUnit*float64(s.Len()))*max(1, s.options.Effort)))
}

// pair is the first partition where blocks have at most two units. It is optimal, and
// under a caliper it places as many units as can be.
func (s *solver) pair() (*refine.Refiner, error) {
	p := s.cappedProblem()
	if s.caliper > 0 {
		s.Limit = min(s.Limit, s.caliper)
	} else if err := sizeError(p.Count()); err != nil {
		return nil, err
	}
	m, err := p.Match(s.ctx, s.matchingWork())
	switch {
	case err != nil:
		return nil, err
	case m.Short != nil && s.caliper == 0:
		return nil, sizeError(m.Short)
	}
	r := s.adopt(m.Part)
	if r.Bound = m.Bound; m.Short != nil {
		s.requirePlaced()
	}
	return r, nil
}

// seedCapped is [solver.seed] under a largest size, where greed may leave units over.
func (s *solver) seedCapped() (*refine.Refiner, cover.Outcome, error) {
	p := s.cappedProblem()
	if err := sizeError(p.Count()); err != nil {
		return nil, cover.Refuted, err
	}
	if s.Graph != nil {
		return s.seed()
	}
	if p.IsStars() {
		m, err := p.Match(s.ctx, s.matchingWork())
		if err != nil || m.Short != nil {
			return nil, cover.Unknown, cmp.Or(err, sizeError(m.Short))
		}
		r, outcome, err := s.place(m.Part)
		r.Bound.Raise(m.Bound)
		return r, outcome, err
	}
	part, err := seed.Build(s.ctx, s.Instance)
	if err != nil {
		return nil, cover.Unknown, err
	}
	short, err := p.Complete(s.ctx, part, s.effort.narrow/4)
	if err != nil || short != nil {
		return nil, cover.Unknown, cmp.Or(err, sizeError(short))
	}
	if p.Binds(part) {
		if halved := p.Split(s.ctx); halved != nil && (halved.Cost() < part.Cost() || !p.PlacesAll(part)) {
			part = halved
		}
	}
	return s.place(part)
}

// exchange raises the bound by remainders and passes units along chains of full
// blocks, if there are many such blocks.
func (s *solver) exchange(r *refine.Refiner) {
	if s.MaxSize == core.Uncapped || s.effort.tighten/2 < worthwhile {
		return
	}
	if p := s.cappedProblem(); p.Binds(r.Part) {
		p.RaiseByRemainders(s.ctx, r.Part, &r.Bound, s.effort.radii/4)
		const twoRounds = 300 // steps a unit; a single round may offer the wrong members
		p.Exchange(s.ctx, r.Part, r.Bound.Value, max(twoRounds, s.effort.tighten/2))
		s.note("exchanging")
	}
}
