package atmost_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/oracles/atmost"
)

func ExampleFromLabels() {
	household := []string{"Ng", "Diaz", "Ng"}
	ceiling, err := atmost.FromLabels(household, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ceiling.Fits([]int{0, 1}), ceiling.Fits([]int{0, 2}))
	// Output: true false
}
