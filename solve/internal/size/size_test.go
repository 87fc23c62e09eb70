package size_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/size"
)

// capped gives a sample a largest size that binds, and sometimes a target. It returns the
// problem, and the required units.
func capped(s *coretest.Sample) (*size.Problem, []int32) {
	most, required := min(s.Len()-1, s.Rank+s.Random.IntN(3)), s.Shuffled()
	if s.Random.IntN(2) == 0 {
		required, s.Required = required[:1+s.Random.IntN(s.Len())], make([]bool, s.Len())
		for _, u := range required {
			s.Required[u] = true
		}
	}
	// The problem gets a copy of the instance, since Cap adds the same ceiling to the sample's.
	own := *s.Instance
	s.Cap(most)
	return size.New(&own, most, nil), required
}

func TestShortagesAreTrueAndExactCountingMissesNone(t *testing.T) {
	shortages := 0
	coretest.Each(t, 600, 9, func(s coretest.Sample) {
		p, required := capped(&s)
		short, part := p.Full(p.Rank-1) || p.Count() != nil, core.NewPartition(s.Len())
		if !short && p.Packs() {
			shortage, err := p.Pack(t.Context(), part)
			if err != nil {
				t.Fatal(err)
			}
			short = shortage != nil
		}
		if feasible := !math.IsInf(s.Optimum(required), 1); short && feasible || p.Exact() && !short && !feasible {
			t.Fatalf("a shortage is %v, and a partition is %v", short, feasible)
		}
		if short {
			shortages++
		} else if slices.Max(part.Head) != core.None {
			s.Check(t, part)
		}
	})
	if shortages == 0 {
		t.Error("no sample has a shortage")
	}
}

func TestHalvingPlacesAllThatCountingAllows(t *testing.T) {
	halved := 0
	coretest.Each(t, 1500, 120, func(s coretest.Sample) {
		if p, _ := capped(&s); p.Exact() && !p.Full(p.Rank-1) && p.Count() == nil {
			part := core.NewPartition(s.Len())
			p.Halve(t.Context(), part)
			s.Check(t, part)
			halved++
		}
	})
	if halved == 0 {
		t.Error("no sample was halved")
	}
}
