// Package cover decides exactly whether a few units can all be given blocks of
// at most some width.
//
// It looks for disjoint legal blocks, none wider than the width, that hold the
// units between them, and are no more than a partition may have. Any feasible partition of that cost has such blocks, so a
// refutation is a lower bound. With all units it is the whole problem.
//
// The search first sorts the units into groups, one a block. Each group has a
// pool: the units within the width of all its members. It takes a candidate block
// from each pool, and a pool that holds none ends the branch. It then branches on
// what is wrong with the candidates:
//
//   - Two units of one are too far apart. Either the pool shrinks to the ball of
//     the first, or it loses that unit.
//   - One does not fit. Either a unit of it becomes a member, or the pool loses it.
//   - Two share a unit. Either all other pools lose it, or the first does. Under one
//     matroid alone this never arises, since intersection finds disjoint bases.
package cover

import (
	"context"
	"slices"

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
	members []int32 // the units that it must hold
	pool    []int32 // nearest to the first member first
	// candidate is a set within pool that is enough, or nil if none is known yet.
	// Where blocks are monotone it is a basis, which the members can join at the end.
	// Otherwise it holds the members, and is connected.
	candidate []int32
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
// on its arguments alone.
func Search(ctx context.Context, w *core.Worker, units []int32, width float64, budget int64) ([][]int32, Outcome, error) {
	s := &search{Worker: w, ctx: ctx, width: width, stop: w.Work + budget, balls: map[int32][]int32{}}
	outcome := s.assign(nil, units)
	if s.err == nil {
		s.err = w.Err()
	}
	if s.err != nil {
		return nil, Unknown, s.err
	}
	if outcome != Found {
		return nil, outcome, nil
	}
	// A member that another group's basis took is held there instead.
	taken := takenBy(s.answer)
	sets := make([][]int32, len(s.answer))
	for i, g := range s.answer {
		sets[i] = slices.Concat(g.candidate, slices.DeleteFunc(slices.Clone(g.members), func(u int32) bool { return taken[u] }))
	}
	return sets, Found, nil
}

// assign puts each of units in one of groups or a new one, starting with the
// unit that has the fewest choices.
func (s *search) assign(groups []group, units []int32) Outcome {
	if len(units) == 0 {
		return s.resolve(groups)
	}
	next, choices := 0, s.choices(groups, units[0])
	for i := 1; i < len(units) && len(choices) > 0; i++ {
		if other := s.choices(groups, units[i]); len(other) < len(choices) {
			next, choices = i, other
		}
	}
	u, rest := units[next], slices.Delete(slices.Clone(units), next, next+1)
	if s.KeepsCount(len(groups), len(groups)+1) {
		choices = append(choices, len(groups))
	}
	for _, choice := range choices {
		branch := slices.Clone(groups)
		if choice == len(groups) {
			branch = append(branch, s.newGroup(groups, u))
		}
		s.commit(branch, choice, u)
		// A group that fails alone would fail under every grouping of the rest.
		outcome := Found
		if len(rest) > 0 || len(branch) > 1 {
			outcome = s.resolve([]group{branch[choice]})
		}
		if outcome == Found {
			outcome = s.findCandidates(branch)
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

// choices returns the groups that have room for u, and whose members all lie within
// the width of it.
func (s *search) choices(groups []group, u int32) []int {
	var choices []int
	for i, g := range groups {
		s.Work += int64(len(g.members))
		if !s.farFrom(u, g.members) && s.Fits(append(slices.Clip(g.members), u)) {
			choices = append(choices, i)
		}
	}
	return choices
}

func (s *search) farFrom(u int32, units []int32) bool {
	return slices.ContainsFunc(units, func(v int32) bool { return s.Distance(u, v) > s.width })
}

// ball returns the units that could share a block with u.
func (s *search) ball(u int32) []int32 {
	if s.balls[u] == nil {
		s.balls[u] = s.Reachable(u, s.width)
	}
	return s.balls[u]
}

// newGroup returns a group for u that has no member yet.
func (s *search) newGroup(groups []group, u int32) group {
	g := group{pool: s.ball(u)}
	if s.Monotone() || len(groups) == 0 {
		return g
	}
	return s.keep(g, func(v int32) bool {
		return !slices.ContainsFunc(groups, func(other group) bool { return slices.Contains(other.members, v) })
	})
}

// commit makes u a member of group i. Unless blocks are monotone, the candidate must then
// hold it, and no other can.
func (s *search) commit(groups []group, i int, u int32) {
	g := &groups[i]
	if len(g.members) > 0 {
		*g = s.around(*g, u)
	}
	g.members = append(slices.Clip(g.members), u)
	if s.Monotone() {
		return
	}
	g.candidate = nil
	for j := range groups {
		if j != i && s.Distance(u, groups[j].members[0]) <= s.width {
			groups[j] = s.without(groups[j], u)
		}
	}
}

func (s *search) around(g group, u int32) group {
	return s.keep(g, func(v int32) bool { return s.Distance(u, v) <= s.width })
}

func (s *search) without(g group, u int32) group {
	return s.keep(g, func(v int32) bool { return v != u })
}

// keep returns g with only the units that pass in its pool.
func (s *search) keep(g group, passes func(int32) bool) group {
	s.Work += copyWork + 2*int64(len(g.pool))
	fails := func(u int32) bool { return !passes(u) }
	g.pool = slices.DeleteFunc(slices.Clone(g.pool), fails)
	if slices.ContainsFunc(g.candidate, fails) {
		g.candidate = nil
	}
	return g
}

// The fixed work of copying a pool, of one node of the search, and of setting up a
// matroid intersection, in steps. Each is about its time over that of a distance.
const (
	copyWork         = 16
	nodeWork         = 64
	intersectionWork = 1024
)
