package space_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
)

func TestRadiusIsTheLeastWidthWhoseBallIsEnough(t *testing.T) {
	coretest.Each(t, 200, 40, func(s coretest.Sample) {
		if !s.AlwaysConnected() {
			return
		}
		w, units := s.NewWorker(), s.Shuffled()
		u, least := units[0], math.Inf(1)
		ball := func(width float64) []int32 {
			return slices.DeleteFunc(slices.Clone(units), func(v int32) bool { return s.Distance(u, v) > width })
		}
		for _, v := range units {
			if s.Enough(ball(s.Distance(u, v))) {
				least = min(least, s.Distance(u, v))
			}
		}
		if radius, block := w.Radius(u); radius.Value != least || !s.Enough(block) {
			t.Fatalf("the radius is %v, but got %v with %v", least, radius.Value, block)
		}
		if got := w.Reachable(u, least); !sameUnits(got, ball(least)) {
			t.Fatalf("reached %v, but the ball is %v", got, ball(least))
		}
	})
}

// Patches run in parallel, so a block in two of them would be a data race.
func TestPatchesHoldEachBlockOnce(t *testing.T) {
	coretest.Each(t, 40, 600, func(s coretest.Sample) {
		if !s.AlwaysConnected() {
			return
		}
		part := s.Seeded(t)
		for round := range uint64(3) {
			if got := slices.Concat(s.Patches(part, round)...); !sameUnits(got, part.Heads(nil)) {
				t.Fatalf("the patches hold %v, but the blocks are %v", got, part.Heads(nil))
			}
		}
	})
}

func sameUnits(a, b []int32) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
