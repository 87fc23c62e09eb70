// Package graph is the topology in which every block must be connected.
package graph

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/seed"
)

// A Graph is the [core.Topology] that says which units are neighbours.
type Graph struct {
	in         *core.Instance
	starts     []int // by unit: where its neighbours begin in units
	units      []int32
	components func() *core.Lists
	// sharedMarks serves all the walkers that have a focus, since each marks only the
	// units in its own.
	sharedMarks func() []int32
}

// New returns the graph of those edges that lie within a stratum. Edges and strata,
// which may be nil, are in the caller's numbering. The order and direction of edges do
// not matter, nor do loops and repeats.
func New(in *core.Instance, edges [][2]int, strata []int) *Graph {
	n, unitOf := in.Len(), in.UnitOf()
	each := func(visit func(u, v int32)) {
		for _, edge := range edges {
			if a, b := edge[0], edge[1]; a != b && (strata == nil || strata[a] == strata[b]) {
				visit(unitOf[a], unitOf[b])
				visit(unitOf[b], unitOf[a])
			}
		}
	}
	starts := make([]int, n+1)
	each(func(u, _ int32) { starts[u]++ })
	for u := range n {
		starts[u+1] += starts[u]
	}
	units := make([]int32, starts[n])
	each(func(u, v int32) { starts[u]--; units[starts[u]] = v })
	parallel.Ranges(in.Threads, n, parallel.Stretch, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			slices.Sort(units[starts[u]:starts[u+1]])
		}
	})
	kept := units[:0]
	for u := range n {
		distinct := slices.Compact(units[starts[u]:starts[u+1]])
		starts[u], kept = len(kept), append(kept, distinct...)
	}
	starts[n] = len(kept)
	g := &Graph{in: in, starts: starts, units: kept}
	g.sharedMarks = sync.OnceValue(func() []int32 { return make([]int32, n) })
	g.components = sync.OnceValue(g.findComponents)
	return g
}

func (g *Graph) AlwaysConnected() bool { return false }

// Components lists each component breadth first.
func (g *Graph) Components() *core.Lists { return g.components() }

func (g *Graph) Seed(ctx context.Context) (*core.Partition, error) {
	w := &walker{Graph: g, w: g.in.NewWorker()}
	return seed.Regions(ctx, g.in, w.grow)
}

// Plan asks for long runs, since most moves fail and good partitions lie many moves apart.
func (g *Graph) Plan(context.Context, int64) core.Plan {
	return core.Plan{StepsPerPair: 10_000, Heat: 1}
}

func (g *Graph) NewWalker(w *core.Worker) core.Walker { return &walker{w: w, Graph: g} }

// Neighbours returns the neighbours of u, in increasing order.
func (g *Graph) Neighbours(u int32) []int32 { return g.units[g.starts[u]:g.starts[u+1]] }

func (g *Graph) findComponents() *core.Lists {
	seen := make([]bool, len(g.starts)-1)
	components := &core.Lists{Units: make([]int32, 0, len(seen))}
	for root := range seen {
		if seen[root] {
			continue
		}
		next := len(components.Units)
		seen[root], components.Units = true, append(components.Units, int32(root))
		for ; next < len(components.Units); next++ {
			for _, v := range g.Neighbours(components.Units[next]) {
				if !seen[v] {
					seen[v], components.Units = true, append(components.Units, v)
				}
			}
		}
		components.End()
	}
	return components
}

// Patches grows connected groups from random blocks.
func (g *Graph) Patches(part *core.Partition, round uint64) (patches [][]int32) {
	const most = 20 // blocks at which a patch stops growing: most then have their neighbours in it
	heads, taken, random := part.Heads(nil), make([]bool, g.in.Len()), core.NewRandom(round, math.MaxUint64)
	for left := len(heads); left > 0; left-- {
		i := random.Below(left)
		first := heads[i]
		heads[i] = heads[left-1]
		if taken[first] {
			continue
		}
		patch := []int32{first}
		taken[first] = true
		for next := 0; next < len(patch) && len(patch) < most; next++ {
			for u := patch[next]; u != core.None; u = part.Next[u] {
				for _, v := range g.Neighbours(u) {
					if head := part.Head[v]; head != core.None && !taken[head] {
						taken[head], patch = true, append(patch, head)
					}
				}
			}
		}
		patches = append(patches, patch)
	}
	return patches
}
