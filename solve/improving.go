package solve

// The stages that improve a partition and its bound.

import (
	"cmp"

	"github.com/mbgm/mbgm-matroid/solve/internal/anneal"
	"github.com/mbgm/mbgm-matroid/solve/internal/bound"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/exchange"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
	"github.com/mbgm/mbgm-matroid/solve/internal/narrow"
	"github.com/mbgm/mbgm-matroid/solve/internal/optional"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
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
	// huge is the size of block from which moving units one by one is too slow to reshape it.
	huge = 256
	// cool is the share of the usual heat for blocks that heat does not help.
	cool = 0.1
)

// Under a caliper, a bound beyond it shows that narrowing is in vain.
func (s *solver) hasGap() bool { return s.cost > s.Bound.Value && s.Bound.Value <= s.Limit }

func (s *solver) raiseBound() error {
	bound.Radii(s.ctx, &s.Solution, s.effort.radii)
	if s.Bounded() && s.hasGap() {
		bound.Remainders(s.ctx, &s.Solution, s.effort.radii/4)
		bound.Crowds(s.ctx, &s.Solution, s.effort.radii)
	}
	return nil
}

// Narrowing rebuilds blocks in any number.
func (s *solver) canNarrow() bool { return s.hasGap() && !s.hasCount() }

// narrow leaves most of its work to squeezing under a ceiling, where its greedy pass mostly
// finds the blocks full.
func (s *solver) narrow() error {
	work := s.effort.narrow
	if s.Bounded() {
		work /= 4
	}
	return narrow.Narrow(s.ctx, &s.Solution, work)
}

// A graph alone leaves narrowing enough room that only the best method squeezes.
func (s *solver) canSqueeze() bool {
	return s.hasGap() && (s.Bounded() || s.hasCount() || s.forbids || !s.Monotone() && s.effort.long)
}

// squeeze narrows the blocks through broken partitions. The units that hold it up are the
// likeliest to force the cost, so the exact search then tries them for a bound.
func (s *solver) squeeze() error {
	hard := repair.Narrow(s.ctx, &s.Solution, s.effort.squeeze)
	return narrow.RaiseBy(s.ctx, &s.Solution, hard, s.effort.narrow/2)
}

// canTighten skips a short run on pairs from two classes. It could only swap partners,
// which exchanging does far better.
func (s *solver) canTighten() bool {
	const short = 1000 // steps a unit, which gain a fifth of a percent after exchanging
	if s.matching.Bipartite() {
		return s.effort.tighten >= short
	}
	return s.tighteningWork() >= worthwhile || s.lacksGuarantee()
}

// tighteningWork is the steps a unit to anneal for. A few huge blocks get little: they make one
// patch for one thread, and their mean diameter hardly feels a move.
func (s *solver) tighteningWork() int64 {
	const few, less = 20, 8
	if s.effort.tighten < worthwhile {
		return 0
	}
	if blocks := s.Part.Count(); blocks <= few && s.Part.Placed() >= huge*blocks {
		return s.effort.tighten / less
	}
	return s.effort.tighten
}

// tighten anneals. A long run starts with a trial. If that gains nothing, a cool one
// follows: in many dimensions a unit that heat has moved seldom finds its way back. If
// that gains nothing either, the rest is saved.
//
// Tight blocks leave room for the widest. So while there is a gap that squeezing has not
// had a turn at, it keeps half of the work for after another turn of narrowing.
func (s *solver) tighten() error {
	const rescue = 1000 // steps a unit that may spare the guaranteed algorithm, and are little beside it
	work, heat := s.tighteningWork(), 1.0
	if s.lacksGuarantee() {
		work = max(work, rescue)
	}
	trial := work / trialShare
	gains := func() bool {
		work -= trial
		return s.anneal(trial, heat) > driedUp/cmp.Or(s.options.Effort, 1)
	}
	if s.effort.long && trial >= 2*worthwhile {
		if !gains() {
			heat = cool
			if !gains() && !s.hasGap() {
				return nil
			}
		}
		if s.hasGap() && !s.canSqueeze() {
			work /= 2
			s.effort, s.again = effort{narrow: s.effort.narrow / 2, tighten: work}, true
		}
	}
	s.anneal(work, heat)
	return nil
}

// anneal tightens the blocks for perUnit steps a unit, and returns the share by which
// the mean diameter fell.
func (s *solver) anneal(perUnit int64, heat float64) (gain float64) {
	before := s.Part.Total()
	if before == 0 {
		return 0
	}
	anneal.Run(s.ctx, &s.Solution, anneal.Goal{Objective: loss.Tight{}, Heat: heat}, perUnit, s.progress)
	s.note()
	return 1 - s.Part.Total()/before
}

func (s *solver) canExchange() bool {
	return s.effort.tighten/2 >= worthwhile && exchange.Suits(s.Instance, s.Part)
}

func (s *solver) exchange() error {
	const twoRounds = 600 // steps a unit; a single round may offer the wrong members
	exchange.Run(s.ctx, &s.Solution, max(twoRounds, s.effort.tighten))
	return nil
}

func (s *solver) lacksGuarantee() bool { return !s.answered }

// guarantee runs the guaranteed algorithm. Its blocks are large, so they are taken only if
// its bound alone is not enough, and then get another turn of improving.
func (s *solver) guarantee() error {
	if s.hasCount() { // whose first blocks keep the guarantee, if the distances allow any
		s.answer()
		return nil
	}
	refined := s.Part
	if err := s.runGuaranteed(); err != nil {
		return err
	}
	if within(s.factor, refined.Cost(), s.Bound.Value) {
		s.Part = refined
	}
	if !s.answered {
		s.answer() // distances that break the triangle inequality allow no better
	}
	s.again = true
	return nil
}

// complete settles the units that need no block, and the ties. It does so for the blocks
// to fall back on too, and keeps the better.
func (s *solver) complete() error {
	for _, part := range []*core.Partition{s.Part, s.fallback} {
		if part != nil && s.Required != nil {
			optional.Shed(s.Instance, part)
			optional.Absorb(s.Instance, part)
		}
		if part != nil && s.options.JoinTies {
			joinTies(s.problem, s.Instance, part)
		}
	}
	if s.fallback != nil && s.fallback.Better(s.Part) {
		s.Part = s.fallback
	}
	return nil
}
