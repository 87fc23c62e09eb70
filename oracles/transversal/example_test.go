package transversal_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
)

// A crew needs a nurse and a driver. Unit 0 can do either, but not both at once.
func ExampleNew() {
	const nurse, driver = 0, 1
	skills := [][]int{{nurse, driver}, {nurse}, {nurse}}
	oracle, err := transversal.New(skills, []int{nurse: 1, driver: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(framework.Spans(oracle, []int{0}), framework.Spans(oracle, []int{1, 2}), framework.Spans(oracle, []int{0, 1}))
	// Output: false false true
}

func ExampleOracle_Shortage() {
	const nurse, driver, cook = 0, 1, 2
	skills := [][]int{{nurse, driver}, {cook}, {cook}}
	oracle, err := transversal.New(skills, []int{nurse: 1, driver: 1, cook: 1})
	if err != nil {
		log.Fatal(err)
	}
	roles, candidates := oracle.Shortage()
	fmt.Println("roles", roles, "share", candidates, "candidate")
	// Output: roles [0 1] share 1 candidate
}
