package solve

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// earlier returns the fault that comes first in the caller's order.
func earlier(a, b *PartitionError) *PartitionError {
	if a == nil || b != nil && b.Unit < a.Unit {
		return b
	}
	return a
}

// checkSpanning checks that every block is large enough, and holds a basis that
// the problem's own oracle accepts when asked the plain question.
func (in *instance) checkSpanning(part *core.Partition) (first *PartitionError) {
	type checker struct {
		*framework.Asker
		units         []int32
		blocks, bases framework.Lists
	}
	const batch = 256
	heads := part.Heads(nil)
	workers := max(in.Threads, framework.InFlight(in.base))
	size := min(batch, 1+len(heads)/workers)
	faults := make([]*PartitionError, 1+len(heads)/size)
	crew := core.NewCrew(workers, func() *checker { return &checker{Asker: framework.NewAsker(in.base)} })
	crew.Ranges(len(heads), size, func(c *checker, lo, hi int) {
		c.blocks.Reset()
		c.bases.Reset()
		for _, head := range heads[lo:hi] {
			c.units = part.Members(c.units[:0], head)
			c.blocks.Items = in.Elements(c.blocks.Items, c.units)
			c.blocks.End()
		}
		c.GreedyBases(&c.bases, &c.blocks, in.baseRank)
		for i := range hi - lo {
			faults[lo/size] = earlier(faults[lo/size], in.checkBlock(c.blocks.At(i), c.bases.At(i)))
		}
	})
	for _, fault := range faults {
		first = earlier(first, fault)
	}
	return first
}

func (in *instance) checkBlock(units, basis []int) *PartitionError {
	switch {
	case len(basis) < in.baseRank:
		reason := fmt.Sprintf("does not span: it has rank %d, but needs %d", len(basis), in.baseRank)
		return &PartitionError{Fault: NotSpanning, Unit: units[0], Reason: reason}
	case !in.base.Independent(basis):
		return &PartitionError{Fault: NotSpanning, Unit: units[0], Reason: "does not span: the oracle turns down the basis that it found"}
	case len(units) < in.Rank:
		return &PartitionError{Fault: TooSmall, Unit: units[0], Reason: fmt.Sprintf("has %d units, but needs %d", len(units), in.Rank)}
	}
	return nil
}
