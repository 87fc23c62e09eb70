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

// shift merges two blocks in one place and splits one in another, which keeps their number.
// Block at is one of those.
func (s *search) shift(at int32) float64 {
	if !s.affordsCut() {
		return refused
	}
	merged, split := at, s.slot[s.Random.Below(s.Len())]
	if s.Random.Below(2) == 0 {
		merged, split = split, merged
	}
	if merged == core.None || split == core.None {
		return refused
	}
	u, v := s.border(merged, (*search).member)
	if v == core.None || s.slot[v] == core.None || split == merged || len(s.blocks[split].units) < 2 {
		return refused
	}
	if w := s.member(split); s.componentOf(u) != s.componentOf(w) && (!s.inRange(u, -1) || !s.inRange(w, 1)) {
		return refused
	}
	if s.tooLargeToCut(merged, s.slot[v]) || s.tooLargeToCut(split) {
		return refused
	}
	start := s.Work - s.cutWork
	defer func() { s.cutWork, s.journal.open = s.Work-start, false }()
	s.checkpoint()
	added := s.cut(merged, s.slot[v], 0, true)
	added += s.cut(split, merged, treesPerCut, true)
	if added > s.tolerance && !s.stalled {
		s.rollBack()
		return refused
	}
	s.stalled = false
	return added
}

func (s *search) affordsCut() bool { return float64(s.cutWork) <= cutShare*float64(s.Work) }

// tooLargeToCut reports whether the blocks together have too many pairs that may be far. To list
// those of two huge blocks would take minutes and gigabytes, with no look at the context.
func (s *search) tooLargeToCut(blocks ...int32) bool {
	const mostPairs = 1 << 24 // a tenth of a second
	var outer, units int64
	for _, at := range blocks {
		outer, units = outer+int64(len(s.blocks[at].outer)), units+int64(len(s.blocks[at].units))
	}
	return outer*units > mostPairs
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
	if !force && (!s.affordsCut() || s.tooLargeToCut(at, other)) {
		return refused
	}
	defer func(start int64) { s.cutWork += s.Work - start }(s.Work)
	s.both = append(append(s.both[:0], a.units...), b.units...)
	before := float64(a.weight*a.miss()) + float64(b.weight*b.miss()) + s.ledger.ofBlocks(at, other)
	before += s.ledger.border(a.units, func(v int32) bool { return s.slot[v] == other })
	s.listFarPairs()
	for _, pair := range s.pairs {
		if s.slot[pair.u] == s.slot[pair.v] {
			before += pair.price
		}
	}
	best := before + s.tolerance
	if force {
		best = math.MaxFloat64
	}
	var side []int32
	if trees == 0 {
		s.sumUp(s.both)
		if price := s.cutPrice(at, other, s.both, 0, len(s.both), best); price <= best {
			best, side = price, s.both
		}
	}
	for range trees {
		order, sizes := s.Tree(s.both)
		lo := s.bestEdge(at, other, order, sizes)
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
	for _, u := range s.both {
		if !s.outer[u] {
			continue
		}
		s.Work += int64(len(s.both))
		for _, v := range s.both {
			if s.outer[v] && v >= u {
				continue
			}
			if price := s.pairPrice(u, v); price > 0 {
				s.pairs = append(s.pairs, farPair{u, v, price})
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
	s.ledger.sumUp(order)
}

// sides returns the loads of the units from lo to hi-1 of the n that were summed up, and
// of the rest.
func (s *search) sides(lo, hi, n int) (inside, outside core.Load) {
	return twoSides(s.sums, s.scale.Size(), lo, hi, n)
}

// twoSides takes the totals of each of the n+1 prefixes of a list, and room for two more.
func twoSides[T int64 | float64](sums []T, size, lo, hi, n int) (inside, outside []T) {
	inside, outside = sums[(n+1)*size:][:size], sums[(n+2)*size:][:size]
	for i := range inside {
		inside[i] = sums[hi*size+i] - sums[lo*size+i]
		outside[i] = sums[n*size+i] - inside[i]
	}
	return inside, outside
}

// bestEdge returns the place of the subtree whose cut costs least by the counted limits and
// the totals of the loss. Among equals it takes a random one.
func (s *search) bestEdge(at, other int32, order, sizes []int32) (best int) {
	s.sumUp(order)
	least, equals, weight := refused, 0, max(s.blocks[at].weight, s.blocks[other].weight)
	for lo := 1; lo < len(order); lo++ {
		inside, outside := s.sides(lo, lo+int(sizes[lo]), len(order))
		miss := float64(weight*(s.counted(inside)+s.counted(outside))) + s.ledger.ofSides(lo, lo+int(sizes[lo]), len(order))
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
// most once it is sure of that. Order has been summed up.
func (s *search) cutPrice(at, other int32, order []int32, lo, hi int, most float64) float64 {
	inside, outside := s.sides(lo, hi, len(order))
	price := float64(s.blocks[other].weight*s.counted(inside)) + s.ledger.ofSides(lo, hi, len(order))
	if hi-lo < len(order) {
		price += float64(s.blocks[at].weight * s.counted(outside))
	}
	within := func(u int32) bool { return lo <= int(s.places[u]) && int(s.places[u]) < hi }
	if price <= most {
		price += s.ledger.border(order[lo:hi], func(v int32) bool { return (s.slot[v] == at || s.slot[v] == other) && !within(v) })
	}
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
