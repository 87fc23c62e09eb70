package adjacency

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// islands finds the components that cannot hold a block, and applies the policy.
type islands struct {
	*Graph
	Units
	problem       *solve.Problem
	fromMap       bool   // the graph comes from the shapes of a map
	hint          string // ends the advice on islands
	besideDropped []bool
	rules         []framework.Rule
}

// mostListed is how many islands a message lists before it counts the rest.
const mostListed = 10

func (s *islands) settle(ctx context.Context, policy islandPolicy) error {
	p := s.problem
	if p.Oracle != nil {
		s.rules = append(s.rules, framework.Spanning(p.Oracle))
	}
	if p.Rule != nil {
		s.rules = append(s.rules, p.Rule)
	}
	found, mainland := s.find()
	if len(found) == 0 {
		return s.failure()
	}
	// A caliper leaves out the units that fit in no block, and so an island's too.
	lenient := p.Caliper > 0 || len(p.CovariateCalipers) > 0
	if policy == linkIslands {
		if err := s.link(ctx); err != nil {
			return err
		}
		found, mainland = s.find()
	}
	switch {
	case len(found) == 0:
	case mainland && (policy == dropIslands || lenient):
		s.drop(ctx, found)
	case s.strataAreEnough(found):
		s.Infeasible = s.refusal(ctx, found, mainland)
	}
	return s.failure()
}

// failure returns the error of a plugin that stopped answering.
func (s *islands) failure() (err error) {
	for _, rule := range s.rules {
		err = cmp.Or(err, framework.RuleErr(rule))
	}
	return err
}

// enough reports whether units can hold a block, if no largest size forbids it.
func (s *islands) enough(units []int) bool {
	return len(units) >= s.problem.MinSize && !slices.ContainsFunc(s.rules, func(rule framework.Rule) bool { return !rule.Enough(units) })
}

func (s *islands) required(unit int) bool {
	return s.problem.Required == nil || s.problem.Required[unit]
}

// find returns the islands that hold a required unit, and whether some other component
// that holds one is no island.
func (s *islands) find() (found [][]int, mainland bool) {
	for _, units := range groups(components(s.Data.Units, s.problem.Adjacency, s.problem.Strata)) {
		switch {
		case !slices.ContainsFunc(units, s.required):
		case s.enough(units):
			mainland = true
		default:
			found = append(found, units)
		}
	}
	return found, mainland
}

// strata returns the units of each stratum, and each unit's stratum.
func (s *islands) strata() (members [][]int, stratum []int) {
	stratum = s.problem.Strata
	if stratum == nil {
		stratum = make([]int, s.Data.Units)
	}
	return groups(stratum), stratum
}

// strataAreEnough reports whether the graph alone is at fault. If a whole stratum falls
// short, or the whole table, the solver has the better message.
func (s *islands) strataAreEnough(found [][]int) bool {
	members, stratum := s.strata()
	for _, island := range found {
		if at := stratum[island[0]]; members[at] != nil {
			if !s.enough(members[at]) {
				return false
			}
			members[at] = nil
		}
	}
	return true
}

func (s *islands) drop(ctx context.Context, found [][]int) {
	p := s.problem
	if p.Required == nil {
		p.Required = slices.Repeat([]bool{true}, s.Data.Units)
	}
	byCause := map[string][][]int{}
	for _, island := range found {
		cause := s.cause(island)
		byCause[cause] = append(byCause[cause], island)
		for _, unit := range island {
			if p.Required[unit] {
				p.Required[unit] = false
				s.Dropped++
			}
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(byCause)) {
		units := slices.Concat(byCause[cause]...)
		s.note("left unassigned %s that cannot hold a block, with %s: %s%s",
			words.Count(len(byCause[cause]), "island"), words.Count(len(units), "unit"), s.Name(ctx, units...), cause)
	}
}

// cause continues the list of one island's units, if a gap in the data may have made it.
func (s *islands) cause(island []int) string {
	switch {
	case s.fromMap && len(island) == 1 && !hasShape(s.Data, island[0]):
		return " (without geometry)"
	case slices.ContainsFunc(island, func(unit int) bool { return s.besideDropped[unit] }):
		return " (cut off from a neighbour that was dropped for missing cells)"
	}
	return ""
}

// refusal names the first few islands. Its evidence has the rows of all of them.
func (s *islands) refusal(ctx context.Context, found [][]int, mainland bool) error {
	var list strings.Builder
	for _, units := range found[:min(len(found), mostListed)] {
		fmt.Fprintf(&list, "\n  %s: %s%s", words.Count(len(units), "unit"), s.Name(ctx, units...), s.cause(units))
	}
	if more := len(found) - mostListed; more > 0 {
		fmt.Fprintf(&list, "\n  and %d more", more)
	}
	graph, advice := "the graph", "Pass --islands link to join each to its nearest unit, or --islands drop to leave them unassigned."
	if s.problem.Strata != nil {
		graph = "the graph, once --exact has cut it,"
	}
	if !mainland {
		advice = "No part of the graph can: check it, ask for less, or pass --islands link to join each part to its nearest unit."
	}
	advice += s.hint
	err := framework.Infeasiblef("every block %s, but %s has %s that cannot hold one:%s\n%s",
		s.Requirement, graph, words.Count(len(found), "island"), &list, advice)
	sets := make([]evidence.Set, len(found))
	for at, units := range found {
		sets[at].Name = fmt.Sprint("island ", at+1)
		for _, unit := range units {
			sets[at].Rows = append(sets[at].Rows, s.Data.Row(unit)+1)
		}
	}
	return evidence.With(err, sets...)
}

// components numbers the connected components in order of first appearance. An edge
// between two strata does not count.
func components(units int, edges [][2]int, strata []int) []int {
	// A union-find forest in which no unit's parent is above it.
	parent := make([]int, units)
	for unit := range parent {
		parent[unit] = unit
	}
	root := func(unit int) int {
		for parent[unit] != unit {
			parent[unit] = parent[parent[unit]]
			unit = parent[unit]
		}
		return unit
	}
	for _, edge := range edges {
		if strata == nil || strata[edge[0]] == strata[edge[1]] {
			a, b := root(edge[0]), root(edge[1])
			parent[max(a, b)] = min(a, b)
		}
	}
	label, next := parent, 0
	for unit, above := range parent {
		if above == unit {
			label[unit], next = next, next+1
		} else {
			label[unit] = label[above]
		}
	}
	return label
}

// groups returns the units that have each label, in increasing order.
func groups(label []int) [][]int {
	sizes := make([]int, slices.Max(label)+1)
	for _, l := range label {
		sizes[l]++
	}
	members, room := make([][]int, len(sizes)), make([]int, len(label))
	for l, size := range sizes {
		members[l], room = room[:0:size], room[size:]
	}
	for unit, l := range label {
		members[l] = append(members[l], unit)
	}
	return members
}
