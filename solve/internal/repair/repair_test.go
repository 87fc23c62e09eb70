package repair_test

import (
	"math"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
)

const plenty = 1 << 22

// Each sample has a tight cap. The search is a heuristic, but on so few units it should
// hardly ever miss.
func TestSearchFindsAndNarrowsWhatBruteForceDoes(t *testing.T) {
	feasible, optimal := 0, 0
	coretest.Each(t, 400, 10, func(s coretest.Sample) {
		s.Cap(max(2, s.Rank) + s.Random.IntN(2))
		optimum := s.Optimum(s.Shuffled())
		if math.IsInf(optimum, 1) {
			return
		}
		feasible++
		r := s.Solution(core.NewPartition(s.Len()))
		repair.PlaceAll(t.Context(), r, plenty)
		if r.Part.Placed() == 0 {
			return
		}
		s.Check(t, r.Part)
		r.Bound.Value = optimum
		repair.Narrow(t.Context(), r, plenty)
		if s.Check(t, r.Part); r.Part.Cost() == optimum {
			optimal++
		}
	})
	if feasible < 100 || optimal < feasible*98/100 {
		t.Errorf("%d of %d feasible samples reached the optimum", optimal, feasible)
	}
}

func TestPlaceMoreKeepsWhatWasPlaced(t *testing.T) {
	gained := 0
	coretest.Each(t, 60, 60, func(s coretest.Sample) {
		s.Cap(s.BasisSize + 1)
		s.Limit = s.Width(s.Shuffled()[:2])
		part, err := s.Seed(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		before := part.Clone()
		repair.PlaceMore(t.Context(), s.Solution(part), plenty/4)
		s.Required = make([]bool, s.Len())
		for u, head := range before.Head {
			s.Required[u] = head != core.None
		}
		if s.Check(t, part); part.Cost() > s.Limit {
			t.Fatalf("cost %v under a limit of %v", part.Cost(), s.Limit)
		}
		gained += part.Placed() - before.Placed()
	})
	if gained < 30 {
		t.Errorf("only %d more units were placed", gained)
	}
}
