package intersect_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

// cables returns two matroids on five cables: no cycle, and one cable a supplier.
func cables() (forest, suppliers framework.Oracle) {
	forest, err := graphic.New([][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}, {0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	suppliers, err = partition.FromLabels([]string{"red", "blue", "green", "red", "red"}, 1)
	if err != nil {
		log.Fatal(err)
	}
	return forest, suppliers
}

func ExampleLargest() {
	forest, suppliers := cables()
	result, err := intersect.Largest(context.Background(), forest, suppliers)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Elements, result.Check(forest, suppliers))
	// Output: [1 2 3] <nil>
}

func ExampleHeaviest() {
	forest, suppliers := cables()
	result, err := intersect.Heaviest(context.Background(), forest, suppliers, []int64{9, 3, 2, 1, 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Elements, result.Weight)
	// Output: [0 1] 12
}

func ExampleDisjointBases() {
	// Both pools need cable 3, the only one to reach vertex 3.
	forest, _ := cables()
	var pools framework.Lists
	pools.Append([]int{0, 1, 3})
	pools.Append([]int{4, 2, 3})
	packing, err := intersect.DisjointBases(context.Background(), forest, framework.Rank(forest), &pools)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(packing.Sets.At(0), packing.Sets.At(1), packing.Complete, packing.Shared)
	// Output: [0 1 3] [4 2] false [3]
}
