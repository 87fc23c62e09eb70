package solve

import (
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// effort is a method's budgets, in steps of about one distance each.
type effort struct {
	radii, narrow int64 // in all
	tighten       int64 // a unit
}

// searchBudget is the most that any exact search of a solve may spend.
const searchBudget = 1 << 28

// effortFor gives small problems a fixed allowance, and large ones a share for
// each unit. A core takes about 2e8 steps a second.
func effortFor(method Method, units int) effort {
	n := int64(units)
	if method == Fast {
		return effort{radii: 4e6 + 16*n, narrow: 4e6 + 32*n, tighten: min(2000, 2e7/n)}
	}
	return effort{
		radii:   1e8 + 64*n,
		narrow:  min(2e8+64*n, 8*searchBudget),
		tighten: min(200*n, 2e5, max(min(15e7/n+9000, 6e8/n), 800)),
	}
}

// runRefined is the best and fast methods: seed, bound, narrow, tighten.
func (s *solver) runRefined() error {
	effort := effortFor(s.options.Method, s.Len())
	r, err := s.firstPartition(effort)
	if err != nil {
		return err
	}
	if err := s.narrow(r, effort); err != nil {
		return err
	}
	if !s.answered {
		if err := s.safetyNet(r, effort); err != nil {
			return err
		}
	}
	if err := s.tighten(r, effort); err != nil {
		return err
	}
	if s.Required != nil {
		r.Shed()
		r.Absorb()
	}
	return nil
}

// firstPartition seeds blocks. Under a caliper it also settles which units are
// placed, and from then on just those are required.
func (s *solver) firstPartition(effort effort) (*refine.Refiner, error) {
	s.report("seeding", 0)
	r, placed, err := s.seed()
	if err == nil && !placed {
		// The paper's routine cannot fail to place a unit.
		s.part = nil
		err = s.runPaper()
		r.Part = s.part
	}
	if err != nil || s.caliper == 0 {
		return r, err
	}
	s.Limit = min(s.Limit, s.caliper)
	if r.RaiseByRadii(s.ctx, effort.radii); r.Bound.Value <= s.caliper && r.Part.Cost() > s.caliper {
		if err := r.Narrow(s.ctx, effort.narrow); err != nil {
			return nil, err
		}
	}
	if r.Part.Cost() <= s.caliper {
		return r, nil
	}
	if r, _, err = s.seed(); err != nil {
		return nil, err
	}
	required := make([]bool, s.Len())
	for u, head := range r.Part.Head {
		required[u] = head != core.None && s.Needs(int32(u))
	}
	s.Required = required
	return r, nil
}

func (s *solver) seed() (r *refine.Refiner, placed bool, err error) {
	const each = 1 << 18 // steps to place a unit that seeding left out
	part, err := seed.Build(s.ctx, s.Instance)
	if err != nil {
		return nil, false, err
	}
	r = refine.New(s.Instance, part)
	s.part, s.bound = part, &r.Bound
	if placed, err = r.PlaceAll(s.ctx, each, 64*each+256*int64(s.Len())); err == nil && s.Required != nil {
		r.Shed()
	}
	return r, placed, err
}

func (s *solver) narrow(r *refine.Refiner, effort effort) error {
	s.note("seeding")
	r.RaiseByRadii(s.ctx, effort.radii)
	s.note("bounding")
	err := r.Narrow(s.ctx, effort.narrow)
	s.note("narrowing")
	return err
}

// safetyNet secures the guarantee. The paper's algorithm always can, but its
// blocks are large, so annealing gets a turn first, and those blocks are taken
// only if the paper's bound alone is not enough.
func (s *solver) safetyNet(r *refine.Refiner, effort effort) error {
	r.Tighten(s.ctx, max(1000, effort.tighten/4), func(done float64) { s.report("narrowing", done) })
	if s.note("narrowing"); s.answered {
		return nil
	}
	if err := s.runPaper(); err != nil {
		return err
	}
	if withinTwice(r.Part.Cost(), r.Bound.Value) {
		s.part = r.Part
	}
	r.Part = s.part
	if !s.answered {
		s.answer() // distances that break the triangle inequality allow no better
	}
	return s.narrow(r, effort)
}

// tighten anneals the blocks. While a gap is left it stops halfway to narrow
// again, since blocks that are tight leave room for the widest.
func (s *solver) tighten(r *refine.Refiner, effort effort) error {
	const worthwhile = 200 // steps a unit, below which loading the blocks is all
	if effort.tighten < worthwhile {
		return nil
	}
	done, share := 0.0, 1.0
	progress := func(fraction float64) { s.report("tightening", done+share*fraction) }
	if s.cost > s.bound.Value && effort.tighten >= 16*worthwhile {
		share = 0.5
		r.Tighten(s.ctx, effort.tighten/2, progress)
		if err := r.Narrow(s.ctx, effort.narrow/2); err != nil {
			return err
		}
		s.note("narrowing")
		done = share
	}
	r.Tighten(s.ctx, int64(share*float64(effort.tighten)), progress)
	s.note("tightening")
	return nil
}
