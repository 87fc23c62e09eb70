package treatment_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

func ExampleFromLabels() {
	arms := []string{"drug", "control", "control", "drug"}
	oracle, err := treatment.FromLabels(arms, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1}), framework.Spans(oracle, []int{1, 2}))

	_, err = treatment.FromLabels(arms, 3)
	fmt.Println(err)
	// Output:
	// true false
	// every block must have 3 of class "drug", but the class has only 2
}

// A block needs one unit of class 0, two of class 1, and four units in all.
func ExampleNew() {
	oracle, err := treatment.New([]int{0, 1, 1, 0, 1}, []int{1, 2}, 4)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0, 1, 2}), framework.Spans(oracle, []int{0, 1, 2, 3}))
	// Output: false true
}
