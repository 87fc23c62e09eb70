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
	h := halver{Problem: p, w: p.NewWorker(), part: part, q: p.mainQuotas()}
	for units := range p.RequiredComponents() {
		h.complete(ctx, units)
	}
}

// Deal returns that many blocks, which counting must allow, in a problem that is
// [Problem.Exact]. Each component gets the fewest that it can, and then its share of the rest.
func (p *Problem) Deal(ctx context.Context, blocks int) *core.Partition {
	w, part, q := p.NewWorker(), core.NewPartition(p.Len()), p.mainQuotas()
	components := p.Components()
	ranges, left := make([]core.Range, components.Len()), core.Range{}
	for i := range ranges {
		c := q.census(components.At(i))
		ranges[i].Fewest = c.fewest()
		ranges[i].Most, _ = c.most()
		left = core.Range{Fewest: left.Fewest + ranges[i].Fewest, Most: left.Most + ranges[i].Most}
	}
	for i, r := range ranges {
		own := r.Fewest + ceilDiv((blocks-left.Fewest)*(r.Most-r.Fewest), max(1, left.Most-left.Fewest))
		blocks, left = blocks-own, core.Range{Fewest: left.Fewest - r.Fewest, Most: left.Most - r.Most}
		if own == 0 {
			continue
		}
		for _, cell := range q.split(ctx, slices.Clone(components.At(i)), own, p.Threads) {
			part.Store(q.pick(w, cell), 0)
		}
	}
	part.Measure(p.Instance)
	return part
}

type halver struct {
	*Problem
	w    *core.Worker
	part *core.Partition
	q    *quotas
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
	units := h.part.Gather(nil, region)
	if fewest, most := h.blockRange(units); fewest > most.blocks {
		return false
	}
	cells := h.q.split(ctx, units, 0, h.Threads)
	if ctx.Err() != nil {
		return false
	}
	for _, u := range units {
		h.part.Head[u] = core.None
	}
	for _, cell := range cells {
		if block := h.q.pick(h.w, cell); slices.ContainsFunc(block, h.Needs) {
			h.part.Store(block, h.Diameter(block).Distance)
		}
	}
	return true
}
