package solve

import (
	"errors"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/match"
)

// A stage is one step of a solve. It runs if it applies when its turn comes.
type stage struct {
	name    string
	applies func(*solver) bool
	run     func(*solver) error
}

// The stages of the fast and the best method, in order.
var (
	// opening finds a first partition, or shows that there is none. Each stage leaves
	// the units that it cannot place to the next.
	opening = []stage{
		{"counting", (*solver).mustPlaceAll, (*solver).count},
		{"matching", (*solver).isMatching, (*solver).match},
		{"clustering", (*solver).hasCount, (*solver).cluster},
		{"seeding", (*solver).hasNoBlocks, (*solver).seed},
		{"trimming", (*solver).breaksCaliper, (*solver).trim},
		{"halving", (*solver).canHalve, (*solver).halve},
		{"dividing", (*solver).canDivide, (*solver).divide},
		{"repairing", (*solver).canRepair, (*solver).repair},
		{"packing", (*solver).canPack, (*solver).pack},
		{"filling", (*solver).missesCount, (*solver).fillCount},
		{"placing", (*solver).mayPlace, (*solver).place},
		{"releasing", (*solver).leavesSomeOut, (*solver).release},
		{"multiplying", (*solver).wantsMost, (*solver).multiply},
	}
	// narrowing closes the gap between the cost and the bound.
	narrowing = []stage{
		{"bounding", (*solver).hasGap, (*solver).raiseBound},
		{"colouring", (*solver).canColour, (*solver).colour},
		{"narrowing", (*solver).canNarrow, (*solver).narrow},
		{"squeezing", (*solver).canSqueeze, (*solver).squeeze},
	}
	// tightening lowers the mean diameter, and sees to the guarantee.
	tightening = []stage{
		{"tightening", (*solver).canTighten, (*solver).tighten},
		{"exchanging", (*solver).canExchange, (*solver).exchange},
		{"searching", (*solver).lacksGuarantee, (*solver).guarantee},
	}
	// closing finishes the blocks, at the cost that was reached.
	closing = []stage{
		{"completing", always, (*solver).complete},
		{"choosing", (*solver).hasPreference, (*solver).prefer},
	}
)

func always(*solver) bool { return true }

func (s *solver) runStages(lists ...[]stage) error {
	for _, stage := range slices.Concat(lists...) {
		if !stage.applies(s) {
			continue
		}
		s.stage = stage.name
		s.report(stage.name, 0)
		if err := stage.run(s); err != nil {
			return err
		}
		s.note()
	}
	return nil
}

// runMethod is the fast and the best method. The best goes on from where the fast one
// ends, with more work, and keeps those blocks to fall back on. So it is never worse.
// Under an infinite slack the loss alone decides, and the work is saved for that.
func (s *solver) runMethod() error {
	if err := s.open(); err != nil {
		return err
	}
	passes := []effort{s.effortFor(Fast)}
	if s.options.Method == Best && !math.IsInf(s.options.Slack, 1) {
		passes = append(passes, s.effortFor(Best))
	}
	for i, effort := range passes {
		if i > 0 {
			s.fallback = s.Part.Clone()
		}
		for s.effort, s.again = effort, true; s.again; {
			s.again = false
			if err := s.runStages(narrowing, tightening); err != nil {
				return err
			}
		}
	}
	return s.runStages(closing)
}

// open runs the opening stages, with the same work under either method. Under a caliper it
// first tries to place every unit, however wide, and then to narrow the blocks to the
// caliper. If that fails it starts again, and leaves units out. A matching needs no first try.
func (s *solver) open() error {
	s.effort, s.matching = s.effortFor(Best), match.Of(s.Instance)
	if s.caliper > 0 && !s.isMatching() {
		err := s.runStages(opening)
		s.Limit = min(s.Limit, s.caliper)
		if err == nil && s.Part.Cost() > s.Limit {
			err = s.runStages(narrowing)
		}
		if err != nil && !errors.Is(err, ErrNotFound) && !errors.Is(err, framework.ErrInfeasible) {
			return err
		}
		if err == nil && s.Part.Cost() <= s.Limit {
			s.opened = true
			s.note()
			return nil
		}
		s.Part, s.Bound = nil, core.Bound{}
	}
	if s.caliper > 0 {
		s.leavesOut, s.Limit = true, min(s.Limit, s.caliper)
	}
	if err := s.runStages(opening); err != nil {
		return err
	}
	s.opened = true
	s.note()
	return nil
}
