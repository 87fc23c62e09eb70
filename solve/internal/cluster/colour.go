package cluster

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// conflicts is the graph that joins the hard units which are too far apart for one group.
// Its vertices are their places in units.
type conflicts struct {
	w     *core.Worker
	units []int32
	aim   float64
	far   []vertexSet

	kernel  []int // the vertices that decide whether there is a colouring
	dropped []int // the others, in the order that they were found not to matter

	// The search:
	colours []int // by vertex, or -1
	clashes []int // by vertex and colour: its neighbours of that colour
	banned  []int // by vertex: how many colours its neighbours have
	hints   []int // by vertex: its colour in the last colouring, or -1
	stop    int64
}

type vertexSet [mostHard/64 + 1]uint64

func (s *vertexSet) has(v int) bool { return s[v/64]>>(v%64)&1 != 0 }
func (s *vertexSet) flip(v int)     { s[v/64] ^= 1 << (v % 64) }

// within returns how many of the set are among others, and whether all of those are in super.
func (s *vertexSet) within(others, super *vertexSet) (count int, inSuper bool) {
	outside := uint64(0)
	for i, word := range s {
		count, outside = count+bits.OnesCount64(word&others[i]), outside|word&others[i]&^super[i]
	}
	return count, outside == 0
}

func newConflicts(w *core.Worker, units []int32, aim float64) *conflicts {
	g := &conflicts{w: w, units: units, aim: aim, far: make([]vertexSet, len(units))}
	for i, u := range units {
		for j, v := range units[:i] {
			if w.Distance(u, v) > aim {
				g.far[i].flip(j)
				g.far[j].flip(i)
			}
		}
	}
	w.Work += int64(len(units) * len(units))
	g.reduce()
	return g
}

// reduce drops each vertex that can be coloured after the rest: one with fewer neighbours than
// there are colours, or one whose neighbours are all another's too. It then puts a large clique
// first in the kernel, and the rest by falling degree.
func (g *conflicts) reduce() {
	var kept vertexSet
	for v := range g.units {
		kept.flip(v)
		g.kernel = append(g.kernel, v)
	}
	degrees := make([]int, len(g.units))
	for before := -1; before != len(g.kernel); {
		before = len(g.kernel)
		for _, v := range slices.Clone(g.kernel) {
			degrees[v], _ = g.far[v].within(&kept, &kept)
			covers := func(u int) bool {
				if u == v || g.far[v].has(u) {
					return false
				}
				_, covered := g.far[v].within(&kept, &g.far[u])
				return covered
			}
			if degrees[v] < g.w.Blocks || slices.ContainsFunc(g.kernel, covers) {
				kept.flip(v)
				g.kernel, g.dropped = slices.DeleteFunc(g.kernel, func(u int) bool { return u == v }), append(g.dropped, v)
			}
		}
		g.w.Work += int64(before * before)
	}
	slices.SortStableFunc(g.kernel, func(u, v int) int { return degrees[v] - degrees[u] })
	var largest []int
	for _, first := range g.kernel {
		clique, open := []int{first}, g.far[first]
		for _, v := range g.kernel {
			if open.has(v) {
				clique = append(clique, v)
				for i := range open {
					open[i] &= g.far[v][i]
				}
			}
		}
		if len(clique) > len(largest) {
			largest = clique
		}
	}
	g.kernel = append(largest, slices.DeleteFunc(g.kernel, func(v int) bool { return slices.Contains(largest, v) })...)
}

// kernelUnits returns the units of the kernel. In this order, a checker's search is as short
// as the one here.
func (g *conflicts) kernelUnits() (units []int32) {
	for _, v := range g.kernel {
		units = append(units, g.units[v])
	}
	return units
}

// shortestConflict returns the width below which the kernel has all its conflicts.
func (g *conflicts) shortestConflict() float64 {
	least := math.Inf(1)
	for i, u := range g.kernel {
		for _, v := range g.kernel[:i] {
			if g.far[u].has(v) {
				least = min(least, g.w.Distance(g.units[u], g.units[v]))
			}
		}
	}
	return least
}

// colour returns a colour for each unit, which no two in conflict share. Units that had one
// colour in hints are tried together first.
func (g *conflicts) colour(hints map[int32]int, stop int64) ([]int, cover.Outcome) {
	n := len(g.units)
	g.colours, g.clashes, g.banned, g.stop = slices.Repeat([]int{-1}, n), make([]int, n*g.w.Blocks), make([]int, n), stop
	for _, u := range g.units {
		hint, known := hints[u]
		if !known {
			hint = -1
		}
		g.hints = append(g.hints, hint)
	}
	if outcome := g.search(0); outcome != cover.Found {
		return nil, outcome
	}
	for _, v := range slices.Backward(g.dropped) {
		g.colours[v] = g.nearestColour(v)
	}
	return g.colours, cover.Found
}

// nearestColour returns the colour whose farthest unit is nearest to v.
func (g *conflicts) nearestColour(v int) int {
	reach := make([]float64, g.w.Blocks)
	for u, colour := range g.colours {
		if colour >= 0 {
			reach[colour] = max(reach[colour], g.w.Distance(g.units[u], g.units[v]))
		}
	}
	g.w.Work += int64(len(g.colours))
	return slices.Index(reach, slices.Min(reach))
}

// search is Brélaz's DSATUR: it colours next the vertex that has the fewest colours left.
func (g *conflicts) search(used int) cover.Outcome {
	g.w.Work += int64(len(g.kernel))
	if g.w.Work > g.stop {
		return cover.Unknown
	}
	next := -1
	for _, v := range g.kernel {
		if g.colours[v] < 0 && (next < 0 || g.banned[v] > g.banned[next]) {
			next = v
		}
	}
	if next < 0 {
		return cover.Found
	}
	choices, first := min(used+1, g.w.Blocks), 0
	for _, v := range g.kernel {
		if g.colours[v] >= 0 && g.hints[v] == g.hints[next] {
			first = g.colours[v]
			break
		}
	}
	for i := range choices {
		colour := (first + i) % choices
		if g.clashes[next*g.w.Blocks+colour] > 0 {
			continue
		}
		g.colours[next] = colour
		g.spread(next, colour, 1)
		if outcome := g.search(max(used, colour+1)); outcome != cover.Refuted {
			return outcome
		}
		g.spread(next, colour, -1)
		g.colours[next] = -1
	}
	return cover.Refuted
}

// spread tells the uncoloured neighbours of v that it has taken a colour, or given it up.
func (g *conflicts) spread(v, colour, sign int) {
	for _, u := range g.kernel {
		if g.colours[u] < 0 && g.far[v].has(u) {
			clashes := &g.clashes[u*g.w.Blocks+colour]
			if *clashes == 0 || *clashes+sign == 0 {
				g.banned[u] += sign
			}
			*clashes += sign
		}
	}
}
