package bound_test

import (
	"context"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/bound"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
)

const plenty = 1 << 32

func TestRadiiGiveTheLargestRadius(t *testing.T) {
	coretest.Each(t, 200, 150, func(s coretest.Sample) {
		want, w := 0.0, s.NewWorker()
		for _, u := range s.Shuffled() {
			radius, _ := w.Radius(u)
			want = max(want, radius.Value)
		}
		r := s.Solution(s.Whole())
		if bound.Radii(t.Context(), r, plenty); r.Bound.Value != want {
			t.Fatalf("bound %v, want %v", r.Bound.Value, want)
		}
	})
}

func TestCountingGivesTrueBounds(t *testing.T) {
	raised := map[core.Proof]int{}
	coretest.Each(t, 1500, 10, func(s coretest.Sample) {
		s.Cap(max(2, s.Rank) + s.Random.IntN(3))
		optimum := s.Optimum(s.Shuffled())
		for _, raise := range []func(context.Context, *core.Solution, int64){bound.Remainders, bound.Crowds} {
			r := s.Solution(s.Whole())
			if raise(t.Context(), r, plenty); r.Bound.Value > optimum {
				t.Fatalf("bound %+v, but the optimum is %v", r.Bound, optimum)
			}
			raised[r.Bound.Proof]++
		}
	})
	if raised[core.Search] < 100 || raised[core.Crowd] < 100 {
		t.Errorf("bounds by their proof: %v", raised)
	}
}
