package solve

import (
	"errors"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// firstPartition seeds blocks. Under a caliper it also settles which units are
// placed, and from then on just those are required.
func (s *solver) firstPartition() (*refine.Refiner, error) {
	s.report("seeding", 0)
	if s.MaxSize == 2 {
		return s.pair()
	}
	r, err := s.placeEveryone()
	if s.caliper == 0 || err != nil && !errors.Is(err, ErrNotFound) && !errors.Is(err, framework.ErrInfeasible) {
		return r, err
	}
	if s.Limit = min(s.Limit, s.caliper); err == nil {
		if r.RaiseByRadii(s.ctx, s.effort.radii); r.Bound.Value <= s.Limit && r.Part.Cost() > s.Limit {
			if err := r.Narrow(s.ctx, s.effort.narrow); err != nil {
				return nil, err
			}
		}
		if r.Part.Cost() <= s.Limit {
			return r, nil
		}
	}
	if r, _, err = s.seed(); err != nil {
		return nil, err
	}
	s.requirePlaced()
	return r, nil
}

// requirePlaced releases the required units that have no block.
func (s *solver) requirePlaced() {
	required := make([]bool, s.Len())
	for u, head := range s.part.Head {
		required[u] = head != core.None && s.Needs(int32(u))
	}
	s.Required = required
}

// placeEveryone gives every required unit a block, however wide.
func (s *solver) placeEveryone() (*refine.Refiner, error) {
	start := s.seed
	if s.MaxSize != core.Uncapped {
		start = s.seedCapped
	}
	r, outcome, err := start()
	if err == nil && outcome == cover.Unknown && s.factor == 0 && s.caliper == 0 {
		// There is no safety net, so these two each get the work of a narrowing.
		if s.Graph != nil {
			r.PushLeftovers(s.ctx, s.effort.narrow)
		}
		outcome, err = r.PlaceAll(s.ctx, s.effort.narrow/2, s.effort.narrow)
	}
	switch {
	case err != nil || outcome == cover.Found:
		return r, err
	case s.factor > 0: // the guaranteed algorithms cannot fail to place a unit
		s.part = nil
		err = s.runGuaranteed()
		r.Part = s.part
		return r, err
	case outcome == cover.Refuted:
		return nil, framework.Infeasiblef("an exhaustive search shows that no blocks of at most %d units can hold every unit", s.MaxSize)
	}
	return nil, ErrNotFound
}

// seed places as many units as it can within the limit. The outcome is that of
// [refine.Refiner.PlaceAll].
func (s *solver) seed() (*refine.Refiner, cover.Outcome, error) {
	part, err := seed.Build(s.ctx, s.Instance)
	if err != nil {
		return nil, cover.Unknown, err
	}
	return s.place(part)
}

// place adopts part, and looks for a block for each required unit that has none.
func (s *solver) place(part *core.Partition) (*refine.Refiner, cover.Outcome, error) {
	// In all, a few dozen units get the full work, and many get a greedy try.
	const thorough, perUnit = 64, 256
	r := s.adopt(part)
	outcome, err := r.PlaceAll(s.ctx, s.effort.place, thorough*s.effort.place+perUnit*int64(s.Len()))
	if err == nil && s.Required != nil {
		r.Shed()
	}
	return r, outcome, err
}

// adopt starts the solve over from part, with a bound of zero.
func (s *solver) adopt(part *core.Partition) *refine.Refiner {
	r := refine.New(s.Instance, part)
	s.part, s.bound = part, &r.Bound
	return r
}
