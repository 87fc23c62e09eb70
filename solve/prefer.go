package solve

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/anneal"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
	"github.com/mbgm/mbgm-matroid/solve/internal/optional"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
)

// A Preference chooses among the partitions of the cost that was reached. It is
// [Variance], [Balance] or [Compact].
type Preference interface {
	validate(p Problem) error
	// goal returns what to anneal, and how to report its loss on a partition.
	goal(p Problem, in *core.Instance, part *core.Partition) (goal, func() float64)
}

// A goal is a loss as each of the two searches lowers it. One that has no objective does not.
type goal struct {
	legal  anneal.Goal
	broken repair.Goal
}

// Variance prefers the least sum of squares within blocks, as microaggregation does.
// Its loss is that sum as a percentage of the total. It needs a [metric.Points].
type Variance struct{}

func (Variance) validate(p Problem) error {
	if _, ok := p.Space.(*metric.Points); !ok {
		return errors.New("a variance needs coordinates, which a distance matrix or function does not have")
	}
	return nil
}

func (Variance) goal(p Problem, in *core.Instance, part *core.Partition) (goal, func() float64) {
	// Widths only break ties. The heat did best on the CASC reference tables.
	const weight, heat, cold = 100, 1, 0.02
	points := p.Space.(*metric.Points)
	objective := loss.NewVariance(in.Len(), func(u int) []float64 { return points.At(int(in.Order[u])) })
	return goal{anneal.Goal{Objective: objective, Weight: weight, Heat: heat}, repair.Goal{Objective: objective, Hot: heat, Cold: cold}}, func() float64 {
		percentage, _ := loss.Of(objective, part)
		return percentage
	}
}

// Balance prefers blocks whose matching weights make the arms alike and are even. A
// block weighs as much as it has required units, and each arm's units share that.
// The problem's constraint should put every arm in every block.
//
// Its loss is the expected error of the weighted difference between two arms. That
// is the root mean square over outcomes with no effect, which are a random linear
// function of the standardised covariates (variance 1), plus a random function of
// their squares and products (variance 1/2), plus noise (variance 1). Above twelve
// covariates, the products are left out.
type Balance struct {
	// Arms gives each unit's arm, counted from 0.
	Arms []int
	// Covariates holds the columns to balance, which need not be those of the space.
	Covariates [][]float64
}

func (b Balance) validate(p Problem) error {
	n := p.Space.Len()
	switch {
	case len(b.Arms) != n || slices.Min(b.Arms) < 0 || slices.Max(b.Arms) >= n:
		return fmt.Errorf("balance needs an arm, counted from 0, for each of the %d units", n)
	case slices.Min(b.Arms) == slices.Max(b.Arms):
		return errors.New("balance needs at least two arms")
	case len(b.Covariates) == 0:
		return errors.New("balance needs at least one covariate")
	}
	for i, column := range b.Covariates {
		if len(column) != n || slices.ContainsFunc(column, notFinite) {
			return fmt.Errorf("covariate %d to balance needs one finite value for each of the %d units", i, n)
		}
	}
	return nil
}

func (b Balance) goal(p Problem, in *core.Instance, part *core.Partition) (goal, func() float64) {
	// Wide blocks leave bias in outcomes that the loss does not model, so the weight is
	// the least that comes within about 1% of the best loss on real studies. A target
	// gains most by drawing on further controls, which takes more.
	weight := 15.0
	if p.Required != nil {
		weight = 80
	}
	const heat = 0.1 // a move changes a block's own loss little
	arms, points := make([]int32, in.Len()), make([]float64, 0, in.Len()*len(b.Covariates))
	var target []bool
	for u, unit := range in.Order {
		arms[u] = int32(b.Arms[unit])
		for _, column := range b.Covariates {
			points = append(points, column[unit])
		}
		if p.Required != nil {
			target = append(target, p.Required[unit])
		}
	}
	objective := loss.NewBalance(arms, slices.Max(b.Arms)+1, target, points, len(b.Covariates))
	countTarget := func() {
		objective.Targeted = 0
		for u, head := range part.Head {
			if head != core.None && (target == nil || target[u]) {
				objective.Targeted++
			}
		}
	}
	countTarget()
	return goal{legal: anneal.Goal{Objective: objective, Weight: weight, Heat: heat}}, func() float64 {
		countTarget() // under a caliper, more of it may have found a place
		squared, _ := loss.Of(objective, part)
		return math.Sqrt(squared)
	}
}

// Compact prefers the fewest pairs of neighbours that do not share a block. Its loss is
// that number. Where the number of blocks is free, it gives up at most a tenth of them, and only
// if that lowers the loss per block. It needs [Problem.Adjacency].
type Compact struct{}

func (Compact) validate(p Problem) error {
	if p.Adjacency == nil {
		return errors.New("compact blocks need a graph of neighbours")
	}
	return nil
}

func (Compact) goal(_ Problem, in *core.Instance, part *core.Partition) (goal, func() float64) {
	const hot, cold = 1.6, 0.4 // pairs; these did best on districts of census tracts
	return goal{broken: repair.Goal{Objective: loss.Borders{}, Hot: hot, Cold: cold}}, func() float64 { return float64(loss.Cut(in, part)) }
}

func (s *solver) hasPreference() bool { return s.options.Prefer != nil || s.options.Slack > 1 }

// prefer lowers the loss that the caller prefers, within the slack. Annealing that keeps
// blocks legal does best on many small ones. A few large ones, and tight limits, take the
// search through broken partitions.
func (s *solver) prefer() error {
	const large = 32 // units in a typical block, from which annealing that keeps its width is slow
	g, measure := goal{legal: anneal.Goal{Objective: loss.Tight{}, Heat: 1}}, func() float64 { return 0 }
	if s.options.Prefer != nil {
		g, measure = s.options.Prefer.goal(s.problem, s.Instance, s.Part)
	}
	g.broken.Limit = s.cost
	if s.options.Slack > 1 {
		g.broken.Limit = s.Limit
		if !math.IsInf(s.options.Slack, 1) {
			g.broken.Limit = min(s.Limit, s.options.Slack*s.cost)
		}
		g.legal.Limit = g.broken.Limit
	}
	work, few := s.effortFor(s.options.Method), s.Part.Placed() >= large*s.Part.Count()
	if g.legal.Objective != nil && (g.broken.Objective == nil || !few) {
		anneal.Run(s.ctx, &s.Solution, g.legal, max(work.tighten, 2*worthwhile), s.progress)
	}
	if g.broken.Objective != nil && (g.legal.Objective == nil || few || s.hasCount()) {
		repair.Lower(s.ctx, &s.Solution, g.broken, work.lower, s.progress)
	}
	optional.DropIdle(s.Instance, s.Part)
	// Balance evens out weights itself, but another loss is blind to how ties are split.
	if _, balanced := s.options.Prefer.(Balance); s.options.JoinTies && !balanced {
		joinTies(s.problem, s.Instance, s.Part)
	}
	s.loss = measure()
	return nil
}
