package framework_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

// tetrahedron is the complete graph on four vertices. Edges 0 to 2 are a triangle.
func tetrahedron() framework.Oracle {
	graph, err := graphic.New([][2]int{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	return graph
}

func ExampleDual() {
	// Edges are independent in the dual when the graph can lose them.
	losable, err := framework.Dual(tetrahedron())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(losable.Independent([]int{0, 1, 2}), losable.Independent([]int{3, 4, 5}))
	// Output: true false
}

func ExampleUnion() {
	graph := tetrahedron()
	twoTrees, err := framework.Union(graph, graph)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Rank(graph), framework.Rank(twoTrees))
	// Output: 3 6
}

func ExampleContract() {
	// With the triangle already there, any one edge connects the graph.
	rest, err := framework.Contract(tetrahedron(), []int{0, 1, 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rest.Len(), framework.Rank(rest))
	// Output: 3 1
}

// A van takes at most 10 kg, and no two parcels of one colour.
func ExampleAllCeilings() {
	weight := []int{6, 3, 5, 4}
	light := framework.CeilingFunc(len(weight), func(set []int) bool {
		total := 0
		for _, parcel := range set {
			total += weight[parcel]
		}
		return total <= 10
	})
	van := framework.AllCeilings(light, framework.Independence(oneOfEach("red", "red", "blue", "green")))
	fmt.Println(van.Fits([]int{0, 1}), van.Fits([]int{0, 2}), van.Fits([]int{0, 3}))
	// Output: false false true
}
