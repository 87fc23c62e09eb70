// Bicircular is a plugin for the bicircular matroid. Each row is an edge, and
// rows are independent when no connected part of them has more edges than
// vertices. So a spanning block can give every vertex a row of its own that
// touches it: every site a link to maintain, or every team a game to host.
package main

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins"
)

var plugin = plugins.Plugin{
	Name:    "bicircular",
	Summary: "every block can give each vertex an edge of its own",
	Columns: []plugins.Column{{Name: "left", Help: "one end of the edge"}, {Name: "right", Help: "the other end"}},

	InterchangeableRows: true,

	Setup: func(in *plugins.Input) (framework.Oracle, error) {
		ends, vertices := in.Codes("left", "right")
		return &bicircular{ends[0], ends[1], make([]int, vertices), make([]bool, vertices)}, nil
	},
}

func main() { plugins.Serve(plugin) }

type bicircular struct {
	left, right []int
	parent      []int  // a union-find forest on the vertices
	cyclic      []bool // for a root: whether its part has a cycle
}

func (b *bicircular) Len() int { return len(b.left) }

func (b *bicircular) Independent(edges []int) bool {
	for _, e := range edges {
		for _, v := range [...]int{b.left[e], b.right[e]} {
			b.parent[v], b.cyclic[v] = v, false
		}
	}
	for _, e := range edges {
		u, v := b.root(b.left[e]), b.root(b.right[e])
		if b.cyclic[u] && b.cyclic[v] {
			return false // the part would have two cycles
		}
		b.parent[u], b.cyclic[v] = v, u == v || b.cyclic[u] || b.cyclic[v]
	}
	return true
}

func (b *bicircular) root(v int) int {
	for b.parent[v] != v {
		v, b.parent[v] = b.parent[v], b.parent[b.parent[v]]
	}
	return v
}
