package geometry

import (
	"math"
	"slices"
)

// A Subset is some of an index's units. Searches skip the parts of the index
// that hold none of them.
type Subset struct {
	units, nodes []bool
	panels       *panels // if the index has a sieve
}

// Subset returns the units that are marked in members. It keeps members, and
// sees later removals from it, though not additions.
func (x *Index) Subset(members []bool) *Subset {
	s := &Subset{units: members, nodes: make([]bool, len(x.nodes))}
	if x.sieve != nil {
		s.panels = x.newPanels(members)
	}
	for at, n := range slices.Backward(x.nodes) {
		if n.second == 0 {
			s.nodes[at] = slices.Contains(members[n.lo:n.hi], true)
		} else {
			s.nodes[at] = s.nodes[at+1] || s.nodes[n.second]
		}
	}
	return s
}

// A Searcher finds neighbours. Each goroutine needs its own.
type Searcher struct {
	// Lo and Hi confine searches to units Lo to Hi-1. They start at all units.
	Lo, Hi int32
	// Patience, if positive, makes Nearest approximate: it stops once it has
	// done that much work and has enough units. That keeps a search cheap in
	// many dimensions, where no index prunes well.
	Patience int
	// Work counts the distances computed.
	Work int64

	x     *Index
	path  []int32 // from the root to the last unit's leaf
	among *Subset
	from  int32
	k     int
	found []Neighbour // with keys for distances
	limit float64     // the key that a unit must beat
	stop  int64       // the Work at which patience ends
	sifter
	batch
}

// NewSearcher returns a searcher of x.
func (x *Index) NewSearcher() *Searcher {
	return &Searcher{Hi: int32(x.Len()), x: x, path: []int32{0}}
}

// sortedUpTo is the largest k for which the best units are kept sorted. Beyond
// it they are gathered, and cut back whenever there are twice too many.
const sortedUpTo = 256

// Nearest returns the k units of among, or of all if that is nil, that are
// nearest to u, nearest first. Of equally near units it prefers u, then those
// stored beside u. The result is valid until the next search.
func (s *Searcher) Nearest(u int32, k int, among *Subset) []Neighbour {
	x := s.x
	s.from, s.k, s.among, s.found, s.limit = u, k, among, s.found[:0], math.Inf(1)
	s.stop = math.MaxInt64
	if s.Patience > 0 && x.triangle {
		s.stop = s.Work + int64(s.Patience)
	}
	s.startSifting()
	s.descend(u)
	depth := len(s.path) - 1
	home := x.nodes[s.path[depth]]
	s.scan(u, home.hi)
	s.scan(home.lo, u)
	for ; depth > 0 && !s.settled(s.path[depth]); depth-- {
		sibling := s.sibling(depth)
		s.visit(sibling, s.nearKey(sibling))
	}
	if k > sortedUpTo {
		s.cutBack()
	}
	for i := range s.found {
		s.found[i].Distance = x.norm.length(s.found[i].Distance)
	}
	return s.found
}

// descend moves the path to the leaf of u. Searches tend to come in order, so
// most of the path stays.
func (s *Searcher) descend(u int32) {
	nodes := s.x.nodes
	at := s.path[len(s.path)-1]
	for u < nodes[at].lo || u >= nodes[at].hi {
		s.path = s.path[:len(s.path)-1]
		at = s.path[len(s.path)-1]
	}
	for nodes[at].second != 0 {
		if u < nodes[at+1].hi {
			at++
		} else {
			at = nodes[at].second
		}
		s.path = append(s.path, at)
	}
}

// sibling returns the other child of the parent of the path's node at depth.
func (s *Searcher) sibling(depth int) int32 {
	parent := s.path[depth-1]
	if s.path[depth] == parent+1 {
		return s.x.nodes[parent].second
	}
	return parent + 1
}

// settled reports whether no unit outside the node, which holds the query, can
// beat the limit. Where all cuts are by coordinate, every such unit lies beyond one side
// of the node's box.
func (s *Searcher) settled(at int32) bool {
	if s.x.points == nil || s.x.separations != nil {
		return s.limit == 0
	}
	lower, upper := s.x.box(at)
	for d, c := range s.x.point(s.from) {
		if s.x.norm.add(0, min(c-lower[d], upper[d]-c)) < s.limit {
			return false
		}
	}
	return true
}

