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
		s.work += localQuestion * int64(len(taken))
		if !slices.ContainsFunc(g.picks, func(u int) bool { return taken[u] }) {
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
func (s *searcher) pickFrom(g *group) (enough bool) {
	g.picked = true
	if s.graph == nil {
		g.picks, enough = s.complete(g.members, g.pool)
		return enough
	}
	if !s.shrinkToComponent(g) {
		return false
	}
	links := s.pathsTo(g, g.members)
	rest := s.filter(g.pool, func(u int) bool { return !slices.Contains(links, u) })
	ends, enough := s.complete(slices.Concat(g.members, links), rest)
	g.picks = s.pathsTo(g, slices.Concat(g.members, ends))
	return enough
}

// complete returns a few early units of pool that make set enough, if there are any.
func (s *searcher) complete(set, pool []int) (added []int, enough bool) {
	if len(s.matroids) == 1 && len(s.rules) == 0 {
		added, lacking := s.extend(0, set, pool)
		return added, lacking == 0
	}
	trial := slices.Clone(set)
	completes := framework.RuleFunc(s.Space.Len(), func(more []int) bool {
		trial = append(trial[:len(set)], more...)
		return s.missing(trial) == 0
	})
	if !completes.Enough(pool) {
		return nil, false
	}
	var minimal framework.Lists
	framework.Reduce(completes, &minimal, &framework.Lists{Items: pool, Ends: []int{len(pool)}})
	return minimal.Items, true
}
