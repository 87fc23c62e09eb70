package solve

import (
	"cmp"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
	"github.com/mbgm/mbgm-matroid/solve/internal/narrow"
	"github.com/mbgm/mbgm-matroid/solve/internal/optional"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// The stages that find a first partition.

func (s *solver) hasNoBlocks() bool { return s.Part == nil }
func (s *solver) mustPlaceAll() bool {
	return !s.leavesOut && (s.Bounded() || s.forbids || s.hasCount())
}
func (s *solver) hasLeftovers() bool { return !s.PlacesAll(s.Part) }

// isUnfinished reports whether the blocks are not yet a partition that meets the problem.
func (s *solver) isUnfinished() bool {
	return s.unsound || s.hasLeftovers() || s.Part.Cost() > s.Limit || !s.HasCount(s.Part)
}

// count rules a partition out where a unit breaks a ceiling alone, or where the floors allow
// fewer blocks than the ceilings need.
func (s *solver) count() error {
	if err := s.checkMisfits(s.problem.Ceiling); err != nil {
		return err
	}
	if short := s.size.Count(); short != nil {
		return sizeError(short)
	}
	for units := range s.RequiredComponents() {
		if fewest, most := s.BlockRange(units); fewest > most {
			return &CountError{slices.Sorted(slices.Values(s.Elements(nil, units))), fewest, most}
		}
	}
	return s.checkCount()
}

func (s *solver) isMatching() bool { return s.matching != nil }

func (s *solver) match() (err error) {
	solve := s.matching.Solve
	if s.leavesOut && !s.matching.Pairs() {
		solve = s.matching.Fullest
	}
	s.Part, s.Bound, err = solve(s.ctx, s.matchingWork())
	if err != nil || s.leavesOut {
		return err
	}
	short := s.size.Unmatched(s.Part)
	if short != nil && (s.problem.Ceiling != nil || s.forbids) {
		return framework.Infeasiblef("of the pairs that are allowed, even the largest matching leaves %d of the units over", short.Over)
	}
	return sizeError(short)
}

// A star may break a caliper, since a matching looks only at each centre's distances.
func (s *solver) breaksCaliper() bool { return s.leavesOut && s.Part.Cost() > s.Limit }

// trim narrows the blocks to the caliper, and gives up those that stay too wide.
func (s *solver) trim() error {
	var whole *core.Partition // the stars, if they leave no unit out
	if !s.hasLeftovers() {
		whole = s.Part.Clone()
	}
	required := s.Required
	defer func() { s.Required = required }()
	s.Required = s.placedOfRequired()
	repair.Trim(s.ctx, &s.Solution, s.effort.squeeze)
	if trimmed := s.Part; whole != nil && s.hasLeftovers() { // the exact search may yet keep them all
		s.note()
		s.Part = whole
		if err := s.runStages(narrowing); err != nil {
			return err
		}
		if s.breaksCaliper() {
			s.Part = trimmed
		}
	}
	if s.hasLeftovers() { // on which the bound may rest
		s.Bound = core.Bound{}
	}
	return s.ctx.Err()
}

func (s *solver) seed() (err error) {
	s.Part, err = s.Seed(s.ctx)
	return err
}

func (s *solver) canHalve() bool {
	return !s.leavesOut && s.Bounded() && !s.unsound && s.canDeal() && s.hasLeftovers()
}

// canDeal reports whether halving always finds a partition that counting allows.
func (s *solver) canDeal() bool { return !s.forbids && s.size.Exact() }

func (s *solver) halve() error {
	s.size.Halve(s.ctx, s.Part)
	return s.ctx.Err()
}

func (s *solver) canDivide() bool {
	return s.mustPlaceAll() && s.caliper == 0 && !s.forbids && !s.hasCount() && seed.Crowded(s.Instance, s.Part)
}

func (s *solver) divide() error {
	seed.Redivide(s.ctx, s.Instance, s.Part)
	s.unsound = true
	return s.ctx.Err()
}

func (s *solver) canRepair() bool {
	return s.mustPlaceAll() && s.isUnfinished()
}

// repair gets more work than any later search, since there is no answer without it. Under a
// caliper there is one, so it gets little.
func (s *solver) repair() error {
	const generous, sparing = 4, 16
	work := s.effort.squeeze * generous
	if s.caliper > 0 {
		work = s.effort.squeeze / sparing
	}
	if repair.PlaceAll(s.ctx, &s.Solution, work) {
		s.unsound = false
	} else if s.unsound { // so that no later stage takes those blocks for legal
		s.Part, s.unsound = core.NewPartition(s.Len()), false
	}
	return s.ctx.Err()
}

func (s *solver) canPack() bool {
	return !s.leavesOut && !s.hasCount() && s.size.Packs() && s.hasLeftovers()
}

func (s *solver) pack() error {
	short, err := s.size.Pack(s.ctx, s.Part)
	return cmp.Or(err, sizeError(short))
}

// A matching of pairs has placed all that can be.
func (s *solver) mayPlace() bool { return !s.matching.Pairs() }

// place gives the exact search a turn at the units that are still left. Where some must
// stay out, it places as many as it can.
func (s *solver) place() error {
	const thorough, perUnit = 64, 256 // a few dozen units get the full work, and many a greedy try
	each := s.steps(placingWork)
	budget := thorough*each + perUnit*int64(s.Len())
	if s.factor == 0 && s.caliper == 0 { // then nothing else can place them
		each, budget = s.effort.narrow/2, s.effort.narrow
	}
	outcome, err := narrow.PlaceAll(s.ctx, &s.Solution, each, budget)
	if err != nil {
		return err
	}
	if s.Required != nil {
		optional.Shed(s.Instance, s.Part)
	}
	switch {
	case outcome == cover.Found || s.leavesOut:
		return nil
	case s.factor > 0: // the guaranteed algorithms cannot fail to place a unit
		s.Part = nil
		return s.runGuaranteed()
	case outcome == cover.Refuted:
		return framework.Infeasiblef("an exhaustive search shows that no blocks within the limits can hold every unit")
	}
	return ErrNotFound
}

func (s *solver) leavesSomeOut() bool { return s.leavesOut && s.hasLeftovers() }

// release settles which units a caliper leaves out. From then on just the others are
// required. Under a ceiling, full blocks first try to make room for more.
func (s *solver) release() error {
	if s.Bounded() && s.mayPlace() {
		repair.PlaceMore(s.ctx, &s.Solution, s.effort.squeeze/4)
	}
	s.Required = s.placedOfRequired()
	return s.ctx.Err()
}

func (s *solver) placedOfRequired() []bool {
	placed := make([]bool, s.Len())
	for u, head := range s.Part.Head {
		placed[u] = head != core.None && s.Needs(int32(u))
	}
	return placed
}
