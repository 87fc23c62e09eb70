// Package seed builds a first partition with tight blocks, in near-linear time.
//
// It gives each unit the nearest basis among its unclaimed neighbours, tightest
// first. Where a class is rare no few neighbours span, so the unclaimed units
// are then thinned to the bases of small groups, in which the rare class is
// common, and the same is done at that coarser scale, and so on. Last, every
// leftover joins the nearby block that it costs least to widen.
//
// Large, scattered bases are laid as discs instead, and blocks that must be
// connected grow along the graph.
package seed

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// tileSize is about how many candidates one task seeds among. Tiles share no
	// units, so they run in parallel, and a search reads at most so many units
	// however many dimensions there are.
	tileSize = 16384
	// blocksPerTile is how many bases a tile holds at least, so that few blocks are
	// cramped by its edges.
	blocksPerTile = 64
	// thinning is the size of a group, in bases, of which one basis is kept for the
	// next scale. More would skip scales at which a rare class could be served.
	thinning = 3
	// worthAnotherScale is the largest share of the candidates that may be left for
	// seeding to go on. It makes the scales' work a geometric series.
	worthAnotherScale = 7.0 / 8
)

type builder struct {
	*core.Instance
	part    *core.Partition
	size    []int32 // by head
	workers core.WorkerPool[tile]

	// The scale being seeded.
	candidates []int32
	among      *geometry.Subset // the candidates, or nil at the finest scale
	heads      *geometry.Subset // of the blocks of finer scales
}

