package core

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// A Graph says which units are neighbours.
type Graph struct {
	starts []int // by unit: where its neighbours begin in units
	units  []int32
}

// Connect makes every block connected in the graph of those edges that keep
// accepts. Edges are in the caller's numbering. Their order and direction do not
// matter, nor do loops and repeats.
func (in *Instance) Connect(edges [][2]int, keep func(a, b int) bool) {
	n, unitOf := in.Len(), in.UnitOf()
	each := func(visit func(u, v int32)) {
		for _, edge := range edges {
			if a, b := edge[0], edge[1]; a != b && keep(a, b) {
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
	in.Graph = &Graph{starts, kept}
}

// Neighbours returns the neighbours of u, in increasing order.
func (g *Graph) Neighbours(u int32) []int32 { return g.units[g.starts[u]:g.starts[u+1]] }

// Components returns the graph's connected components.
func (g *Graph) Components() *Lists {
	seen := make([]bool, len(g.starts)-1)
	components := &Lists{Units: make([]int32, 0, len(seen))}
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
