package ties

import (
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
)

func TestJoinKeepsTheCostAndPlacesIdenticalUnitsAlike(t *testing.T) {
	joined := 0
	coretest.Each(t, 300, 60, func(s coretest.Sample) {
		part := s.Seeded(t)
		if !s.Monotone() {
			return
		}
		unitOf, study := s.UnitOf(), Study{Arms: 2}
		study.Space = metric.FromFunc(s.Len(), func(i, j int) float64 { return s.Distance(unitOf[i], unitOf[j]) })
		for range s.Len() {
			study.Arm = append(study.Arm, s.Random.IntN(study.Arms))
		}
		cost, blocks := part.Cost(), len(part.Heads(nil))
		Join(s.Instance, part, study)
		s.Check(t, part)
		if part.Cost() > cost {
			t.Fatalf("the cost rose from %v to %v", cost, part.Cost())
		}
		for _, u := range unitOf {
			for _, v := range unitOf {
				if s.Distance(u, v) == 0 && part.Head[u] != core.None && part.Head[v] == core.None {
					t.Fatalf("unit %d is placed, but the identical unit %d is not", u, v)
				}
			}
		}
		joined += blocks - len(part.Heads(nil))
	})
	if joined == 0 {
		t.Error("no blocks were joined")
	}
}
