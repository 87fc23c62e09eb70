package refine_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
	"github.com/mbgm/mbgm-matroid/solve/internal/refine"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

const plenty = 1 << 32

func ignore(float64) {}

func unplaced(part *core.Partition) int {
	return len(slices.DeleteFunc(slices.Clone(part.Head), func(head int32) bool { return head != core.None }))
}

func TestRadiiGiveTheLargestRadius(t *testing.T) {
	coretest.Each(t, 200, 150, func(s coretest.Sample) {
		want, w := 0.0, s.NewWorker()
		for _, u := range s.Shuffled() {
			radius, _ := w.Radius(u)
			want = max(want, radius)
		}
		r := refine.New(s.Instance, s.Whole())
		if r.RaiseByRadii(t.Context(), plenty); r.Bound.Value != want {
			t.Fatalf("bound %v, want %v", r.Bound.Value, want)
		}
	})
}

func TestNarrowAloneProvesTheOptimum(t *testing.T) {
	coretest.Each(t, 400, 10, func(s coretest.Sample) {
		r, want := refine.New(s.Instance, s.Whole()), s.Optimum(s.Shuffled())
		if err := r.Narrow(t.Context(), plenty); err != nil {
			t.Fatal(err)
		}
		if s.Check(t, r.Part); r.Part.Cost() != want || r.Bound.Value != want {
			t.Fatalf("cost %v and bound %v, want %v", r.Part.Cost(), r.Bound.Value, want)
		}
	})
}

// seeded returns a refiner of seeded blocks, sometimes under a cap or with a target.
func seeded(t *testing.T, s coretest.Sample) *refine.Refiner {
	t.Helper()
	if s.Random.IntN(3) == 0 {
		s.MaxSize = 4 + s.Random.IntN(4)
	}
	part, err := seed.Build(t.Context(), s.Instance)
	if err != nil {
		t.Fatal(err)
	}
	if optional := s.Random.IntN(2) == 0; optional || slices.Contains(part.Head, core.None) {
		s.Required = make([]bool, s.Len())
		for u, head := range part.Head {
			s.Required[u] = head != core.None && (!optional || s.Random.IntN(3) == 0)
		}
	}
	return refine.New(s.Instance, part)
}

func goals(s coretest.Sample) []refine.Goal {
	arms, points := make([]int32, s.Len()), make([]float64, s.Len())
	for u := range arms {
		arms[u], points[u] = s.Random.Int32N(2), s.Distance(0, int32(u))
	}
	variance := loss.NewVariance(s.Len(), func(u int) []float64 { return points[u : u+1] })
	balance := loss.NewBalance(arms, 2, s.Required, slices.Clone(points), 1)
	balance.Targeted = s.Len()
	return []refine.Goal{{Objective: refine.Tight{}, Heat: 1}, {Objective: variance, Weight: 100, Heat: 1}, {Objective: balance, Weight: 100, Heat: 0.1}}
}

func TestAnnealKeepsBlocksLegalAndLowersItsObjective(t *testing.T) {
	var before, after [3]float64
	coretest.Each(t, 80, 300, func(s coretest.Sample) {
		start := seeded(t, s).Part
		for i, goal := range goals(s) {
			measure := func(part *core.Partition) float64 {
				if value, _ := refine.Loss(goal, part); i > 0 {
					return value
				}
				return part.Total()
			}
			var parts [2]*core.Partition
			for run, threads := range []int{1, 3} {
				s.Threads, s.Askers, parts[run] = threads, threads, start.Clone()
				refine.New(s.Instance, parts[run]).Anneal(t.Context(), goal, 3000, ignore)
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

func TestShedAndAbsorbWidenNoBlock(t *testing.T) {
	shed, absorbed := 0, 0
	coretest.Each(t, 200, 200, func(s coretest.Sample) {
		r := seeded(t, s)
		start := r.Part.Clone()
		r.Shed()
		s.Check(t, r.Part)
		shed += unplaced(r.Part) - unplaced(start)
		absorbed += unplaced(r.Part)
		r.Absorb()
		s.Check(t, r.Part)
		absorbed -= unplaced(r.Part)
		for u, head := range r.Part.Head {
			if s.Needs(int32(u)) && r.Part.Width[head] > start.Width[start.Head[u]] {
				t.Fatalf("the block of unit %d grew wider", u)
			}
		}
	})
	if shed == 0 || absorbed == 0 {
		t.Errorf("%d units were shed and %d absorbed", shed, absorbed)
	}
}

func TestPushLeftoversKeepsBlocksLegalAndPlacesMore(t *testing.T) {
	var before, after int
	coretest.Each(t, 300, 200, func(s coretest.Sample) {
		if s.Graph == nil {
			return
		}
		s.MaxSize = 4 + s.Random.IntN(3)
		part, err := seed.Build(t.Context(), s.Instance)
		if err != nil {
			t.Fatal(err)
		}
		before += unplaced(part)
		refine.New(s.Instance, part).PushLeftovers(t.Context(), plenty)
		after += unplaced(part)
		s.Required = make([]bool, s.Len()) // some may have no place
		s.Check(t, part)
	})
	if after > before/2 {
		t.Errorf("%d of %d leftovers remain", after, before)
	}
}
