package minsum_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/oracles/minsum"
)

func ExampleFromInts() {
	people := []int64{30_000, 15_000, 25_000}
	rule, err := minsum.FromInts(people, 50_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rule.Enough([]int{0, 1}), rule.Enough([]int{0, 2}))
	// Output: false true
}
