package seed

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// growRegions seeds connected blocks. Each unclaimed unit in turn grows a region
// among the unclaimed, by the neighbour that is most like it, until that is enough.
// An enclave that runs out of neighbours first is then shared out among the blocks
// around it. So with no limit on width or size, every component of the graph that
// is enough is placed whole.
func growRegions(ctx context.Context, in *core.Instance) (*core.Partition, error) {
	part, w := core.NewPartition(in.Len()), in.NewWorker()
	b := &builder{Instance: in, part: part, size: make([]int32, in.Len())}
	unclaimed := func(u int32) bool { return part.Head[u] == core.None }
	failed := make([]bool, in.Len()) // was in a region that made no block
	// Seeds sweep the graph, so that blocks leave few gaps between them.
	sweep := in.Graph.Components().Units
	for _, u := range sweep {
		if !unclaimed(u) || failed[u] || !in.Needs(u) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		region, enough := w.Grow(u, in.Limit, unclaimed)
		if enough && len(region) <= in.MaxSize {
			part.Store(region, in.Diameter(region).Distance)
			b.size[u] = int32(len(region))
			continue
		}
		for _, v := range region {
			failed[v] = true
		}
	}
	b.shareOut(slices.DeleteFunc(sweep, func(u int32) bool { return !unclaimed(u) }))
	b.measure()
	return part, nil
}

// shareOut joins each leftover to the adjacent block that it widens least. One that
// touches no block yet is tried again when a neighbour has joined.
func (b *builder) shareOut(leftovers []int32) {
	head := b.part.Head
	for ; len(leftovers) > 0; leftovers = leftovers[1:] {
		u := leftovers[0]
		if head[u] != core.None {
			continue
		}
		best := offer{after: core.None, added: math.Inf(1)}
		for _, v := range b.Graph.Neighbours(u) {
			if head[v] != core.None && int(b.size[head[v]]) < b.MaxSize {
				if o := b.offer(u, head[v]); o.added < best.added && o.width <= b.Limit {
					best = o
				}
			}
		}
		if best.after == core.None {
			continue
		}
		b.accept(u, best)
		for _, v := range b.Graph.Neighbours(u) {
			if head[v] == core.None {
				leftovers = append(leftovers, v)
			}
		}
	}
}
