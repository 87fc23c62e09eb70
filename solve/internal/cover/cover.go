// Package cover decides exactly whether a few units can all be given blocks of
// at most some width.
//
// It looks for disjoint spanning sets, none wider than the width, that hold the
// units between them. Any feasible partition of that cost has such sets, so a
// refutation is a lower bound. With all units it is the whole problem.
//
// The search first sorts the units into groups, one a block. Each group has a
// pool: the units within the width of all its members. Disjoint bases of the
// pools are a matroid intersection, and if there are none the branch is dead.
// If a basis holds two units that are too far apart, either the block has the
// first, and its pool shrinks to that unit's ball, or it has not.
package cover

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// An Outcome is how a search ended.
type Outcome int

const (
	// Unknown means that the budget ran out or the context ended.
	Unknown Outcome = iota
	// Found means that the sets exist.
	Found
	// Refuted means that they do not.
	Refuted
)

type group struct {
	members []int32 // the given units that it must hold
	pool    []int32 // nearest to the first member first
	basis   []int32 // within pool; nil if not yet found
}

type search struct {
	*core.Worker
	ctx    context.Context
	width  float64
	stop   int64
	err    error
	balls  map[int32][]int32
	answer []group
}

// Search looks for the sets, within budget steps of work. What it finds depends
// on its arguments alone, so a refutation can be repeated.
func Search(ctx context.Context, w *core.Worker, units []int32, width float64, budget int64) ([][]int32, Outcome, error) {
	s := &search{Worker: w, ctx: ctx, width: width, stop: w.Work + budget, balls: map[int32][]int32{}}
	outcome := s.assign(nil, units)
	if s.err == nil {
		s.err = framework.Err(w.Oracle)
	}
	if s.err != nil {
		return nil, Unknown, s.err
	}
	if outcome != Found {
		return nil, outcome, nil
	}
	// A unit that another group's basis took is held there instead.
	taken := takenBy(s.answer)
	sets := make([][]int32, len(s.answer))
	for i, g := range s.answer {
		sets[i] = slices.Concat(g.basis, slices.DeleteFunc(slices.Clone(g.members), func(u int32) bool { return taken[u] }))
	}
	return sets, Found, nil
}

func takenBy(groups []group) map[int32]bool {
	taken := map[int32]bool{}
	for _, g := range groups {
		for _, u := range g.basis {
			taken[u] = true
		}
	}
	return taken
}

// assign puts each of units in one of groups or a new one, starting with the
// unit that has the fewest choices.
func (s *search) assign(groups []group, units []int32) Outcome {
	if len(units) == 0 {
		return s.narrow(groups)
	}
	next, choices := 0, s.choices(groups, units[0])
	for i := 1; i < len(units) && len(choices) > 0; i++ {
		if other := s.choices(groups, units[i]); len(other) < len(choices) {
			next, choices = i, other
		}
	}
	u, rest := units[next], slices.Delete(slices.Clone(units), next, next+1)
	for _, choice := range append(choices, len(groups)) {
		branch := slices.Clone(groups)
		if choice < len(groups) {
			branch[choice] = s.around(groups[choice], u)
			branch[choice].members = append(slices.Clip(groups[choice].members), u)
		} else {
			branch = append(branch, group{members: []int32{u}, pool: s.ball(u)})
		}
		// A group that fails alone would fail under every grouping of the rest.
		outcome := Found
		if len(rest) > 0 || len(branch) > 1 {
			outcome = s.narrow([]group{branch[choice]})
		}
		if outcome == Found {
			outcome = s.findBases(branch)
		}
		if outcome == Found {
			outcome = s.assign(branch, rest)
		}
		if outcome != Refuted {
			return outcome
		}
	}
	return Refuted
}

// choices returns the groups whose members all lie within the width of u.
func (s *search) choices(groups []group, u int32) []int {
	var choices []int
	for i, g := range groups {
		s.Work += int64(len(g.members))
		if !slices.ContainsFunc(g.members, func(v int32) bool { return s.Distance(u, v) > s.width }) {
			choices = append(choices, i)
		}
	}
	return choices
}

