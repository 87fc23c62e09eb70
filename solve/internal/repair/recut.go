package repair

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// The moves of whole blocks. Each joins two blocks, of which one may be empty, and cuts a
// random tree of their units in two.

const (
	// treesPerCut spreads the cost of listing the far pairs over a few tries.
	treesPerCut = 4
	// cutShare is the most of the search's work that goes to these moves, which cost
	// as much as hundreds of the others.
	cutShare = 0.2
)

// A farPair is two units that are too far apart for one block, and their price there.
type farPair struct {
	u, v  int32
	price float64
}

func (s *search) recut(at int32) float64 {
	_, v := s.border(at, (*search).suspect)
	if v == core.None || s.slot[v] == core.None {
		return refused
	}
	return s.cut(at, s.slot[v], treesPerCut, false)
}

func (s *search) split(at int32) float64 {
	if len(s.blocks[at].units) < 2 || !s.mayCount(s.member(at), 1) {
		return refused
	}
	other := s.newBlock()
	s.blocks[other].weight = 1
	return s.cut(at, other, treesPerCut, s.forces(at, 1))
}

func (s *search) merge(at int32) float64 {
	u, v := s.border(at, (*search).member)
	if v == core.None || s.slot[v] == core.None || !s.mayCount(u, -1) {
		return refused
	}
	return s.cut(at, s.slot[v], 0, s.forces(at, -1))
}

// forces reports whether to change the number of blocks at block at, whatever that costs.
// That is so once the block is stuck and the number is out of range, and once after a stall.
func (s *search) forces(at int32, change int) bool {
	const stuck = 4 // a weight that a block reaches in a few vain visits
	switch s.miscount(s.member(at)) {
	case change:
		return s.blocks[at].weight > stuck
	case 0:
		forced := s.stalled
		s.stalled = false
		return forced
	}
	return false
}

// cut gives the other block one side of the best cut in a few trees, and block at the rest.
// With no trees, the other block gets all. Force keeps the cut whatever it costs.
func (s *search) cut(at, other int32, trees int, force bool) float64 {
	a, b := &s.blocks[at], &s.blocks[other]
	if !force && float64(s.cutWork) > cutShare*float64(s.Work) {
		return refused
	}
	defer func(start int64) { s.cutWork += s.Work - start }(s.Work)
	s.both = append(append(s.both[:0], a.units...), b.units...)
	before := float64(a.weight*a.miss()) + float64(b.weight*b.miss())
	s.listFarPairs()
	for _, pair := range s.pairs {
		if s.slot[pair.u] == s.slot[pair.v] {
			before += pair.price
		}
	}
	best := before + rounding
	if force {
		best = math.MaxFloat64
	}
	var side []int32
	if trees == 0 {
		if price := s.cutPrice(at, other, s.both, 0, len(s.both), best); price <= best {
			best, side = price, s.both
		}
	}
	for range trees {
		order, sizes := s.Tree(s.both)
		lo := s.bestEdge(order, sizes)
		if price := s.cutPrice(at, other, order, lo, lo+int(sizes[lo]), best); price <= best {
			best, side = price, slices.Clone(order[lo:lo+int(sizes[lo])])
		}
	}
	if side == nil {
		return refused
	}
	for _, u := range s.both {
		s.places[u] = at
	}
	for _, u := range side {
		s.places[u] = other
	}
	for _, u := range s.both {
		if s.slot[u] != s.places[u] {
			s.put(u, s.places[u])
		}
	}
	s.judge(at)
	s.judge(other)
	return best - before
}

func (s *search) listFarPairs() {
	s.pairs = s.pairs[:0]
	if s.places == nil {
		s.places = make([]int32, s.Len())
	}
	for i := 0; i < len(s.both) && s.width < core.Unlimited; i++ {
		s.Work += int64(i)
		for _, v := range s.both[:i] {
			if price := s.pairPrice(s.both[i], v); price > 0 {
				s.pairs = append(s.pairs, farPair{s.both[i], v, price})
			}
		}
	}
}

// sumUp sets s.sums to the load of each prefix of order, and notes each unit's place in it.
func (s *search) sumUp(order []int32) {
	size := s.scale.Size()
	s.sums = append(s.sums[:0], make([]int64, size*(len(order)+3))...)
	for i, u := range order {
		copy(s.sums[(i+1)*size:], s.sums[i*size:][:size])
		s.scale.Add(s.sums[(i+1)*size:][:size], u, 1)
		s.places[u] = int32(i)
	}
	s.Work += int64(len(order) * (2 + size))
}

// sides returns the loads of the units from lo to hi-1 of the n that were summed up, and
// of the rest.
func (s *search) sides(lo, hi, n int) (inside, outside core.Load) {
	size := s.scale.Size()
	inside, outside = s.sums[(n+1)*size:][:size], s.sums[(n+2)*size:][:size]
	for i := range inside {
		inside[i] = s.sums[hi*size+i] - s.sums[lo*size+i]
		outside[i] = s.sums[n*size+i] - inside[i]
	}
	return inside, outside
}

// bestEdge returns the place of the subtree whose cut misses the counted limits least. Among
// equals it takes a random one.
func (s *search) bestEdge(order, sizes []int32) (best int) {
	s.sumUp(order)
	least, equals := refused, 0
	for lo := 1; lo < len(order); lo++ {
		inside, outside := s.sides(lo, lo+int(sizes[lo]), len(order))
		miss := s.counted(inside) + s.counted(outside)
		if miss < least-rounding {
			least, equals = miss, 0
		}
		if miss <= least+rounding {
			equals++
			if s.Random.Below(equals) == 0 {
				best = lo
			}
		}
	}
	return best
}

// cutPrice returns the price of the two blocks if the other holds order[lo:hi], or more than
// most once it is sure of that.
func (s *search) cutPrice(at, other int32, order []int32, lo, hi int, most float64) float64 {
	s.sumUp(order)
	inside, outside := s.sides(lo, hi, len(order))
	price := float64(s.blocks[other].weight * s.counted(inside))
	if hi-lo < len(order) {
		price += float64(s.blocks[at].weight * s.counted(outside))
	}
	within := func(u int32) bool { return lo <= int(s.places[u]) && int(s.places[u]) < hi }
	for i := 0; i < len(s.pairs) && price <= most; i++ {
		s.Work++
		if pair := s.pairs[i]; within(pair.u) == within(pair.v) {
			price += pair.price
		}
	}
	if price <= most && s.scale.Reads() {
		s.trial = append(append(s.trial[:0], order[:lo]...), order[hi:]...)
		price += s.readPrice(at, s.trial) + s.readPrice(other, order[lo:hi])
	}
	return price
}
