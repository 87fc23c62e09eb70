package check

import (
	"cmp"
	"math"
	"slices"
)

// A step is the end of a path from a group's first member. A path's length is the
// sum of its units' distances from that member, so short paths are narrow too.
type step struct {
	walk   int // the last walk in which the unit was in the group
	length float64
	from   int
	marked bool
}

// shrinkToComponent keeps the units of the pool that the first member can reach
// within the group, by the length of their paths. It reports whether the other
// members are in reach.
func (s *searcher) shrinkToComponent(g *group) bool {
	s.walk++
	root := g.members[0]
	for _, u := range slices.Concat(g.members, g.pool) {
		s.steps[u] = step{walk: s.walk, length: math.Inf(1)}
	}
	s.steps[root].length = 0
	s.reach(root, func(from, to int) bool {
		end, before := &s.steps[to], s.steps[from].length
		s.work++
		if end.walk != s.walk || end.length <= before {
			return false
		}
		length := before + s.Space.Distance(root, to)
		if length >= end.length {
			return false
		}
		end.length, end.from = length, from
		return true
	})
	unreached := func(u int) bool { return math.IsInf(s.steps[u].length, 1) }
	g.pool = s.filter(g.pool, func(u int) bool { return !unreached(u) })
	slices.SortFunc(g.pool, func(u, v int) int { return cmp.Compare(s.steps[u].length, s.steps[v].length) })
	s.work += 4 * int64(len(g.pool))
	return !slices.ContainsFunc(g.members, unreached)
}

// pathsTo returns the units of the pool on the last walk's paths to ends, or to the
// ends given before.
func (s *searcher) pathsTo(g *group, ends []int) []int {
	for _, u := range ends {
		for ; u != g.members[0] && !s.steps[u].marked; u = s.steps[u].from {
			s.steps[u].marked = true
		}
	}
	return s.filter(g.pool, func(u int) bool { return s.steps[u].marked })
}
