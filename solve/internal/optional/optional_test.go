package optional_test

import (
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/core/coretest"
	"github.com/mbgm/mbgm-matroid/solve/internal/optional"
)

func TestShedAndAbsorbWidenNoBlock(t *testing.T) {
	shed, absorbed := 0, 0
	coretest.Each(t, 200, 200, func(s coretest.Sample) {
		part := s.Seeded(t)
		start := part.Clone()
		optional.Shed(s.Instance, part)
		s.Check(t, part)
		shed += unplaced(part) - unplaced(start)
		absorbed += unplaced(part)
		optional.Absorb(s.Instance, part)
		s.Check(t, part)
		absorbed -= unplaced(part)
		for u, head := range part.Head {
			if s.Needs(int32(u)) && part.Width[head] > start.Width[start.Head[u]] {
				t.Fatalf("the block of unit %d grew wider", u)
			}
		}
	})
	if shed == 0 || absorbed == 0 {
		t.Errorf("%d units were shed and %d absorbed", shed, absorbed)
	}
}

func unplaced(part *core.Partition) int {
	return len(slices.DeleteFunc(slices.Clone(part.Head), func(head int32) bool { return head != core.None }))
}