// excludes reports whether a node holds none of the units that the search is among.
func (s *Searcher) excludes(at int32) bool {
	n := &s.x.nodes[at]
	return n.hi <= s.Lo || n.lo >= s.Hi || s.among != nil && !s.among.nodes[at]
}

func (s *Searcher) nearKey(at int32) float64 {
	if s.excludes(at) {
		return math.Inf(1)
	}
	s.Work++
	return s.x.nearKey(s.from, at)
}

func (s *Searcher) visit(at int32, key float64) {
	if key >= s.limit || s.Work > s.stop && len(s.found) >= s.k {
		return
	}
	n := s.x.nodes[at]
	if s.flat(n) {
		s.sift(n.lo, n.hi, s.consider)
		return
	}
	if n.second == 0 {
		s.scan(n.lo, n.hi)
		return
	}
	near, far := at+1, n.second
	nearKey, farKey := s.nearKey(near), s.nearKey(far)
	if farKey < nearKey || farKey == nearKey && n.hi <= s.from {
		near, far, nearKey, farKey = far, near, farKey, nearKey
	}
	s.visit(near, nearKey)
	s.visit(far, farKey)
}

func (s *Searcher) scan(lo, hi int32) {
	x := s.x
	s.Work += int64(hi - lo)
	lo, hi = max(lo, s.Lo), min(hi, s.Hi)
	for v := lo; v < hi; v++ {
		if s.among != nil && !s.among.units[v] {
			continue
		}
		var key float64
		switch {
		case x.plane:
			key = planeKey(x.points, s.from, v)
		case x.euclidean:
			key = squares(x.point(s.from), x.point(v))
		default:
			key = x.key(s.from, v)
		}
		if key < s.limit {
			s.keep(v, key)
		}
	}
}

// consider is [Searcher.scan] for one unit that passed the sieve.
func (s *Searcher) consider(v int32) {
	if s.among == nil || s.among.units[v] {
		if key := s.x.key(s.from, v); key < s.limit {
			s.keep(v, key)
		}
	}
}

func (s *Searcher) keep(v int32, key float64) {
	if s.k > sortedUpTo {
		if s.found = append(s.found, Neighbour{v, key}); len(s.found) == 2*s.k {
			s.cutBack()
		}
		return
	}
	if len(s.found) < s.k {
		s.found = append(s.found, Neighbour{})
	}
	found := s.found
	at := len(found) - 1
	for ; at > 0 && found[at-1].Distance > key; at-- {
		found[at] = found[at-1]
	}
	found[at] = Neighbour{v, key}
	if len(found) == s.k {
		s.limit = found[s.k-1].Distance
	}
}

func (s *Searcher) cutBack() {
	SortNeighbours(s.found)
	if len(s.found) >= s.k {
		s.found = s.found[:s.k]
		s.limit = s.found[s.k-1].Distance
	}
}

// Within returns the units at most radius from u, in the index's order. The
// result is valid until the next search.
func (s *Searcher) Within(u int32, radius float64) []Neighbour {
	s.from, s.among, s.found = u, nil, s.found[:0]
	s.limit = s.x.norm.keyAbove(radius)
	s.startSifting()
	s.gather(0, radius)
	return s.found
}

func (s *Searcher) gather(at int32, radius float64) {
	x := s.x
	if x.norm.length(s.nearKey(at)) > radius*slack {
		return
	}
	take := func(v int32) {
		if d := x.Distance(s.from, v); d <= radius {
			s.found = append(s.found, Neighbour{v, d})
		}
	}
	switch n := x.nodes[at]; {
	case s.flat(n):
		before := len(s.found)
		s.sift(n.lo, n.hi, take)
		s.Work += int64(len(s.found) - before)
	case n.second != 0:
		s.gather(at+1, radius)
		s.gather(n.second, radius)
	default:
		s.Work += int64(n.hi - n.lo)
		for v := max(n.lo, s.Lo); v < min(n.hi, s.Hi); v++ {
			take(v)
		}
	}
}
