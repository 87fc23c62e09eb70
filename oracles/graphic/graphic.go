// Package graphic is the matroid of a graph. Each unit is an edge, and a set of
// edges is independent when it has no cycle.
//
// A block spans it when its edges connect all that the whole graph connects:
// every vertex of every component. That is not contiguity, where units are the
// vertices and a block need only be connected in itself.
package graphic

import (
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
	"github.com/mbgm/mbgm-matroid/oracles/internal/label"
	"github.com/mbgm/mbgm-matroid/oracles/internal/packed"
)

// An Oracle is a graphic matroid. It is a [framework.Grower] and a
// [framework.CircuitFinder].
type Oracle struct {
	ends     packed.Ints // edge e joins ends[2e] and ends[2e+1]
	vertices int
	forests  *grow.Pool[*forest]
}

// New returns the matroid in which element i is the edge edges[i]. Vertices are
// any numbers that are not negative. The graph may have loops, parallel edges
// and several components.
func New(edges [][2]int) (*Oracle, error) {
	if len(edges) > packed.Limit/2 {
		return nil, fmt.Errorf("graphic: at most %d edges are supported", packed.Limit/2)
	}
	last := 0
	for e, edge := range edges {
		if min(edge[0], edge[1]) < 0 {
			return nil, fmt.Errorf("graphic: edge %d joins %d and %d, but vertices count from 0", e, edge[0], edge[1])
		}
		last = max(last, edge[0], edge[1])
	}
	if last > 2*len(edges) { // Memory must follow the edges, not the vertices' numbers.
		return renumbered(len(edges), func(e int) (int, int) { return edges[e][0], edges[e][1] })
	}
	o := &Oracle{ends: packed.Make(2*len(edges), last+1), vertices: last + 1}
	for e, edge := range edges {
		o.ends.Set(2*e, edge[0])
		o.ends.Set(2*e+1, edge[1])
	}
	o.forests = grow.NewPool(o.newForest)
	return o, nil
}

// FromLabels returns the matroid in which element i is an edge between the
// vertices from[i] and to[i]. Equal labels are the same vertex.
func FromLabels[L comparable](from, to []L) (*Oracle, error) {
	if len(from) != len(to) {
		return nil, fmt.Errorf("graphic: %d edges have a first end, but %d have a second", len(from), len(to))
	}
	return renumbered(len(from), func(e int) (L, L) { return from[e], to[e] })
}

func renumbered[L comparable](n int, ends func(e int) (L, L)) (*Oracle, error) {
	var index label.Index[L]
	edges := make([][2]int, n)
	for e := range edges {
		u, v := ends(e)
		edges[e] = [2]int{index.Number(u), index.Number(v)}
	}
	return New(edges)
}

// Len returns the number of edges.
func (o *Oracle) Len() int { return o.ends.Len() / 2 }

// Independent reports whether set has no cycle, in nearly linear time.
func (o *Oracle) Independent(set []int) bool { return o.forests.Independent(set) }

// NewSet returns an empty forest, which tests an edge in nearly constant time.
func (o *Oracle) NewSet() framework.Set { return o.newForest() }

// A forest keeps its trees by union-find, with union by size and path halving
// (Tarjan and van Leeuwen, 1984).
type forest struct {
	ends   packed.Ints
	parent []int32 // for a root, minus the size of its tree
	joined []int32 // every vertex that is not alone, at least once
	rooted rooted
}

func (o *Oracle) newForest() *forest {
	f := &forest{ends: o.ends, parent: make([]int32, o.vertices)}
	for v := range f.parent {
		f.parent[v] = -1
	}
	return f
}

func root(parent []int32, v int32) int32 {
	for parent[v] >= 0 {
		up := parent[v]
		if parent[up] < 0 {
			return up
		}
		parent[v] = parent[up]
		v = parent[up]
	}
	return v
}

func (f *forest) Accepts(e int) bool {
	return root(f.parent, f.ends.At(2*e)) != root(f.parent, f.ends.At(2*e+1))
}

func (f *forest) Add(e int) bool {
	parent := f.parent
	u, v := root(parent, f.ends.At(2*e)), root(parent, f.ends.At(2*e+1))
	if u == v {
		return false
	}
	if parent[u] > parent[v] {
		u, v = v, u
	}
	parent[u] += parent[v]
	parent[v] = u
	f.joined = append(f.joined, u, v)
	return true
}

func (f *forest) Reset() {
	for _, v := range f.joined {
		f.parent[v] = -1
	}
	f.joined = f.joined[:0]
}
