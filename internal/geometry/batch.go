package geometry

import (
	"math"
	"slices"
)

// Where the tree prunes well, a search spends its time on branches that the processor
// cannot predict. So units that lie together search as a batch: they walk the tree once,
// each in one lane of a vector, and keep their nearest in order with no branch at all.
//
// A lane holds entries: keys whose low half is replaced by the unit. It keeps one more
// than was asked for. If their high halves all differ, they are in the order of their
// exact keys and no other unit ties with them. Otherwise that unit searches alone.

const (
	lanes = 4 // in a vector
	// batchSize lets all the units of a leaf search together.
	batchSize = leafSize
	// mostInBatch is the largest k for a batch. A unit that enters a lane costs k steps.
	mostInBatch = 48
)

// A vector holds one number for each of four searches.
type vector [lanes]float64

// A batch is a searcher's memory for [Searcher.NearestEach].
type batch struct {
	queries []vector // for each four units, their coordinates
	entries []vector // for each four units, their k+1 least entries
	members []int32  // of the leaf being read
}

// NearestEach calls visit with i and the [Searcher.Nearest] of units[i], for each of
// units in turn. They must be in increasing order. The searches do not count as work,
// and those that could run as a batch are exact whatever the patience.
func (s *Searcher) NearestEach(units []int32, k int, among *Subset, visit func(i int, found []Neighbour)) {
	defer func(patience int, work int64) { s.Patience, s.Work = patience, work }(s.Patience, s.Work)
	batched := s.x.euclidean && s.x.sieve == nil && k <= mostInBatch
	if batched {
		s.Patience = 0
	}
	if !batched || !vectors {
		for i, u := range units {
			visit(i, s.Nearest(u, k, among))
		}
		return
	}
	for done := 0; done < len(units); {
		together := s.searchBatch(units[done:], k, among)
		for i, u := range units[done : done+together] {
			if !s.readLane(i, u) {
				s.Nearest(u, k, among)
			}
			visit(done+i, s.found)
		}
		done += together
	}
}

// searchBatch searches from the first few of units, which share a node, and returns
// their number.
func (s *Searcher) searchBatch(units []int32, k int, among *Subset) int {
	x := s.x
	s.k, s.among = k, among
	s.descend(units[0])
	depth := len(s.path) - 1
	for depth > 0 && (len(units) <= batchSize || units[batchSize] >= x.nodes[s.path[depth-1]].hi) &&
		units[len(units)-1] >= x.nodes[s.path[depth]].hi {
		depth--
	}
	count, _ := slices.BinarySearch(units[:min(len(units), batchSize)], x.nodes[s.path[depth]].hi)
	groups := (count + lanes - 1) / lanes
	s.queries = slices.Grow(s.queries[:0], groups*x.dims)[:groups*x.dims]
	for i := range groups * lanes {
		for d, c := range x.point(units[min(i, count-1)]) {
			s.queries[i/lanes*x.dims+d][i%lanes] = c
		}
	}
	s.entries = s.entries[:0]
	for range groups * (k + 1) {
		s.entries = append(s.entries, vector{noEntry, noEntry, noEntry, noEntry})
	}
	s.from = units[count/2]
	s.visitBatch(s.path[depth])
	for ; depth > 0; depth-- {
		s.visitBatch(s.sibling(depth))
	}
	return count
}

// noEntry is above every entry, and its low half is no unit.
const noEntry = math.MaxFloat64

func (s *Searcher) visitBatch(at int32) {
	x, n := s.x, s.x.nodes[at]
	if s.excludes(at) {
		return
	}
	reached := lanesReach(s.queries, s.entries, x.boxes[int(at)*2*x.dims:][:2*x.dims], s.k+1)
	if reached == 0 {
		return
	}
	if n.second != 0 {
		near, far := at+1, n.second
		if x.nearKey(s.from, far) < x.nearKey(s.from, near) {
			near, far = far, near
		}
		s.visitBatch(near)
		s.visitBatch(far)
		return
	}
	members := s.members[:0]
	for v := max(n.lo, s.Lo); v < min(n.hi, s.Hi); v++ {
		if s.among == nil || s.among.units[v] {
			members = append(members, v)
		}
	}
	s.members = members
	for group := 0; reached != 0 && len(members) > 0; group, reached = group+1, reached>>1 {
		if reached&1 != 0 {
			lanesOffer(s.queries[group*x.dims:][:x.dims], s.entries[group*(s.k+1):][:s.k+1], x.points, members)
		}
	}
}

// readLane sets s.found from the lane of u, and reports whether that is sure to be
// what a search from u alone would find.
func (s *Searcher) readLane(lane int, u int32) bool {
	entries := s.entries[lane/lanes*(s.k+1):][:s.k+1]
	s.found = s.found[:0]
	for i := range s.k {
		entry, next := math.Float64bits(entries[i][lane%lanes]), math.Float64bits(entries[i+1][lane%lanes])
		if entry>>32 == next>>32 {
			return false
		}
		s.found = append(s.found, Neighbour{int32(entry), s.x.Distance(u, int32(entry))})
	}
	return true
}
