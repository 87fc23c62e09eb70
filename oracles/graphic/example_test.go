package graphic_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

// Each unit is a game. A set of games spans when it links every team.
func ExampleFromLabels() {
	home := []string{"ants", "bees", "ants", "cats"}
	away := []string{"bees", "cats", "cats", "dogs"}
	oracle, err := graphic.FromLabels(home, away)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1, 2}), framework.Spans(oracle, []int{0, 1, 3}))
	// Output: false true
}
