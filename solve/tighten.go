package solve

import (
	"cmp"

	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
)

const (
	// worthwhile is the least steps a unit that pay for loading the blocks into patches.
	worthwhile = 200
	// trialShare is the part of the work that goes to a trial run. It must leave that
	// run a few rounds, or there is none.
	trialShare = 8
	// driedUp is the fall in the mean diameter below which a trial run has shown that
	// the rest would not pay, at an effort of 1.
	driedUp = 0.002
	// cool is the share of the usual heat for blocks that heat does not help.
	cool = 0.1
)

// tighten spends the best method's work on annealing. A trial run comes first. If it
// gains nothing, a cool one follows: in many dimensions a unit that heat has moved
// seldom finds its way back. If that gains nothing either, the rest is saved. While a
// gap is left, narrowing gets a second turn, since tight blocks leave room for the widest.
func (s *solver) tighten(r *refine.Refiner) error {
	work, heat := s.effort.tighten, 1.0
	trial := work / trialShare
	gains := func() bool {
		work -= trial
		return s.anneal(r, trial, heat) > driedUp/cmp.Or(s.options.Effort, 1)
	}
	if trial >= 2*worthwhile && !gains() {
		if heat = cool; !gains() && s.cost <= s.bound.Value {
			return nil
		}
	}
	if s.cost > s.bound.Value && trial >= 2*worthwhile {
		work /= 2
		s.anneal(r, work, heat)
		if err := r.Narrow(s.ctx, s.effort.narrow/2); err != nil {
			return err
		}
		s.note("narrowing")
	}
	s.anneal(r, work, heat)
	return nil
}

// exchangesSuffice reports whether every block is a pair from two classes, and the run is
// short. It could then only swap partners, which exchanging does far better.
func (s *solver) exchangesSuffice(perUnit int64) bool {
	const short = 1000 // steps a unit, which gain a fifth of a percent after exchanging
	return s.MaxSize == 2 && s.Graph == nil && perUnit < short && s.cappedProblem().IsStars()
}

// anneal tightens the blocks for perUnit steps a unit, and returns the share by which
// the mean diameter fell.
func (s *solver) anneal(r *refine.Refiner, perUnit int64, heat float64) (gain float64) {
	if perUnit < worthwhile || s.exchangesSuffice(perUnit) {
		return 0
	}
	before := r.Part.Total()
	if before == 0 {
		return 0
	}
	r.Anneal(s.ctx, refine.Goal{Objective: refine.Tight{}, Heat: heat}, perUnit, func(done float64) { s.report("tightening", done) })
	s.note("tightening")
	return 1 - r.Part.Total()/before
}
