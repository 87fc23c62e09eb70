package uniform_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

func ExampleNew() {
	oracle, err := uniform.New(5, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{4, 0}), framework.Spans(oracle, []int{4, 0, 2}))
	// Output: false true
}
