package solve

import (
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
)

// runRefined is the fast and best methods: seed, bound, narrow, tighten, and last
// lower the loss that the caller prefers. The best method goes on from where the fast
// one ends, and so is never worse.
func (s *solver) runRefined() error {
	s.effort = s.effortFor(Best) // both start from the same blocks
	r, err := s.firstPartition()
	if err != nil {
		return err
	}
	s.note("seeding")
	s.effort = s.effortFor(Fast)
	if err := s.narrow(r); err != nil {
		return err
	}
	var beforeNet *core.Partition
	if !s.answered {
		beforeNet = r.Part.Clone()
		if err := s.safetyNet(r); err != nil {
			return err
		}
	}
	s.anneal(r, s.effort.tighten, 1)
	if s.exchange(r); s.options.Method == Best {
		if err := s.refineFurther(r, beforeNet); err != nil {
			return err
		}
	} else {
		s.complete(r.Part)
	}
	s.prefer(r)
	return nil
}

// refineFurther takes the fast method's blocks through the same stages with the best
// method's effort. If the safety net was needed, it first tries to do without.
func (s *solver) refineFurther(r *refine.Refiner, beforeNet *core.Partition) error {
	s.effort = s.effortFor(Best)
	fast := r.Part.Clone()
	if beforeNet != nil {
		other := refine.New(s.Instance, beforeNet)
		other.Bound = r.Bound
		if err := other.Narrow(s.ctx, s.effort.narrow); err != nil {
			return err
		}
		if r.Bound = other.Bound; beforeNet.Cost() <= fast.Cost() {
			r.Part.Copy(beforeNet)
		}
	}
	if err := s.narrow(r); err != nil {
		return err
	}
	if err := s.tighten(r); err != nil {
		return err
	}
	s.exchange(r)
	s.complete(r.Part)
	if s.complete(fast); fast.Better(r.Part) {
		r.Part.Copy(fast)
	}
	return nil
}

func (s *solver) narrow(r *refine.Refiner) error {
	r.RaiseByRadii(s.ctx, s.effort.radii)
	s.note("bounding")
	err := r.Narrow(s.ctx, s.effort.narrow)
	s.note("narrowing")
	s.exchange(r)
	return err
}

// safetyNet secures the guarantee. The guaranteed algorithms always can, but their
// blocks are large. So annealing gets a turn first, and those blocks are taken only
// if their bound alone is not enough.
func (s *solver) safetyNet(r *refine.Refiner) error {
	const rescue = 1000 // steps a unit: a few rounds, and little beside that algorithm
	if s.anneal(r, max(rescue, s.effort.tighten/4), 1); s.answered {
		return nil
	}
	if err := s.runGuaranteed(); err != nil {
		return err
	}
	if within(s.factor, r.Part.Cost(), r.Bound.Value) {
		s.part = r.Part
	}
	r.Part = s.part
	if !s.answered {
		s.answer() // distances that break the triangle inequality allow no better
	}
	return s.narrow(r)
}

// complete settles the units that need no block, and the ties.
func (s *solver) complete(part *core.Partition) {
	if s.Required != nil {
		r := refine.New(s.Instance, part)
		r.Shed()
		r.Absorb()
	}
	if s.options.JoinTies {
		joinTies(s.problem, s.Instance, part)
	}
	s.profile.end("completing")
}
