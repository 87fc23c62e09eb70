package bases_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/bases"
)

func ExampleNew() {
	oracle, err := bases.New(4, [][]int{{0, 2}, {0, 3}, {1, 2}, {1, 3}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1}), framework.Spans(oracle, []int{0, 1, 3}))

	_, err = bases.New(4, [][]int{{0, 1}, {2, 3}})
	fmt.Println(err)
	// Output:
	// false true
	// bases: these are no matroid's bases: no element of basis 1 can replace element 0 in basis 0
}
