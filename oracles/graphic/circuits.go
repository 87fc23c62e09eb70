package graphic

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// Circuits implements [framework.CircuitFinder]. An edge's circuit is the path
// between its ends, so after one pass over independent, a circuit of k edges
// costs O(k log k).
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	f := o.forests.Get()
	defer o.forests.Put(f)
	for _, member := range independent {
		f.Add(member)
	}
	f.hang(independent)
	nodes := f.rooted.nodes
	for _, e := range elements {
		if !f.Accepts(e) {
			start := len(dst.Items)
			for u, v := f.ends.At(2*e), f.ends.At(2*e+1); u != v; u = nodes[u].up {
				if nodes[u].depth < nodes[v].depth {
					u, v = v, u
				}
				dst.Items = append(dst.Items, int(nodes[u].via))
			}
			path := dst.Items[start:]
			slices.Sort(path)
			for i, position := range path {
				path[i] = independent[position]
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
	for _, v := range f.joined {
		nodes[v] = node{}
	}
}

// rooted is a forest whose trees each hang from a root.
type rooted struct {
	nodes  []node  // by vertex, and all zero between questions
	peeled []int32 // the vertices but the roots, each before its parent
}

type node struct {
	up, via       int32 // the parent, and the position of the edge to it
	degree, depth int32
}

// hang roots the forest of edges by peeling leaves. A node holds the exclusive
// or of its neighbours and of its edges, which for a leaf is the one it has.
func (f *forest) hang(edges []int) {
	if f.rooted.nodes == nil {
		f.rooted.nodes = make([]node, len(f.parent))
	}
	nodes, peeled := f.rooted.nodes, f.rooted.peeled[:0]
	toggle := func(v, neighbour, position, change int32) {
		nodes[v].up ^= neighbour
		nodes[v].via ^= position
		nodes[v].degree += change
	}
	for position, e := range edges {
		u, v := f.ends.At(2*e), f.ends.At(2*e+1)
		toggle(u, v, int32(position), 1)
		toggle(v, u, int32(position), 1)
	}
	for _, v := range f.joined {
		for ; nodes[v].degree == 1; v = nodes[v].up {
			nodes[v].degree = 0
			toggle(nodes[v].up, v, nodes[v].via, -1)
			peeled = append(peeled, v)
		}
	}
	for _, v := range slices.Backward(peeled) {
		nodes[v].depth = nodes[nodes[v].up].depth + 1
	}
	f.rooted.peeled = peeled
}
