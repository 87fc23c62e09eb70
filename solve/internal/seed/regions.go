package seed

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Grow function grows a region from root through the units that are allowed, until it
// is enough or can reach no more within width.
type Grow func(root int32, width float64, allowed func(int32) bool) (region []int32, enough bool)

// Regions is [core.Topology.Seed] for connected blocks. Each unclaimed unit in turn grows a region
// among the unclaimed, by the neighbour that is most like it, until that is enough.
// An enclave that runs out of neighbours first is then shared out among the blocks
// around it. So with no limit on width and no ceiling, every component of the graph that
// is enough is placed whole.
func Regions(ctx context.Context, in *core.Instance, grow Grow) (*core.Partition, error) {
	part, w := core.NewPartition(in.Len()), in.NewWorker()
	t := &tile{builder: &builder{Instance: in, part: part, size: make([]int32, in.Len())}, w: w}
	unclaimed := func(u int32) bool { return part.Head[u] == core.None }
	failed := make([]bool, in.Len()) // was in a region that made no block
	// Seeds sweep the graph, so that blocks leave few gaps between them.
	sweep := slices.Clone(in.Components().Units)
	for _, u := range sweep {
		if !unclaimed(u) || failed[u] || !in.Needs(u) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		region, enough := grow(u, in.Limit, unclaimed)
		if enough && w.Fits(region) {
			part.Store(region, in.Diameter(region).Distance)
			t.size[u] = int32(len(region))
			continue
		}
		for _, v := range region {
			failed[v] = true
		}
	}
	t.shareOut(slices.DeleteFunc(sweep, func(u int32) bool { return !unclaimed(u) }))
	t.measure()
	return part, nil
}

// shareOut joins each leftover to the adjacent block that it widens least. One that
// touches no block yet is tried again when a neighbour has joined.
func (t *tile) shareOut(leftovers []int32) {
	head := t.part.Head
	for ; len(leftovers) > 0; leftovers = leftovers[1:] {
		u := leftovers[0]
		if head[u] != core.None {
			continue
		}
		best := offer{after: core.None, added: math.Inf(1)}
		for _, v := range t.Neighbours(u) {
			if head[v] != core.None && t.hasRoom(head[v], u) {
				if o := t.offer(u, head[v]); o.added < best.added && o.width <= t.Limit {
					best = o
				}
			}
		}
		if best.after == core.None {
			continue
		}
		t.accept(u, best)
		for _, v := range t.Neighbours(u) {
			if head[v] == core.None {
				leftovers = append(leftovers, v)
			}
		}
	}
}
