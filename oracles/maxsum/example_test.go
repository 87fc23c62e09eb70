package maxsum_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/oracles/maxsum"
)

func ExampleFromInts() {
	customers := []int64{300, 120, 150}
	ceiling, err := maxsum.FromInts(customers, 420)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ceiling.Fits([]int{0, 1}), ceiling.Fits([]int{0, 2}))
	// Output: true false
}
