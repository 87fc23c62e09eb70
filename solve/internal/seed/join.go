package seed

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// choices is how many blocks a distant leftover chooses from.
	choices = 4
	// rim is how many units of a block are read to estimate its width. Units that
	// widen a block go to the front of its list, so these are its outermost.
	rim = 12
	// joined, as a unit's size, marks one that joined a block late. Others do not
	// follow it there, or blocks would grow in chains.
	joined = -1
)

// joinRest places the required leftovers, those nearest to a block first.
func (b *builder) joinRest(ctx context.Context) {
	var rest []int32
	for u, head := range b.part.Head {
		if head == core.None && b.Needs(int32(u)) {
			rest = append(rest, int32(u))
		}
	}
	heads := b.headSet()
	options, order := make([][choices]int32, len(rest)), make([]uint64, len(rest))
	b.crew.Ranges(len(rest), 1024, func(t *tile, lo, hi int) {
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			found := t.w.Nearest(rest[i], choices, heads)
			for c := len(core.Units(options[i][:0], found)); c < choices; c++ {
				options[i][c] = core.None
			}
			if order[i] = uint64(i); len(found) > 0 {
				order[i] = sortKey(found[0].Distance, i)
			}
		}
	})
	if ctx.Err() != nil {
		return
	}
	slices.Sort(order)
	for _, key := range order {
		b.join(rest[uint32(key)], options[uint32(key)][:])
	}
}

// join puts u in the one of blocks where it adds least to the sum of all units'
// widths, if it fits in any.
func (b *builder) join(u int32, blocks []int32) {
	part := b.part
	after, least, bestWidth := core.None, math.Inf(1), 0.0
	for _, head := range blocks {
		if head == core.None {
			break
		}
		width, last := part.Width[head], head
		for v, read := head, 0; v != core.None && read < max(rim, b.Rank); v, read = part.Next[v], read+1 {
			width, last = max(width, b.Distance(u, v)), v
		}
		if width > part.Width[head] {
			last = head
		}
		added := width + float64(float64(b.size[head])*(width-part.Width[head]))
		if added < least && width <= b.Limit {
			after, least, bestWidth = last, added, width
		}
	}
	if after != core.None {
		part.Link(u, after)
		head := part.Head[u]
		part.Width[head], b.size[u] = bestWidth, joined
		b.size[head]++
	}
}
