package check

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// pick brings every group's picks up to date, and keeps them disjoint where that
// is easy. It returns false only if the groups can have no blocks.
func (s *searcher) pick(groups []group) bool {
	clash := false
	for i := range groups {
		g := &groups[i]
		if g.picked {
			continue
		}
		if !s.fits(g.members...) || !s.pickFrom(g) {
			return false
		}
		taken := map[int]bool{}
		for j, other := range groups {
			for k := 0; k < len(other.picks) && other.picked && j != i; k++ {
				taken[other.picks[k]] = true
			}
		}
		if s.work += localQuestion * int64(len(taken)); !slices.ContainsFunc(g.picks, func(u int) bool { return taken[u] }) {
			continue
		}
		polite := group{members: g.members, pool: s.filter(g.pool, func(u int) bool { return !taken[u] })}
		if s.pickFrom(&polite) {
			g.picks = polite.picks
		} else {
			clash = true
		}
	}
	for m := 0; m < len(s.matroids) && clash; m++ {
		picks, ok := s.disjointBases(m, groups)
		if !ok {
			return false
		}
		for i := 0; i < len(groups) && s.oneMatroid(); i++ {
			groups[i].picks = s.filter(groups[i].pool, func(u int) bool { return slices.Contains(picks[i], u) })
		}
	}
	return true
}

// oneMatroid reports whether a basis is all that a block needs, width apart.
func (s *searcher) oneMatroid() bool {
	return len(s.matroids) == 1 && len(s.rules) == 0 && s.graph == nil
}

// pickFrom sets the group's picks, or reports that its whole pool is not enough.
// In a graph it first shrinks the pool to what the members can reach.
func (s *searcher) pickFrom(g *group) bool {
	var parent map[int]int
	if s.graph != nil {
		if parent = s.shrinkToComponent(g); parent == nil {
			return false
		}
	}
	g.picked = true
	if s.oneMatroid() {
		var lacking int
		g.picks, lacking = s.extend(0, g.members, g.pool)
		return lacking == 0
	}
	if s.missing(slices.Concat(g.members, g.pool)) > 0 {
		return false
	}
	var minimal framework.Lists
	enough := framework.RuleFunc(s.Space.Len(), func(set []int) bool { return s.missing(slices.Concat(g.members, set)) == 0 })
	framework.Reduce(enough, &minimal, &framework.Lists{Items: g.pool, Ends: []int{len(g.pool)}})
	if g.picks = minimal.Items; parent != nil {
		onPath := map[int]bool{g.members[0]: true}
		for _, u := range slices.Concat(g.members, g.picks) {
			for ; !onPath[u]; u = parent[u] {
				onPath[u] = true
			}
		}
		g.picks = s.filter(g.pool, func(u int) bool { return onPath[u] })
	}
	return true
}

// shrinkToComponent keeps the part of the pool that the first member can reach
// within the group, by a path no longer than a block may be. It returns the unit
// before each on such a path, or nil if a member is out of reach.
func (s *searcher) shrinkToComponent(g *group) (parent map[int]int) {
	const unseen = -1
	length := make(map[int]int, len(g.members)+len(g.pool)) // of the path to each unit, in units
	for _, u := range slices.Concat(g.members, g.pool) {
		length[u] = unseen
	}
	length[g.members[0]], parent = 1, map[int]int{}
	s.reach(g.members[0], func(from, to int) bool {
		if s.work += 4; length[to] != unseen || length[from] == s.maxSize() {
			return false
		}
		length[to], parent[to] = length[from]+1, from
		return true
	})
	if slices.ContainsFunc(g.members, func(u int) bool { return length[u] == unseen }) {
		return nil
	}
	g.pool = s.filter(g.pool, func(u int) bool { return length[u] != unseen })
	return parent
}

// extend returns the units of pool that bring set nearer to meeting matroid m,
// and how many units it lacks even then.
func (s *searcher) extend(m int, set, pool []int) (added []int, lacking int) {
	added = s.basis(m, slices.Concat(set, pool))
	lacking = s.matroids[m].size - len(added)
	for _, u := range set {
		if len(added) > 0 && added[0] == u {
			added = added[1:]
		}
	}
	return added, lacking
}

// disjointBases returns disjoint subsets of the pools with which every group's
// members meet matroid m, if there are any. This is matroid intersection, by
// shortest augmenting paths, one group after another.
func (s *searcher) disjointBases(m int, groups []group) (picks [][]int, ok bool) {
	picks = make([][]int, len(groups))
	owner := map[int]int{}
	for i, g := range groups {
		var lacking int
		picks[i], lacking = s.extend(m, g.members, s.unowned(g.pool, owner))
		for _, u := range picks[i] {
			owner[u] = i
		}
		for range lacking {
			if !s.augment(m, groups, picks, owner, i) {
				return nil, false
			}
		}
	}
	return picks, true
}

func (s *searcher) unowned(pool []int, owner map[int]int) []int {
	return s.filter(pool, func(u int) bool {
		_, owned := owner[u]
		return !owned
	})
}

// augment gives the short group one more unit. It may take that from a second
// group, which makes up for it from a third, and so on until a unit is free.
func (s *searcher) augment(m int, groups []group, picks [][]int, owner map[int]int, short int) bool {
	// A need is a group that lacks a unit, since it lost one to the need at index cause.
	type need struct{ group, lost, cause int }
	needs, queued := []need{{short, -1, -1}}, map[int]bool{}
	for at := 0; at < len(needs); at++ {
		i, lost := needs[at].group, needs[at].lost
		held := slices.Concat(groups[i].members, s.filter(picks[i], func(u int) bool { return u != lost }))
		useful := func(u int) bool {
			added, _ := s.extend(m, held, []int{u})
			return len(added) > 0
		}
		if free, _ := s.extend(m, held, s.unowned(groups[i].pool, owner)); len(free) > 0 {
			for u := free[0]; at >= 0; u, at = needs[at].lost, needs[at].cause {
				n := needs[at]
				picks[n.group] = append(s.filter(picks[n.group], func(v int) bool { return v != n.lost }), u)
				owner[u] = n.group
			}
			return true
		}
		for _, u := range groups[i].pool {
			if j, owned := owner[u]; owned && j != i && !queued[u] && useful(u) {
				needs, queued[u] = append(needs, need{j, u, at}), true
			}
		}
	}
	return false
}
