package anneal_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/solve/internal/anneal"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
)

func ignore(float64) {}

func goals(s coretest.Sample) []anneal.Goal {
	arms, points := make([]int32, s.Len()), make([]float64, s.Len())
	for u := range arms {
		arms[u], points[u] = s.Random.Int32N(2), s.Distance(0, int32(u))
	}
	variance := loss.NewVariance(s.Len(), func(u int) []float64 { return points[u : u+1] })
	balance := loss.NewBalance(arms, 2, s.Required, slices.Clone(points), 1)
	balance.Targeted = s.Len()
	return []anneal.Goal{{Objective: loss.Tight{}, Heat: 1}, {Objective: variance, Weight: 100, Heat: 1}, {Objective: balance, Weight: 100, Heat: 0.1}}
}

func TestAnnealKeepsBlocksLegalAndLowersItsObjective(t *testing.T) {
	var before, after [3]float64
	coretest.Each(t, 80, 300, func(s coretest.Sample) {
		start := s.Seeded(t)
		for i, goal := range goals(s) {
			measure := func(part *core.Partition) float64 {
				if value, _ := loss.Of(goal, part); i > 0 {
					return value
				}
				return part.Total()
			}
			var parts [2]*core.Partition
			for run, threads := range []int{1, 3} {
				s.Threads, s.Askers, parts[run] = threads, threads, start.Clone()
				anneal.Run(t.Context(), s.Solution(parts[run]), goal, 3000, ignore)
			}
			if s.Check(t, parts[0]); parts[0].Cost() > start.Cost() {
				t.Fatalf("%T raised the cost from %v to %v", goal.Objective, start.Cost(), parts[0].Cost())
			}
			if diff := cmp.Diff(parts[0].Head, parts[1].Head); diff != "" {
				t.Fatalf("%T depends on the threads:\n%s", goal.Objective, diff)
			}
			if measure(start) > 0 {
				before[i], after[i] = before[i]+1, after[i]+measure(parts[0])/measure(start)
			}
		}
	})
	for i := range after {
		if after[i] > 0.95*before[i] {
			t.Errorf("objective %d fell only to %.3f of its start", i, after[i]/before[i])
		}
	}
}
