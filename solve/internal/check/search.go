package check

import (
	"cmp"
	"errors"
	"slices"
)

// A group stands for one block that the search is trying to build. Its slices are
// replaced, never changed, so a copy of a group is free to go its own way.
type group struct {
	members []int // the block holds all of these
	pool    []int // and otherwise only some of these, nearest to members[0] first
	// picks are units of the pool that make the members enough, and connect them.
	// They are a guess, which may be too wide or too large, or take another's unit.
	picks  []int
	picked bool // whether picks is up to date
}

// A searcher looks for disjoint blocks, narrower than the bound, that hold some
// units between them.
//
// It sorts the units into groups in every possible way, and then splits cases on
// one unit at a time. Each split covers all cases, and a case is given up only
// when pick shows that the pools cannot supply the blocks. So the guesses decide
// how long a refutation takes, and never whether there is one.
type searcher struct {
	*proof
	balls map[int][]int // of each of the units, nearest first
	steps []step        // by unit, in a graph
	walk  int
}

// search checks that there are no such blocks.
func (p *proof) search(units, _ []int) error {
	s := &searcher{proof: p, balls: map[int][]int{}}
	if p.graph != nil {
		s.steps = make([]step, p.Space.Len())
	}
	given := p.newForest(units)
	if p.largest < p.Space.Len() && p.tooFewAround(given, len(units)) {
		return nil
	}
	var v int
	visit := func(u int) bool {
		s.balls[u] = append(s.balls[u], v)
		return false
	}
	for v = range p.Space.Len() {
		p.eachNear(given, v, visit)
		if err := p.stopped(); err != nil {
			return err
		}
	}
	for u, ball := range s.balls {
		slices.SortStableFunc(ball, func(a, b int) int { return cmp.Compare(p.Space.Distance(u, a), p.Space.Distance(u, b)) })
	}
	if !s.assign(nil, units) {
		return nil
	}
	return cmp.Or(p.stopped(), errors.New("its units can all have narrower blocks"))
}

// tooFewAround counts. Under a largest size the given units need some number of
// blocks, each of the least size at least, and all within their balls.
func (p *proof) tooFewAround(given forest, count int) bool {
	needed := 0
	for _, m := range p.matroids {
		needed = max(needed, m.size*((count+p.largest-1)/max(1, p.largest)))
	}
	for v := 0; v < p.Space.Len() && needed > 0; v++ {
		if p.stopped() != nil {
			return false
		}
		inBall := false
		p.eachNear(given, v, func(int) bool {
			inBall = true
			return false
		})
		if inBall {
			needed--
		}
	}
	return needed > 0
}

// assign reports whether the blocks may exist, once each of units has joined one
// of groups or a new one. Like settle, it says yes when the work has run out.
//
// Units that have no group yet lie in the pools, since a block may yet gain them.
func (s *searcher) assign(groups []group, units []int) bool {
	if len(units) == 0 || s.stopped() != nil {
		return s.settle(groups)
	}
	next, homes := 0, s.homes(groups, units[0])
	for i := 1; i < len(units) && len(homes) > 0; i++ {
		if other := s.homes(groups, units[i]); len(other) < len(homes) {
			next, homes = i, other
		}
	}
	u, rest := units[next], slices.Delete(slices.Clone(units), next, next+1)
	if s.blocks == 0 || len(groups) < s.blocks {
		homes = append(homes, len(groups))
	}
	for _, i := range homes {
		branch := slices.Clone(groups)
		if i == len(groups) {
			branch = append(branch, group{pool: s.filter(s.balls[u], func(v int) bool {
				_, isGiven := s.balls[v]
				return !isGiven || slices.Contains(rest, v)
			})})
		}
		s.commit(branch, i, u)
		// A group that fails alone fails under every grouping of the rest.
		if s.settle([]group{branch[i]}) && s.pick(branch) && s.assign(branch, rest) {
			return true
		}
	}
	return false
}

// homes returns the groups that u can join.
func (s *searcher) homes(groups []group, u int) (homes []int) {
	for i, g := range groups {
		if s.nearAll(u, g.members) && s.within(append(slices.Clip(g.members), u)) {
			homes = append(homes, i)
		}
	}
	return homes
}

func (s *searcher) nearAll(u int, units []int) bool {
	return !slices.ContainsFunc(units, func(v int) bool { return !s.near(u, v) })
}

// settle reports whether the groups may have blocks. It changes groups.
func (s *searcher) settle(groups []group) bool {
	for s.stopped() == nil {
		if !s.pick(groups) {
			return false
		}
		branch := slices.Clone(groups)
		if i, u := s.tooWide(groups); i >= 0 {
			// Either the whole block is near u, or it holds neither u nor a twin of u.
			s.keep(&branch[i], func(v int) bool { return s.near(u, v) })
			s.keep(&groups[i], func(v int) bool { return !s.twins(u, v) })
		} else if i, u := s.contested(groups); i >= 0 {
			// Either the block holds u, or it does not.
			s.commit(branch, i, u)
			s.keep(&groups[i], func(v int) bool { return v != u })
		} else {
			return true
		}
		if s.settle(branch) {
			return true
		}
	}
	return true
}

// commit makes u a member of group i, and takes it out of every pool.
func (s *searcher) commit(groups []group, i, u int) {
	for j := range groups {
		if j != i && s.near(u, groups[j].members[0]) {
			s.keep(&groups[j], func(v int) bool { return v != u })
		}
	}
	g := &groups[i]
	g.members, g.picked = append(slices.Clip(g.members), u), false
	s.keep(g, func(v int) bool { return v != u && s.near(u, v) })
}

// keep leaves in the pool only the units that pass.
func (s *searcher) keep(g *group, passes func(v int) bool) {
	g.pool = s.filter(g.pool, passes)
	g.picked = g.picked && !slices.ContainsFunc(g.picks, func(v int) bool { return !passes(v) })
}

func (s *searcher) filter(units []int, passes func(v int) bool) []int {
	s.work += localQuestion + int64(len(units))
	kept := make([]int, 0, len(units))
	for _, v := range units {
		if passes(v) {
			kept = append(kept, v)
		}
	}
	return kept
}

// twins reports whether u and v are sure to be near the same units.
func (s *searcher) twins(u, v int) bool {
	return u == v || obeysTriangle(s.Space) && s.Space.Distance(u, v) == 0 &&
		!slices.ContainsFunc(s.Covariates, func(c Covariate) bool { return c.Values[u] != c.Values[v] })
}

// tooWide returns a group and a unit of its picks that is far from another, or -1.
// It prefers small pools and late picks, which have the fewest alternatives.
func (s *searcher) tooWide(groups []group) (at, unit int) {
	at = -1
	for i, g := range groups {
		if at >= 0 && len(g.pool) >= len(groups[at].pool) {
			continue
		}
		for j, u := range slices.Backward(g.picks) {
			if !s.nearAll(u, g.picks[:j]) {
				at, unit = i, u
				break
			}
		}
	}
	return at, unit
}

// contested returns a group and a unit of its picks, where the group does not fit
// or another has picked that unit too. If there is none it returns -1.
func (s *searcher) contested(groups []group) (at, unit int) {
	owner := map[int]int{}
	for i, g := range groups {
		if len(g.picks) > 0 && !s.within(slices.Concat(g.members, g.picks)) {
			return i, g.picks[0]
		}
		for _, u := range g.picks {
			if j, taken := owner[u]; taken {
				if len(groups[j].pool) < len(g.pool) {
					return j, u
				}
				return i, u
			}
			owner[u] = i
		}
	}
	return -1, 0
}
