package solve

import (
	"cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/cluster"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// The stages for a number of blocks.

func (s *solver) hasCount() bool { return s.Blocks > 0 }

// countAlone reports whether the number of blocks is all that is asked.
func (in *instance) countAlone() bool {
	return in.Blocks > 0 && in.Rank == 1 && in.ByQuotas() && len(in.FloorCounters) == 1 && in.Monotone() && !in.forbids
}

// checkCount returns an error if counting rules the number of blocks out.
func (s *solver) checkCount() error {
	if s.Blocks == 0 || s.countAlone() && s.strata == nil && s.Blocks <= s.Len() {
		return nil
	}
	each, all := s.NewWorker().Ranges()
	all.Fewest = max(all.Fewest, s.size.Fewest())
	if all.Fewest <= s.Blocks && s.Blocks <= all.Most {
		return nil
	}
	return s.blocksError(each, all)
}

func (s *solver) blocksError(each []core.Range, all core.Range) error {
	err := &BlocksError{Blocks: s.Blocks, Fewest: all.Fewest, Most: all.Most}
	for _, r := range each {
		err.Components += min(1, r.Fewest)
	}
	return err
}

// cluster sorts the units into as many groups as there are blocks, which gives a bound. The
// groups are a better start than seeded blocks, unless the limits leave little to spare. Huge
// blocks are then cut out evenly.
func (s *solver) cluster() error {
	const roomy = 4 // times as many blocks as were asked for, that the floor then allows
	s.clustering = cluster.New(s.ctx, &s.Solution)
	if s.clustering == nil {
		return s.ctx.Err()
	}
	if s.countAlone() {
		s.Part = s.clustering.Part
		return nil
	}
	s.clustering.Narrow(s.ctx, s.effortFor(Fast).colour)
	if s.Bound.Value > s.Limit {
		return framework.Infeasiblef("the pairs that are forbidden need more than %d blocks", s.Blocks)
	}
	switch _, all := s.NewWorker().Ranges(); {
	case s.Part != nil:
	case all.Most >= roomy*s.Blocks && (!s.Bounded() || roomy*all.Fewest <= (roomy-1)*s.Blocks):
		s.Part, s.unsound = s.clustering.Part.Clone(), true
	case s.canDeal():
		return s.deal()
	case s.Required == nil && s.Len() >= huge*s.Blocks:
		s.Part, s.unsound = seed.Divide(s.ctx, s.Instance), true
	}
	return nil
}

// deal makes the blocks by halving.
func (s *solver) deal() error {
	s.Part, s.unsound = s.size.Deal(s.ctx, s.Blocks), false
	return s.ctx.Err()
}

func (s *solver) canColour() bool { return s.hasCount() && s.hasGap() }

func (s *solver) colour() error {
	if s.clustering == nil {
		s.clustering = cluster.New(s.ctx, &s.Solution)
	}
	if s.clustering == nil { // the solve was stopped, and the closing stages still have to run
		return nil
	}
	s.clustering.Narrow(s.ctx, s.effort.colour)
	if found := s.clustering.Part; s.countAlone() && found.Cost() < s.cost && s.HasCount(found) {
		s.Part = found.Clone()
	}
	return nil
}

func (s *solver) missesCount() bool { return s.hasCount() && s.isUnfinished() }

// fillCount has the last word where the search found no partition with that many blocks. Each
// needs a basis of every matroid, and intersection shows whether there are so many. For one
// matroid, those bases are a new start.
func (s *solver) fillCount() error {
	const mostCopies = 1 << 22 // of units: the intersection has one for each block
	if s.canDeal() {
		return s.deal()
	}
	if s.Blocks*s.Len() > mostCopies {
		return ErrNotFound
	}
	var pools framework.Lists
	for range s.Blocks {
		pools.Append(s.Elements(nil, s.Components().Units))
	}
	for _, m := range s.Matroids {
		packing, err := intersect.DisjointBases(s.ctx, m.Oracle, m.Rank, &pools)
		if err != nil {
			return err
		}
		if !packing.Complete {
			each, all := s.NewWorker().Ranges()
			all.Most = min(all.Most, len(packing.Sets.Items)/m.Rank)
			return s.blocksError(each, all)
		}
		s.Part, s.unsound = core.NewPartition(s.Len()), true
		bases := core.Lists{Units: core.Renumber(packing.Sets.Items, s.UnitOf()), Ends: packing.Sets.Ends}
		for i := range bases.Len() {
			s.Part.Store(bases.At(i), 0)
		}
	}
	if s.Oracle != nil && s.strata == nil && s.Monotone() && repair.PlaceAll(s.ctx, &s.Solution, s.effort.squeeze) {
		s.unsound = false
		return nil
	}
	return cmp.Or(s.ctx.Err(), ErrNotFound)
}

func (s *solver) wantsMost() bool { return s.problem.MostBlocks }

// multiply settles the number of blocks. From then on no factor is promised.
func (s *solver) multiply() error {
	// Only legal blocks are stored from here on, so the work may be stopped at any time.
	s.factor, s.opened = 0, true
	s.note()
	if !s.canDeal() {
		repair.Multiply(s.ctx, &s.Solution, s.effortFor(s.options.Method).squeeze)
		return nil
	}
	if _, all := s.NewWorker().Ranges(); s.Part.Count() < all.Most {
		if dealt := s.size.Deal(s.ctx, all.Most); s.ctx.Err() == nil {
			s.Part = dealt
		}
	}
	s.Blocks = s.Part.Count()
	return nil
}
