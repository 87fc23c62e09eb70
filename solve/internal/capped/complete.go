package capped

import (
	"cmp"
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Complete gives a block to the required units that part leaves out. Under class
// quotas that pass [Problem.Count] it places them all. Under other constraints it may
// instead find a shortage, or give up after about budget steps. It keeps to no caliper.
//
// It takes the smallest region around each such unit that it can partition afresh,
// so a loose cap changes few blocks.
func (p *Problem) Complete(ctx context.Context, part *core.Partition, budget int64) (*Shortage, error) {
	c := &completer{mender: p.newMender(), w: p.NewWorker(), part: part}
	for _, s := range p.strata {
		if c.completeRegion(ctx, s.units) {
			continue
		}
		blocks, short, err := p.pack(ctx, s)
		if short != nil || err != nil {
			return short, err
		}
		n := int64(len(s.units))
		if c.redo(ctx, s.units, n*max(lastTryPerUnit, min(budget/int64(p.Len()), lastTryPerPair*n))) {
			continue
		}
		if blocks != nil {
			c.replace(s.units, blocks)
		}
	}
	return nil, cmp.Or(ctx.Err(), p.Err())
}

// Steps of mending for each unit. A region that fails is tried again with twice the
// units, so it gets few. The last try gets the budget, but a small stratum has few
// trades to try, and is better left to the exact search.
const regionPerUnit, lastTryPerUnit, lastTryPerPair = 64, 1024, 256

// Split returns a partition made by halving and mending alone, or nil if that finds
// none. Under a tight cap it is often narrower than a greedy one, whose last blocks
// are made of whatever is left.
func (p *Problem) Split(ctx context.Context) *core.Partition {
	c := &completer{mender: p.newMender(), w: p.NewWorker(), part: core.NewPartition(p.Len())}
	for _, s := range p.strata {
		if !c.redo(ctx, s.units, lastTryPerUnit*int64(len(s.units))) {
			return nil
		}
	}
	return c.part
}

type completer struct {
	*mender
	w    *core.Worker
	part *core.Partition
}

// completeRegion tries the halves of a region first, and the whole if either fails.
func (c *completer) completeRegion(ctx context.Context, region []int32) bool {
	const fewestBlocks = 4 // that a region has units for
	unplaced := func(u int32) bool { return c.part.Head[u] == core.None && c.Needs(u) }
	if !slices.ContainsFunc(region, unplaced) {
		return true
	}
	if half := len(region) / 2; half >= fewestBlocks*c.BasisSize {
		first := c.completeRegion(ctx, region[:half])
		if c.completeRegion(ctx, region[half:]) && first {
			return true
		}
	}
	return c.redo(ctx, region, regionPerUnit*int64(len(region)))
}

// redo partitions afresh a region's unplaced units and the blocks whose heads it
// holds. If it cannot, it changes nothing.
func (c *completer) redo(ctx context.Context, region []int32, budget int64) bool {
	var units []int32
	required := 0
	for _, u := range region {
		switch c.part.Head[u] {
		case core.None:
			units = append(units, u)
		case u:
			units = c.part.Members(units, u)
		}
	}
	for _, u := range units {
		if c.Needs(u) {
			required++
		}
	}
	fewest, most := c.blockRange(units)
	// The fewest blocks are the fullest, and so the likeliest to be enough. But they
	// may leave too little room for the optional units that they need.
	last := min(most.blocks, required)
	for blocks := fewest; blocks <= last && ctx.Err() == nil; blocks = min(last, blocks+ceilDiv(blocks, 2)) {
		if c.deal(ctx, units, blocks); (c.byQuotas || c.mend(ctx, budget)) && ctx.Err() == nil {
			c.replace(units, c.blocks)
			return true
		}
		if required == len(units) || blocks == last {
			break
		}
	}
	return false
}

// deal splits units into blocks that meet the first quotas.
func (c *completer) deal(ctx context.Context, units []int32, blocks int) {
	if c.byQuotas {
		blocks = 0
	}
	q := &c.quotas[0]
	c.blocks, c.benches = c.blocks[:0], c.benches[:0]
	for _, cell := range q.split(ctx, units, blocks, c.Threads) {
		block, bench := q.pick(c.w, cell)
		c.blocks, c.benches = append(c.blocks, block), append(c.benches, bench)
	}
}

// replace puts blocks in the place of those that units are in.
func (c *completer) replace(units []int32, blocks [][]int32) {
	for _, u := range units {
		c.part.Head[u] = core.None
	}
	for _, block := range blocks {
		if slices.ContainsFunc(block, c.Needs) {
			c.part.Store(block, c.Diameter(block).Distance)
		}
	}
}
