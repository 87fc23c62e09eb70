package cover

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// resolve shrinks the pools, in place, until nothing is wrong with the candidates.
// Each turn searches one side of a branch on a copy, and goes on with the other.
func (s *search) resolve(groups []group) Outcome {
	for {
		if outcome := s.findCandidates(groups); outcome != Found {
			return outcome
		}
		branch := slices.Clone(groups)
		var lost func(v int32) bool // from the pool of group i, on the other side
		i, u := s.farUnit(groups)
		isU := func(v int32) bool { return v == u }
		if i >= 0 {
			branch[i] = s.around(groups[i], u)
			// A unit on the same spot as u has the same ball, and so the same fate.
			lost = func(v int32) bool { return v == u || s.Triangle() && s.Distance(u, v) == 0 }
		} else if i, u = s.surplusUnit(groups); i >= 0 {
			s.commit(branch, i, u)
			lost = isU
		} else if i, u = s.sharedUnit(groups); i >= 0 {
			for other := range branch {
				if other != i {
					branch[other] = s.without(groups[other], u)
				}
			}
			lost = isU
		} else {
			s.answer = groups
			return Found
		}
		if outcome := s.resolve(branch); outcome != Refuted {
			return outcome
		}
		groups[i] = s.keep(groups[i], func(v int32) bool { return !lost(v) })
	}
}

// farUnit returns the group with the smallest pool whose candidate is too wide, and
// the last unit of that candidate that is too far from another. Last units are the
// scarce ones. With no such group it returns -1.
func (s *search) farUnit(groups []group) (int, int32) {
	at, unit := -1, core.None
	for i, g := range groups {
		if at >= 0 && len(g.pool) >= len(groups[at].pool) {
			continue
		}
		for j, u := range slices.Backward(g.candidate) {
			s.Work += int64(j)
			if s.farFrom(u, g.candidate[:j]) {
				at, unit = i, u
				break
			}
		}
	}
	return at, unit
}

// surplusUnit returns a group whose candidate does not fit, and the first unit of
// that candidate that is no member. With no such group it returns -1.
func (s *search) surplusUnit(groups []group) (int, int32) {
	for i, g := range groups {
		if !s.Fits(g.candidate) {
			return i, g.candidate[slices.IndexFunc(g.candidate, func(u int32) bool { return !slices.Contains(g.members, u) })]
		}
	}
	return -1, core.None
}

// sharedUnit returns a unit that two candidates hold, and the one of their groups
// with the smaller pool, which is likelier to need it. With none it returns -1.
func (s *search) sharedUnit(groups []group) (int, int32) {
	if s.intersects() || len(groups) == 1 {
		return -1, core.None
	}
	holder := map[int32]int{}
	for i, g := range groups {
		s.Work += 4 * int64(len(g.candidate))
		for _, u := range g.candidate {
			if other, held := holder[u]; !held {
				holder[u] = i
			} else if len(g.pool) < len(groups[other].pool) {
				return i, u
			} else {
				return other, u
			}
		}
	}
	return -1, core.None
}
