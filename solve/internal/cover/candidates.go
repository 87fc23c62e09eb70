package cover

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// intersects reports whether matroid intersection settles the candidates' overlaps.
func (s *search) intersects() bool { return s.Oracle != nil && s.Monotone() }

// findCandidates gives every group a candidate, disjoint from the others if a
// greedy choice finds that. If not, matroid intersection finds disjoint ones or
// refutes the pools, or failing both the overlap stays.
func (s *search) findCandidates(groups []group) Outcome {
	s.Work += int64(nodeWork + 8*s.BasisSize*len(groups))
	if s.Work > s.stop || s.err != nil || s.ctx.Err() != nil {
		return Unknown
	}
	overlap := false
	for i := range groups {
		g := &groups[i]
		if g.candidate != nil {
			continue
		}
		nearest := s.candidate(g.members, g.pool)
		if len(nearest) == 0 {
			return Refuted
		}
		var taken map[int32]bool
		if len(groups) > 1 {
			taken = takenBy(groups)
		}
		isTaken := func(u int32) bool { return taken[u] }
		g.candidate = nearest
		if !slices.ContainsFunc(nearest, isTaken) {
			continue
		}
		s.Work += 4 * int64(len(g.pool))
		if apart := s.candidate(g.members, slices.DeleteFunc(slices.Clone(g.pool), isTaken)); len(apart) > 0 {
			g.candidate = apart
		} else if overlap = true; s.intersects() {
			break
		}
	}
	if !overlap {
		return Found
	}
	return s.intersect(groups)
}

// candidate returns a set within pool that is enough, or an empty one if the members can
// have no block there.
func (s *search) candidate(members, pool []int32) []int32 {
	if s.Monotone() {
		return s.Basis(nil, pool)
	}
	if !s.Extendable(members) {
		return nil
	}
	if s.Full(len(members)) {
		pool = slices.DeleteFunc(slices.Clone(pool), func(u int32) bool { return !slices.Contains(members, u) })
	}
	return s.Complete(members, pool)
}

func takenBy(groups []group) map[int32]bool {
	taken := map[int32]bool{}
	for _, g := range groups {
		for _, u := range g.candidate {
			taken[u] = true
		}
	}
	return taken
}

// intersect refutes pools that hold no disjoint bases of some matroid. Where that
// matroid is all that is asked, the bases become the candidates.
func (s *search) intersect(groups []group) Outcome {
	var pools framework.Lists
	for _, g := range groups {
		pools.Items = s.Elements(pools.Items, g.pool)
		pools.End()
	}
	for _, m := range s.Matroids {
		s.Work += intersectionWork + int64(len(pools.Items)*(32+m.Rank))
		packing, err := intersect.DisjointBases(s.ctx, m.Oracle, m.Rank, &pools)
		if err != nil {
			if s.ctx.Err() == nil {
				s.err = err
			}
			return Unknown
		}
		if !packing.Complete {
			return Refuted
		}
		for i := 0; i < len(groups) && s.intersects(); i++ {
			groups[i].candidate = nil
			for at, element := range pools.At(i) {
				if slices.Contains(packing.Sets.At(i), element) {
					groups[i].candidate = append(groups[i].candidate, groups[i].pool[at])
				}
			}
		}
	}
	return Found
}