// Clusters is [core.Topology.Seed] where any units may share a block.
func Clusters(ctx context.Context, in *core.Instance) (*core.Partition, error) {
	n := in.Len()
	b := &builder{Instance: in, part: core.NewPartition(n), size: make([]int32, n)}
	b.workers = core.NewWorkerPool(in.Threads, func() *tile {
		t := &tile{builder: b, w: in.NewWorker()}
		t.w.Patience = tileSize
		return t
	})
	w, size := in.NewWorker(), 0
	if in.BasisSize >= largeBasis && in.Triangle() && in.Monotone() {
		size = discSize(w)
	}
	if size > b.neighbours() {
		b.layDiscs(ctx, w, size)
	} else {
		b.seedScales(ctx)
	}
	b.joinRest(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b.measure()
	return b.part, nil
}

// neighbours returns the length of a seed's list of neighbours. Twice a basis mostly
// holds one, even when some of it is claimed. A small basis needs a few spares besides.
func (b *builder) neighbours() int {
	const spares = 4
	return 2*b.BasisSize + spares
}

// seedScales claims bases among all units, and then among ever fewer of those left.
func (b *builder) seedScales(ctx context.Context) {
	b.candidates = make([]int32, b.Len())
	for u := range b.candidates {
		b.candidates[u] = int32(u)
	}
	for len(b.candidates) >= b.Rank {
		before := len(b.candidates)
		tiles := b.tiles()
		b.workers.Do(len(tiles), func(t *tile, i int) {
			if ctx.Err() == nil {
				t.seed(tiles[i])
			}
		})
		b.thin()
		if float64(len(b.candidates)) > worthAnotherScale*float64(before) || ctx.Err() != nil {
			break
		}
		marks := make([]bool, b.Len())
		for _, u := range b.candidates {
			marks[u] = true
		}
		b.among, b.heads = b.Subset(marks), b.headSet()
	}
}

// tiles cuts the candidates along the index's cells, which grow as the candidates
// thin out. A cut anywhere else would leave slivers, and long blocks in them.
func (b *builder) tiles() [][]int32 {
	var tiles [][]int32
	rest := b.candidates
	for _, end := range b.Cells(max(tileSize, blocksPerTile*b.BasisSize) * (b.Len() / len(rest))) {
		if count, _ := slices.BinarySearch(rest, end); count > 0 {
			tiles, rest = append(tiles, rest[:count]), rest[count:]
		}
	}
	return tiles
}

func (b *builder) headSet() *geometry.Subset {
	marks := make([]bool, b.Len())
	for u, size := range b.size {
		marks[u] = size > 0
	}
	return b.Subset(marks)
}

// thin replaces the unclaimed candidates by the useful units of small groups of
// them. For a matroid, that keeps their span.
func (b *builder) thin() {
	left := slices.DeleteFunc(b.candidates, func(u int32) bool { return b.part.Head[u] != core.None })
	groupSize := thinning * b.BasisSize
	stretch := groupSize * (1 + tileSize/groupSize)
	kept := make([][]int32, (len(left)+stretch-1)/stretch)
	b.workers.Ranges(len(left), stretch, func(t *tile, lo, hi int) {
		t.lists.Reset()
		for start, end := lo, lo; start < hi; start = end {
			for end < min(hi, start+groupSize) && b.Distance(left[start], left[end]) <= b.Limit {
				end++
			}
			for _, required := range [...]bool{true, false} {
				for _, u := range left[start:end] {
					if b.Needs(u) == required {
						t.lists.Units = append(t.lists.Units, u)
					}
				}
			}
			t.lists.End()
		}
		t.w.AllUseful(&t.bases, &t.lists)
		kept[lo/stretch] = slices.Sorted(slices.Values(t.bases.Units))
	})
	b.candidates = slices.Concat(kept...)
}

// A tile is one goroutine's scratch memory.
type tile struct {
	*builder
	sorter
	w             *core.Worker
	near          core.Lists // each seed, then its neighbours, nearest first
	open, again   []int      // lists of near that may yet give a block
	lists, bases  core.Lists
	order         []uint64
	seeds, blocks []int32
	members       []int32
}

// seed makes blocks among some candidates, which are in increasing order.
func (t *tile) seed(candidates []int32) {
	t.findNeighbours(candidates)
	for len(t.open) > 0 {
		t.claimBases()
	}
	if t.among != nil {
		return
	}
	// Leftovers beside a block join it now, while their neighbours are at hand.
	for i := range t.near.Len() {
		if list := t.near.At(i); t.part.Head[list[0]] == core.None {
			t.blocks = t.blocks[:0]
			for _, v := range list[1:] {
				if head := t.part.Head[v]; head != core.None && t.size[v] != joinedLate && !slices.Contains(t.blocks, head) {
					t.blocks = append(t.blocks, head)
				}
			}
			t.join(list[0], t.blocks)
		}
	}
}

func (t *tile) findNeighbours(candidates []int32) {
	// Longer lists overlap more, so only every stride-th unit needs one. Where there
	// are few units and the lists are short, all can afford one.
	const seedsPerBasis, fewLists = 4, 4
	neighbours, stride := t.neighbours(), 1+t.BasisSize/seedsPerBasis
	if len(candidates) <= fewLists*neighbours && t.BasisSize < largeBasis {
		stride = 1
	}
	t.w.Lo, t.w.Hi = candidates[0], candidates[len(candidates)-1]+1
	t.near.Reset()
	t.open = t.open[:0]
	t.seeds = t.seeds[:0]
	skip := 0
	for _, u := range candidates {
		if !t.Needs(u) {
			continue
		}
		skip--
		if skip > 0 {
			continue
		}
		skip = stride
		t.seeds = append(t.seeds, u)
	}
	t.w.NearestEach(t.seeds, neighbours, t.among, func(i int, found []geometry.Neighbour) {
		u := t.seeds[i]
		t.near.Units = append(t.near.Units, u)
		for _, n := range found {
			if n.Unit != u && n.Distance <= t.Limit {
				t.near.Units = append(t.near.Units, n.Unit)
			}
		}
		t.open = append(t.open, t.near.Len())
		t.near.End()
	})
	t.w.Lo, t.w.Hi = 0, int32(t.Len())
}

// claimBases asks, in one batch, for each open seed's nearest unclaimed basis,
// and grants them in order of radius. A seed that loses a unit stays open.
func (t *tile) claimBases() {
	head := t.part.Head
	t.lists.Reset()
	t.again = t.again[:0]
	for _, i := range t.open {
		if list := t.near.At(i); head[list[0]] == core.None {
			for _, v := range list {
				if head[v] == core.None {
					t.lists.Units = append(t.lists.Units, v)
				}
			}
			t.lists.End()
			t.again = append(t.again, i)
		}
	}
	t.w.Bases(&t.bases, &t.lists)
	t.order = t.order[:0]
	for i := range t.again {
		if basis := t.bases.At(i); len(basis) > 0 && t.w.Fits(basis) {
			radius := t.Distance(t.lists.At(i)[0], basis[len(basis)-1])
			t.order = append(t.order, sortKey(radius, i))
		}
	}
	t.sort(t.order)
	t.open = t.open[:0]
	for _, key := range t.order {
		i := int(uint32(key))
		basis := t.bases.At(i)
		if !slices.ContainsFunc(basis, func(v int32) bool { return head[v] != core.None }) {
			t.claim(basis)
		} else {
			t.open = append(t.open, t.again[i])
		}
	}
}

// claim makes a block of basis, unless its units would do better to join others.
func (t *tile) claim(basis []int32) {
	width := t.Diameter(basis).Distance
	if width > t.Limit {
		return
	}
	if t.heads != nil {
		found := t.w.Nearest(basis[0], 1, t.heads)
		if len(found) > 0 && width > found[0].Distance+t.part.Width[found[0].Unit] {
			return
		}
	}
	t.part.Store(basis, width)
	t.size[basis[0]] = int32(len(basis))
}
