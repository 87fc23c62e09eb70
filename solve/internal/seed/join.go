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
	// beside is how many units on either side of it offer their blocks too.
	beside = 8
	// rim is how many units of a block are read to estimate its width. Units that
	// widen a block go to the front of its list, so these are its outermost.
	rim = 12
	// joinedLate stands in builder.size for a unit that joined a finished block. Its
	// neighbours are not offered that block, or blocks would grow in chains.
	joinedLate = -1
	// muchWider is how much wider than the narrowest offer a block may become.
	muchWider = 1.25
	// searchesPerTask keeps the tasks few, and still even between goroutines.
	searchesPerTask = 1024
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
	b.crew.Ranges(len(rest), searchesPerTask, func(t *tile, lo, hi int) {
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
	var blocks []int32
	for _, key := range order {
		// A block can reach u though its head is far away. The units stored beside u
		// are near it, so their blocks are offered too.
		u := rest[uint32(key)]
		blocks = append(blocks[:0], options[uint32(key)][:]...)
		for _, head := range b.part.Head[max(0, u-beside):min(int32(b.Len()), u+beside+1)] {
			if !slices.Contains(blocks, head) {
				blocks = append(blocks, head)
			}
		}
		b.join(u, blocks)
	}
}

// An offer is what a block would be with one more unit.
type offer struct {
	after        int32 // the member behind which the unit would go
	width, added float64
}

// join puts u in the one of blocks where it adds least to the sum of all units'
// widths, if it fits in any. It passes over a block that would be much wider than
// another, however cheap: between classes that lie apart, such a block would go on
// growing to both sides, and end twice as wide as it need be.
func (b *builder) join(u int32, blocks []int32) {
	var room [choices + 2*beside]offer
	offers, narrowest := room[:0], math.Inf(1)
	for _, head := range blocks {
		if head != core.None && int(b.size[head]) < b.MaxSize {
			o := b.offer(u, head)
			offers, narrowest = append(offers, o), min(narrowest, o.width)
		}
	}
	best := offer{after: core.None, added: math.Inf(1)}
	for _, o := range offers {
		if o.added < best.added && o.width <= min(b.Limit, muchWider*narrowest) {
			best = o
		}
	}
	if best.after != core.None {
		b.accept(u, best)
	}
}

func (b *builder) accept(u int32, o offer) {
	b.part.Link(u, o.after)
	head := b.part.Head[u]
	b.part.Width[head], b.size[u] = o.width, joinedLate
	b.size[head]++
}

func (b *builder) offer(u, head int32) offer {
	part := b.part
	width, last := part.Width[head], head
	for v, read := head, 0; v != core.None && read < max(rim, b.BasisSize); v, read = part.Next[v], read+1 {
		width, last = max(width, b.Distance(u, v)), v
	}
	if width > part.Width[head] {
		last = head
	}
	return offer{last, width, width + float64(float64(b.size[head])*(width-part.Width[head]))}
}
