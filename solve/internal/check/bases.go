package check

import "slices"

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
