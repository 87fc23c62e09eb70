package apart_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/oracles/apart"
)

func ExampleNew() {
	ceiling, err := apart.New(3, [][2]int{{0, 1}, {1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ceiling.Fits([]int{0, 2}), ceiling.Fits([]int{2, 1}))
	// Output: true false
}
