package size

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Halve gives a block to every required unit that part leaves out, in a problem that is
// [Problem.Exact] and has passed [Problem.Count]. It keeps to no caliper.
//
// It takes the smallest region around each such unit that it can partition afresh, so a
// loose cap changes few blocks.
func (p *Problem) Halve(ctx context.Context, part *core.Partition) {
	h := halver{Problem: p, w: p.NewWorker(), part: part}
	for units := range p.RequiredComponents() {
		h.complete(ctx, units)
	}
}

type halver struct {
	*Problem
	w    *core.Worker
	part *core.Partition
}

// complete tries the halves of a region first, and the whole if either fails.
func (h *halver) complete(ctx context.Context, region []int32) bool {
	const fewestBlocks = 4 // that a region has units for
	unplaced := func(u int32) bool { return h.part.Head[u] == core.None && h.Needs(u) }
	if !slices.ContainsFunc(region, unplaced) {
		return true
	}
	if half := len(region) / 2; half >= fewestBlocks*h.BasisSize {
		first, second := h.complete(ctx, region[:half]), h.complete(ctx, region[half:])
		if first && second {
			return true
		}
	}
	return h.redo(ctx, region)
}

// redo partitions afresh a region's unplaced units and the blocks whose heads it
// holds. If it cannot, it changes nothing.
func (h *halver) redo(ctx context.Context, region []int32) bool {
	var units []int32
	for _, u := range region {
		switch h.part.Head[u] {
		case core.None:
			units = append(units, u)
		case u:
			units = h.part.Members(units, u)
		}
	}
	if fewest, most := h.blockRange(units); fewest > most.blocks {
		return false
	}
	q := &h.quotas[0]
	cells := q.split(ctx, units, h.Threads)
	if ctx.Err() != nil {
		return false
	}
	for _, u := range units {
		h.part.Head[u] = core.None
	}
	for _, cell := range cells {
		if block := q.pick(h.w, cell); slices.ContainsFunc(block, h.Needs) {
			h.part.Store(block, h.Diameter(block).Distance)
		}
	}
	return true
}
