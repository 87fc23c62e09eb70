package laminar_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
)

// A region counts two units, and each of its three sites one.
func ExampleNew() {
	const region = 3
	site := laminar.Group{Parent: region, Capacity: 1}
	groups := []laminar.Group{site, site, site, region: {Parent: laminar.None, Capacity: 2}}
	oracle, err := laminar.New([]int{0, 0, 1, 2}, groups)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1}), framework.Spans(oracle, []int{0, 3}))
	// Output: false true
}
