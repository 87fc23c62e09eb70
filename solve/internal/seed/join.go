package seed

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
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
	// blocksPerCell is about the most blocks whose leftovers one task places. So few of
	// them lie at the cell's edge, where leftovers must wait and are served out of turn.
	blocksPerCell = 2048
)

// A leftover is a required unit with no block, and the blocks whose heads are nearest.
type leftover struct {
	unit     int32
	nearest  [choices]int32 // padded with None
	distance float64        // to the first
}

// joinRest places the required leftovers, those nearest to a block first. Each cell of
// the index does so alone for the leftovers whose choices all lie within it, which are
// most. The others follow.
func (b *builder) joinRest(ctx context.Context) {
	blocks := b.part.Count()
	rest := b.leftovers(ctx)
	if ctx.Err() != nil || blocks == 0 {
		return
	}
	ends := b.Cells(blocksPerCell * (b.Len() / blocks))
	before := func(u int32) int {
		return sort.Search(len(rest), func(i int) bool { return rest[i].unit >= u })
	}
	waiting := make([][]leftover, len(ends))
	b.workers.Do(len(ends), func(t *tile, cell int) {
		lo, hi := int32(0), ends[cell]
		if cell > 0 {
			lo = ends[cell-1]
		}
		waiting[cell] = t.joinWithin(rest[before(lo):before(hi)], lo, hi)
	})
	(&tile{builder: b, w: b.NewWorker()}).joinWithin(slices.Concat(waiting...), 0, int32(b.Len()))
}

// leftovers returns the leftovers in the order of their units.
func (b *builder) leftovers(ctx context.Context) []leftover {
	var units []int32
	for u, head := range b.part.Head {
		if head == core.None && b.Needs(int32(u)) {
			units = append(units, int32(u))
		}
	}
	rest, heads := make([]leftover, len(units)), b.headSet()
	b.workers.Ranges(len(units), searchesPerTask, func(t *tile, lo, hi int) {
		if ctx.Err() != nil {
			return
		}
		t.w.NearestEach(units[lo:hi], choices, heads, func(i int, found []geometry.Neighbour) {
			l := &rest[lo+i]
			for c := len(core.Units(l.nearest[:0], found)); c < choices; c++ {
				l.nearest[c] = core.None
			}
			l.unit = units[lo+i]
			if len(found) > 0 {
				l.distance = found[0].Distance
			}
		})
	})
	return rest
}

// joinWithin places the leftovers that need only units lo to hi-1 and the blocks that
// those head. It returns the others.
func (t *tile) joinWithin(rest []leftover, lo, hi int32) (others []leftover) {
	t.order = t.order[:0]
	for i, l := range rest {
		t.order = append(t.order, sortKey(l.distance, i))
	}
	t.sort(t.order)
	outside := func(head int32) bool { return head != core.None && (head < lo || head >= hi) }
	for _, key := range t.order {
		// A block can reach a unit though its head is far away. The units stored beside
		// it are near it, so their blocks are offered too.
		l := rest[uint32(key)]
		t.blocks = append(t.blocks[:0], l.nearest[:]...)
		for _, head := range t.part.Head[max(lo, l.unit-beside):min(hi, l.unit+beside+1)] {
			if !slices.Contains(t.blocks, head) {
				t.blocks = append(t.blocks, head)
			}
		}
		if slices.ContainsFunc(t.blocks, outside) {
			others = append(others, l)
		} else {
			t.join(l.unit, t.blocks)
		}
	}
	return others
}

// measure makes the widths exact. Only those of large blocks were estimates.
func (b *builder) measure() {
	var large []int32
	for head, size := range b.size {
		if size > rim {
			large = append(large, int32(head))
		}
	}
	b.part.MeasureBlocks(b.Instance, large)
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
func (t *tile) join(u int32, blocks []int32) {
	var room [choices + 2*beside]offer
	offers, narrowest := room[:0], math.Inf(1)
	for _, head := range blocks {
		if head != core.None && t.hasRoom(head, u) {
			o := t.offer(u, head)
			offers, narrowest = append(offers, o), min(narrowest, o.width)
		}
	}
	best := offer{after: core.None, added: math.Inf(1)}
	for _, o := range offers {
		if o.added < best.added && o.width <= min(t.Limit, muchWider*narrowest) {
			best = o
		}
	}
	if best.after != core.None {
		t.accept(u, best)
	}
}

// hasRoom reports whether a block still fits with u.
func (t *tile) hasRoom(head, u int32) bool {
	if full := t.Full(int(t.size[head])); full || t.SizeAlone() {
		return !full
	}
	t.members = append(t.part.Members(t.members[:0], head), u)
	return t.w.Fits(t.members)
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
