package cover_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

const plenty = 1 << 32

// eachProblem gives test some hard units and the least cost that serves them.
func eachProblem(t *testing.T, test func(s coretest.Sample, units []int32, optimum float64)) {
	coretest.Each(t, 600, 9, func(s coretest.Sample) {
		if s.Random.IntN(3) == 0 {
			s.Cap(3 + s.Random.IntN(3))
		}
		units := s.Shuffled()[:1+s.Random.IntN(min(s.Len(), 6))]
		test(s, units, s.Optimum(units))
	})
}

func checkSets(t *testing.T, s coretest.Sample, sets [][]int32, units []int32, width float64) {
	t.Helper()
	all := slices.Concat(sets...)
	illegal := slices.ContainsFunc(sets, func(set []int32) bool { return !s.Legal(set) || s.Width(set) > width })
	missing := slices.ContainsFunc(units, func(u int32) bool { return !slices.Contains(all, u) })
	if illegal || missing || len(slices.Compact(slices.Sorted(slices.Values(all)))) < len(all) {
		t.Fatalf("%v do not serve %v within %v", sets, units, width)
	}
}

func TestSearchFindsAtTheOptimumAndRefutesBelow(t *testing.T) {
	eachProblem(t, func(s coretest.Sample, units []int32, optimum float64) {
		if below := min(core.Below(optimum), core.Unlimited); below >= 0 {
			if _, outcome, _ := cover.Search(t.Context(), s.NewWorker(), units, below, plenty); outcome != cover.Refuted {
				t.Fatalf("outcome %v below the optimum %v", outcome, optimum)
			}
		}
		if !math.IsInf(optimum, 1) {
			sets, _, _ := cover.Search(t.Context(), s.NewWorker(), units, optimum, plenty)
			checkSets(t, s, sets, units, optimum)
		}
	})
}

func TestSearchWithNoBudgetClaimsNothing(t *testing.T) {
	eachProblem(t, func(s coretest.Sample, units []int32, _ float64) {
		if _, outcome, _ := cover.Search(t.Context(), s.NewWorker(), units, 0, 0); outcome != cover.Unknown {
			t.Fatalf("outcome %v", outcome)
		}
	})
}

func TestRaiseReachesATrueBound(t *testing.T) {
	eachProblem(t, func(s coretest.Sample, units []int32, optimum float64) {
		if optimum == 0 || math.IsInf(optimum, 1) {
			return
		}
		bound, kept, err := cover.Raise(t.Context(), s.NewWorker(), units, optimum/2, 3*optimum, plenty)
		if want := s.Optimum(kept); err != nil || bound != want || bound <= optimum/2 {
			t.Fatalf("bound %v from %v, whose optimum is %v (%v)", bound, kept, want, err)
		}
	})
}

func TestTileFindsAtTheOptimumAndNeverRefutes(t *testing.T) {
	eachProblem(t, func(s coretest.Sample, _ []int32, _ float64) {
		units := s.Shuffled()
		optimum := s.Optimum(units)
		if math.IsInf(optimum, 1) || optimum == 0 {
			return
		}
		if _, outcome, _ := cover.Tile(t.Context(), s.NewWorker(), units, core.Below(optimum), plenty); outcome != cover.Unknown {
			t.Fatalf("outcome %v below the optimum", outcome)
		}
		sets, _, _ := cover.Tile(t.Context(), s.NewWorker(), units, optimum, plenty)
		checkSets(t, s, sets, units, optimum)
	})
}
