package intersect

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A search is Cunningham's algorithm (Improved bounds for matroid partition and
// intersection algorithms, SIAM J. Comput. 15, 1986). It enlarges a set that is
// independent in two matroids until no larger one exists.
//
// In the set's exchange graph, sources are outsiders that the first matroid
// accepts, and sinks those that the second accepts. An arc leads from a member
// to each outsider that can replace it in the first matroid, and from an
// outsider to each member that it can replace in the second. Flipping a shortest
// path from source to sink adds one to the set and keeps it independent in both.
//
// A phase labels vertices with their distance from the sources, and then flips
// paths that follow the labels until none is left. No flip shortens a distance,
// so each such path is still a shortest one, and a vertex that led nowhere stays
// useless for the phase. Arcs do change, so they are never stored: each vertex
// is visited once a phase, and asks about the set as it then stands. With n
// elements and an answer of size r, that is O(nr) plain questions a phase, and
// O(√r) phases, since each has longer paths than the last.
type search struct {
	first  *copies
	second rival
	stop   func() error // the reason to give up, if any

	label  []int32         // one more than the distance; 0 if not reached, or spent
	layers framework.Lists // the vertices at each distance: outsiders at even ones
	phases int             // that flipped a path

	short, pools, kept, outsiders, stack []int // scratch
}

// A rival is the second matroid of a search. Its methods append to dst.
type rival interface {
	// accepted finds those of outsiders that can join the set.
	accepted(dst, outsiders []int) []int
	// displaced finds the members that one of outsiders can replace, keeping
	// those for which fresh, which is true once for a member, is true.
	displaced(dst, outsiders []int, fresh func(member int) bool) []int
	// replacing finds those of layer that are live and can replace member, which
	// displaced found from that layer.
	replacing(dst []int, member int, layer []int, live func(int) bool) []int
	// joined hears that an outsider has joined the set.
	joined(outsider int)
}

// run ends with a largest set. The vertices that are then labelled, R, prove it:
// the set's part outside R spans all that is outside R in the first matroid, and
// its part in R spans R in the second.
func (s *search) run() error {
	s.label = make([]int32, len(s.first.pools.Items))
	for pool := range s.first.members {
		s.short = append(s.short, pool)
	}
	for length := 0; ; length = s.layers.Len() {
		sinks := s.measure()
		if err := s.stop(); err != nil || len(sinks) == 0 {
			return err
		}
		if s.layers.Len() <= length {
			return ErrNotMatroid
		}
		flipped := false
		for _, sink := range sinks {
			if s.augment(sink) {
				flipped = true
			}
		}
		if err := s.stop(); err != nil {
			return err
		}
		if !flipped {
			return ErrNotMatroid
		}
		s.phases++
	}
}

// measure labels vertices breadth first, as far as the nearest sinks, which it
// returns. It starts from the pools that are short of a basis, and so asks
// nothing about pools that are far from those.
func (s *search) measure() (sinks []int) {
	for _, v := range s.layers.Items {
		s.label[v] = 0
	}
	s.layers.Reset()
	s.short = slices.DeleteFunc(s.short, s.first.full)
	s.pools = append(s.pools[:0], s.short...)
	for len(s.pools) > 0 {
		for _, pool := range s.pools {
			s.offerUnreached(pool)
		}
		s.layers.Items = s.first.probe.collect(s.layers.Items)
		s.layers.End()
		outsiders := s.layers.At(s.layers.Len() - 1)
		for _, x := range outsiders {
			s.label[x] = int32(s.layers.Len())
		}
		sinks = s.second.accepted(nil, outsiders)
		if len(sinks) > 0 {
			break
		}
		s.pools = s.pools[:0]
		s.layers.Items = s.second.displaced(s.layers.Items, outsiders, s.reach)
		s.layers.End()
		slices.Sort(s.pools)
		s.pools = slices.Compact(s.pools)
	}
	return sinks
}

// offerUnreached asks which unlabelled outsiders of pool its unlabelled members
// do not span. Those are the sources, or can replace a labelled member.
func (s *search) offerUnreached(pool int) {
	s.kept, s.outsiders = s.kept[:0], s.outsiders[:0]
	members := s.first.members[pool]
	for v, end := s.first.span(pool); v < end; v++ {
		list := &s.outsiders
		if len(members) > 0 && members[0] == v {
			list, members = &s.kept, members[1:]
		}
		if s.label[v] == 0 {
			*list = append(*list, v)
		}
	}
	s.first.offer(s.kept, s.outsiders)
}

// reach puts member in the layer being built, unless it is in one already.
func (s *search) reach(member int) bool {
	if s.label[member] != 0 {
		return false
	}
	s.label[member] = int32(s.layers.Len() + 1)
	s.pools = append(s.pools, s.first.poolOf(member))
	return true
}

// augment flips a path that ends at sink, if there still is one.
func (s *search) augment(sink int) bool {
	if !s.mayTrace(s.first.poolOf(sink), s.label[sink]) {
		return false
	}
	s.outsiders = append(s.outsiders[:0], sink)
	s.kept = s.second.accepted(s.kept[:0], s.outsiders)
	return len(s.kept) > 0 && s.traceOutsider(sink)
}

// mayTrace rules out, with no question, an outsider of pool that has label and
// no vertex left to come from.
func (s *search) mayTrace(pool int, label int32) bool {
	if label == 1 {
		return !s.first.full(pool)
	}
	return slices.ContainsFunc(s.first.members[pool], func(y int) bool { return s.label[y] == label-1 })
}

// traceOutsider looks depth first for a way back from x to a source, and flips
// it. Going backwards meets no dead end but those that earlier flips made.
func (s *search) traceOutsider(x int) bool {
	label, pool := s.label[x], s.first.poolOf(x)
	s.label[x] = 0
	if !s.mayTrace(pool, label) {
		return false
	}
	var found bool
	if label == 1 {
		s.outsiders = append(s.outsiders[:0], x)
		s.first.offer(s.first.members[pool], s.outsiders)
		s.kept = s.first.probe.collect(s.kept[:0])
		found = len(s.kept) > 0
	} else {
		from := len(s.stack)
		s.stack = s.first.replaceable(s.stack, pool, x)
		slices.Reverse(s.stack[from:]) // give up the latest member first
		found = s.traceAny(from, label-1, s.traceMember)
	}
	if found {
		s.first.flip(x)
		s.second.joined(x)
	}
	return found
}

func (s *search) traceMember(y int) bool {
	label, from := s.label[y], len(s.stack)
	s.label[y] = 0
	s.stack = s.second.replacing(s.stack, y, s.layers.At(int(label)-2), func(x int) bool { return s.label[x] != 0 })
	found := s.traceAny(from, label-1, s.traceOutsider)
	if found {
		s.first.flip(y)
	}
	return found
}

// traceAny pops the stack down to from, and traces those of the popped vertices
// that have label until one leads to a source.
func (s *search) traceAny(from int, label int32, trace func(int) bool) bool {
	found := false
	for i, end := from, len(s.stack); i < end && !found; i++ {
		found = s.label[s.stack[i]] == label && trace(s.stack[i])
	}
	s.stack = s.stack[:from]
	return found
}
