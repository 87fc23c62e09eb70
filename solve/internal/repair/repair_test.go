package repair_test

import (
	"math"
	"sync/atomic"
	"testing"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
	"github.com/mbgm/mbgm-matroid/solve/internal/repair"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/space"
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

func TestLowerKeepsToItsBudgetOnHugeBlocks(t *testing.T) {
	const n = 20000 // on a line, in two halves
	var distances atomic.Int64
	in := core.NewInstance(geometry.FromFunc(n, func(i, j int) float64 {
		distances.Add(1)
		return math.Abs(float64(i - j))
	}, true, 1), 1)
	in.Topology, in.Blocks = space.New(in, nil), 2
	if err := in.SetFloor(nil, 1); err != nil {
		t.Fatal(err)
	}
	part := core.NewPartition(n)
	part.Store(in.UnitOf()[:n/2], 0)
	part.Store(in.UnitOf()[n/2:], 0)
	part.Measure(in)
	variance := loss.NewVariance(n, func(u int) []float64 { return []float64{float64(in.Order[u])} })
	goal := repair.Goal{Objective: variance, Limit: part.Cost(), Hot: 1, Cold: 0.1}
	distances.Store(0)
	repair.Lower(t.Context(), &core.Solution{Instance: in, Part: part}, goal, plenty, func(float64) {})
	if distances.Load() > 16*plenty {
		t.Errorf("a budget of %d steps took %d distances", plenty, distances.Load())
	}
}
