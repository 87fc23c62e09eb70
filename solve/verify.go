package solve

import (
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Verify checks a partition from any source, and measures it. The block of each
// unit is any number that is not negative, or [Unassigned]. If the partition
// breaks a rule of the problem, the error is a [*PartitionError]. The result has
// no bound.
func Verify(ctx context.Context, problem Problem, block []int) (*Result, error) {
	in, err := newInstance(problem, parallel.Workers(0))
	if err != nil {
		return nil, err
	}
	part, err := in.partitionOf(block)
	if err != nil {
		return nil, err
	}
	fault := in.checkPlacement(part)
	if fault == nil {
		fault = in.checkSpanning(part)
	}
	if err := framework.Err(in.Oracle); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if fault != nil {
		return nil, fault
	}
	return in.describe(part)
}

func (in *instance) checkLength(block []int) error {
	if len(block) != in.Len() {
		return fmt.Errorf("there are blocks for %d units, but the problem has %d", len(block), in.Len())
	}
	return nil
}

// partitionOf returns the blocks, each headed by its first unit in the caller's
// order.
func (in *instance) partitionOf(block []int) (*core.Partition, error) {
	if err := in.checkLength(block); err != nil {
		return nil, err
	}
	part, heads := core.NewPartition(in.Len()), map[int]int32{}
	for unit, u := range in.UnitOf() {
		label := block[unit]
		if head, known := heads[label]; known {
			part.Link(u, head)
		} else if label >= 0 {
			heads[label] = u
			part.Store([]int32{u}, 0)
		} else if label != Unassigned {
			return nil, fmt.Errorf("unit %d has block %d, but blocks count from 0", unit, label)
		}
	}
	part.Measure(in.Instance)
	return part, nil
}

// earlier returns the fault that comes first in the caller's order.
func earlier(a, b *PartitionError) *PartitionError {
	if a == nil || b != nil && b.Unit < a.Unit {
		return b
	}
	return a
}

// checkPlacement checks every rule but the matroid's.
func (in *instance) checkPlacement(part *core.Partition) (first *PartitionError) {
	for u, head := range part.Head {
		unit := int(in.Order[u])
		switch {
		case head == core.None:
			if in.caliper == 0 && in.Needs(int32(u)) {
				first = earlier(first, &PartitionError{Fault: NotPlaced, Unit: unit, Reason: "is in no block"})
			}
		case in.strata != nil && in.strata[unit] != in.strata[in.Order[head]]:
			first = earlier(first, &PartitionError{Fault: CrossesStrata, Unit: int(in.Order[head]), Reason: "has units of two strata"})
		}
	}
	if first != nil || in.caliper == 0 {
		return first
	}
	for _, wide := range part.Wider(in.caliper) {
		reason := fmt.Sprintf("is %v wide, but the caliper is %v", wide.Distance, in.caliper)
		first = earlier(first, &PartitionError{Fault: TooWide, Unit: int(in.Order[wide.Unit]), Reason: reason})
	}
	return first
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
