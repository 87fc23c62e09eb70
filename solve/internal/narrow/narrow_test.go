package narrow_test

import (
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/narrow"
)

const plenty = 1 << 32

func TestNarrowAloneProvesTheOptimum(t *testing.T) {
	coretest.Each(t, 400, 10, func(s coretest.Sample) {
		r, want := s.Solution(s.Whole()), s.Optimum(s.Shuffled())
		if err := narrow.Narrow(t.Context(), r, plenty); err != nil {
			t.Fatal(err)
		}
		if s.Check(t, r.Part); r.Part.Cost() != want || r.Bound.Value != want {
			t.Fatalf("cost %v and bound %v, want %v", r.Part.Cost(), r.Bound.Value, want)
		}
	})
}
