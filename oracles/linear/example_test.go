package linear_test

import (
	"fmt"
	"log"
	"math/big"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
)

// Three points on a line cannot fit a plane. In floating point these would seem
// to, since 0.1 + 0.2 is not 0.3 there.
func ExampleNew() {
	var design [][]*big.Rat
	for _, row := range [][]string{{"1", "0", "0.1"}, {"1", "1", "0.2"}, {"1", "2", "0.3"}, {"1", "2", "0.4"}} {
		var vector []*big.Rat
		for _, cell := range row {
			x, _ := new(big.Rat).SetString(cell)
			vector = append(vector, x)
		}
		design = append(design, vector)
	}
	oracle, err := linear.New(design)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1, 2}), framework.Spans(oracle, []int{0, 1, 3}))
	// Output: false true
}

// These vectors sum to zero modulo 2, and only there.
func ExampleModulo() {
	for _, prime := range []int64{2, 3} {
		oracle, err := linear.Modulo(prime, [][]int64{{1, 1, 0}, {0, 1, 1}, {1, 0, 1}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("modulo", prime, "the rank is", framework.Rank(oracle))
	}
	// Output:
	// modulo 2 the rank is 2
	// modulo 3 the rank is 3
}
