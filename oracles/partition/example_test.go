package partition_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

// The south has one unit, so a capacity of 2 asks for just that one.
func ExampleFromLabels() {
	oracle, err := partition.FromLabels([]string{"north", "north", "north", "south"}, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Basis(oracle))
	// Output: [0 1 3]
}
