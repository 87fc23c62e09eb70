package solve

import "github.com/mbgm/mbgm-matroid/solve/internal/refine"

// runRefined is the best and fast methods: seed, bound, narrow, tighten, and last
// lower the loss that the caller prefers.
func (s *solver) runRefined() error {
	r, err := s.firstPartition()
	if err != nil {
		return err
	}
	if err := s.narrow(r); err != nil {
		return err
	}
	s.exchange(r)
	if !s.answered {
		if err := s.safetyNet(r); err != nil {
			return err
		}
	}
	if err := s.tighten(r); err != nil {
		return err
	}
	s.exchange(r)
	if s.Required != nil {
		r.Shed()
		r.Absorb()
	}
	if s.options.JoinTies {
		joinTies(s.problem, s.Instance, s.part)
	}
	s.prefer(r)
	return nil
}

func (s *solver) narrow(r *refine.Refiner) error {
	s.note("seeding")
	r.RaiseByRadii(s.ctx, s.effort.radii)
	s.note("bounding")
	err := r.Narrow(s.ctx, s.effort.narrow)
	s.note("narrowing")
	return err
}

// Steps of annealing a unit.
const (
	// worthwhile is the least that pays for loading the blocks into patches.
	worthwhile = 200
	// worthHalving is the least of which each half still has several rounds.
	worthHalving = 16 * worthwhile
	// rescue is the least that is spent to avoid the safety net's large blocks.
	rescue = 1000
)

// safetyNet secures the guarantee. The guaranteed algorithms always can, but their
// blocks are large. So annealing gets a turn first, and those blocks are taken only
// if their bound alone is not enough.
func (s *solver) safetyNet(r *refine.Refiner) error {
	r.Tighten(s.ctx, max(rescue, s.effort.tighten/4), func(done float64) { s.report("narrowing", done) })
	if s.note("narrowing"); s.answered {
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

// tighten anneals the blocks. While a gap is left it stops halfway to narrow
// again, since blocks that are tight leave room for the widest.
func (s *solver) tighten(r *refine.Refiner) error {
	work := s.effort.tighten
	if work < worthwhile {
		return nil
	}
	done, share := 0.0, 1.0
	progress := func(fraction float64) { s.report("tightening", done+share*fraction) }
	if s.cost > s.bound.Value && work >= worthHalving {
		share = 0.5
		r.Tighten(s.ctx, work/2, progress)
		if err := r.Narrow(s.ctx, s.effort.narrow/2); err != nil {
			return err
		}
		s.note("narrowing")
		done = share
	}
	r.Tighten(s.ctx, int64(share*float64(work)), progress)
	s.note("tightening")
	return nil
}