func (s *search) ball(u int32) []int32 {
	if s.balls[u] == nil {
		s.balls[u] = core.Units(nil, s.Ball(u, s.width))
	}
	return s.balls[u]
}

// narrow shrinks the pools, in place, until the groups' bases are within the
// width.
func (s *search) narrow(groups []group) Outcome {
	for {
		if outcome := s.findBases(groups); outcome != Found {
			return outcome
		}
		i, u := s.conflict(groups)
		if i < 0 {
			s.answer = groups
			return Found
		}
		branch := slices.Clone(groups)
		branch[i] = s.around(groups[i], u)
		if outcome := s.narrow(branch); outcome != Refuted {
			return outcome
		}
		// A unit on the same spot as u has the same ball, and so the same fate.
		groups[i] = s.keep(groups[i], func(v int32) bool { return v != u && (!s.Triangle() || s.Distance(u, v) > 0) })
	}
}

// conflict returns the group with the smallest pool whose basis is too wide, and
// the last unit of that basis that is too far from another. Last units are the
// scarce ones. With no such group it returns -1.
func (s *search) conflict(groups []group) (int, int32) {
	at, unit := -1, core.None
	for i, g := range groups {
		if at >= 0 && len(g.pool) >= len(groups[at].pool) {
			continue
		}
		for j, u := range slices.Backward(g.basis) {
			s.Work += int64(j)
			if slices.ContainsFunc(g.basis[:j], func(v int32) bool { return s.Distance(u, v) > s.width }) {
				at, unit = i, u
				break
			}
		}
	}
	return at, unit
}

func (s *search) around(g group, u int32) group {
	return s.keep(g, func(v int32) bool { return s.Distance(u, v) <= s.width })
}

// keep returns g with only the units that pass.
func (s *search) keep(g group, passes func(int32) bool) group {
	s.Work += 16 + 2*int64(len(g.pool))
	fails := func(u int32) bool { return !passes(u) }
	g.pool = slices.DeleteFunc(slices.Clone(g.pool), fails)
	if slices.ContainsFunc(g.basis, fails) {
		g.basis = nil
	}
	return g
}

// findBases gives the groups disjoint bases: greedily if it can, and else by
// matroid intersection.
func (s *search) findBases(groups []group) Outcome {
	s.Work += int64(64 + 8*s.Rank*len(groups))
	if s.Work > s.stop || s.err != nil || s.ctx.Err() != nil {
		return Unknown
	}
	for i := range groups {
		g := &groups[i]
		if g.basis != nil {
			continue
		}
		if g.basis = s.Basis(nil, g.pool); len(g.basis) < s.Rank {
			return Refuted
		}
		if len(groups) == 1 {
			break
		}
		nearest := g.basis
		g.basis = nil
		taken := takenBy(groups)
		isTaken := func(u int32) bool { return taken[u] }
		if g.basis = nearest; slices.ContainsFunc(nearest, isTaken) {
			s.Work += 4 * int64(len(g.pool))
			if g.basis = s.Basis(nil, slices.DeleteFunc(slices.Clone(g.pool), isTaken)); len(g.basis) < s.Rank {
				return s.intersect(groups)
			}
		}
	}
	return Found
}

func (s *search) intersect(groups []group) Outcome {
	var pools framework.Lists
	for _, g := range groups {
		pools.Items = s.Elements(pools.Items, g.pool)
		pools.End()
	}
	s.Work += 1024 + int64(len(pools.Items)*(32+s.Rank))
	packing, err := intersect.DisjointBases(s.ctx, s.Oracle, s.Rank, &pools)
	if err != nil {
		if s.ctx.Err() == nil {
			s.err = err
		}
		return Unknown
	}
	if !packing.Complete {
		return Refuted
	}
	for i := range groups {
		groups[i].basis = nil
		for at, element := range pools.At(i) {
			if slices.Contains(packing.Sets.At(i), element) {
				groups[i].basis = append(groups[i].basis, groups[i].pool[at])
			}
		}
	}
	return Found
}
