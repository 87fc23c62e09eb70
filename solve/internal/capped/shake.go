package capped

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// shakeWidest tries to narrow the widest block, which no single exchange does, until
// the work reaches stop. It reports whether it changed any block.
//
// One of the block's ends takes its near neighbours by force, however wide that
// leaves their blocks. Exchanges then settle the blocks around, and the outcome is
// kept unless it is wider. One that is as wide gives the next try another start.
func (e *exchange) shakeWidest(ctx context.Context, stop int64) (changed bool) {
	const tries = 128 // in a row that narrow nothing, after which the block is left
	var saved core.Lists
	for failed := 0; failed < tries && e.w.Work < stop && ctx.Err() == nil && e.Err() == nil; failed++ {
		head, cost := e.part.Widest()
		if e.w.Work += int64(e.Len()); cost <= e.bound {
			break
		}
		ends := e.Diameter(e.part.Members(nil, head))
		if e.random.IntN(2) == 0 {
			ends.A, ends.B = ends.B, ends.A
		}
		near := e.surround(&saved, ends.A, ends.B, cost)
		before := e.atLeast(saved.Units, cost)
		e.force(ends.A, near)
		e.settle(ctx, saved.Units, stop)
		_, width := e.blocksOf(nil, saved.Units)
		if after := e.atLeast(saved.Units, cost); width <= cost && after <= before {
			if changed = true; after < before {
				failed = -1
			}
			continue
		}
		for i := range saved.Len() {
			e.part.Store(saved.At(i), e.Diameter(saved.At(i)).Distance)
		}
	}
	return changed
}

// atLeast counts the blocks of region that are at least that wide.
func (e *exchange) atLeast(region []int32, width float64) (blocks int) {
	for _, u := range region {
		if e.part.Head[u] == u && e.part.Width[u] >= width {
			blocks++
		}
	}
	return blocks
}

// surround sets blocks to those near two units of one. It returns the units of those
// blocks that are within radius of a, nearest first.
func (e *exchange) surround(blocks *core.Lists, a, b int32, radius float64) (near []int32) {
	const fewest, most = 4, 16 // blocks' worth of units around each
	blocks.Reset()
	heads := []int32{e.part.Head[a]}
	k := min(e.Len(), (fewest+e.random.IntN(most-fewest))*len(e.part.Members(nil, heads[0])))
	for _, end := range [...]int32{a, b} {
		for _, n := range e.w.Nearest(end, k, nil) {
			head := e.part.Head[n.Unit]
			if head == core.None || n.Distance > e.Limit {
				continue
			}
			if !slices.Contains(heads, head) {
				heads = append(heads, head)
			}
			if end == a && n.Distance < radius {
				near = append(near, n.Unit)
			}
		}
	}
	for _, head := range heads {
		blocks.Units = e.part.Members(blocks.Units, head)
		blocks.End()
	}
	return near
}

// force swaps the members of u's block, farthest from u first, for most of near in
// turn, wherever both blocks stay enough.
func (e *exchange) force(u int32, near []int32) {
	const skip = 4 // one neighbour in so many is passed over, so that tries differ
	var other []int32
	block := core.Units(nil, e.w.ByDistance(nil, u, e.part.Members(nil, e.part.Head[u])))
	taken := make([]bool, len(block))
	for _, v := range near[:min(len(near), 4*len(block))] {
		if e.part.Head[v] == e.part.Head[u] || e.random.IntN(skip) == 0 {
			continue
		}
		other = e.part.Members(other[:0], e.part.Head[v])
		j := slices.Index(other, v)
		for i, out := range slices.Backward(block) {
			if taken[i] || e.Needs(out) != e.Needs(v) || e.Distance(u, out) <= e.Distance(u, v) {
				continue
			}
			if block[i], other[j] = v, out; e.w.Enough(block) && e.w.Enough(other) {
				e.part.Store(block, e.Diameter(block).Distance)
				e.part.Store(other, e.Diameter(other).Distance)
				taken[i] = true
				break
			}
			block[i] = out
		}
	}
}
