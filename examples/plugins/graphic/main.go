// Graphic is the graphic matroid as a plugin that has only the plain test.
package main

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins"
)

func main() {
	plugins.Serve(plugins.Plugin{
		Name:    "graphic",
		Summary: "every block connects what the whole table connects",
		Columns: []plugins.Column{{Name: "left", Help: "one end of the edge"}, {Name: "right", Help: "the other end"}},
		Setup:   setup,
	})
}

func setup(in *plugins.Input) (framework.Oracle, error) {
	ends, vertices := in.Codes("left", "right")
	parent := make([]int, vertices)
	root := func(v int) int {
		for parent[v] != v {
			v, parent[v] = parent[v], parent[parent[v]]
		}
		return v
	}
	return framework.Func(in.Rows, func(edges []int) bool {
		for _, e := range edges {
			parent[ends[0][e]], parent[ends[1][e]] = ends[0][e], ends[1][e]
		}
		for _, e := range edges {
			u, v := root(ends[0][e]), root(ends[1][e])
			if u == v {
				return false // the edge closes a cycle
			}
			parent[u] = v
		}
		return true
	}), nil
}
