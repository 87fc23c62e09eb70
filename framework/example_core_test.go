package framework_test

import (
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
)

// oneOfEach is the matroid in which no two elements share a colour.
func oneOfEach(colours ...string) framework.Oracle {
	return framework.Func(len(colours), func(set []int) bool {
		seen := map[string]bool{}
		for _, e := range set {
			seen[colours[e]] = true
		}
		return len(seen) == len(set)
	})
}

// One function makes a matroid. Here each element is a job that takes a day, and
// a set is independent when all its jobs can meet their deadlines.
func ExampleFunc() {
	deadline := []int{1, 1, 2, 2, 3}
	jobs := framework.Func(len(deadline), func(set []int) bool {
		for _, job := range set {
			due := 0
			for _, other := range set {
				if deadline[other] <= deadline[job] {
					due++
				}
			}
			if due > deadline[job] {
				return false
			}
		}
		return true
	})
	fmt.Println(framework.Rank(jobs), framework.Basis(jobs), framework.Spans(jobs, []int{0, 1, 2, 3}))
	// Output: 3 [0 2 4] false
}

func ExampleAsker() {
	asker := framework.NewAsker(oneOfEach("red", "red", "blue", "green"))
	basis := asker.Greedy(nil, []int{1, 0, 3, 2}, 2)

	var circuits framework.Lists
	asker.Circuits(&circuits, basis, []int{0, 2})
	fmt.Println(basis, circuits.At(0), circuits.At(1))
	// Output: [1 3] [1 0] []
}

func ExampleElongate() {
	three, err := framework.Elongate(oneOfEach("red", "red", "blue", "red"), 3)
	if err != nil {
		log.Fatal(err)
	}
	for _, block := range [][]int{{0, 2}, {0, 1, 3}, {0, 1, 2}} {
		fmt.Println(block, framework.Spans(three, block))
	}
	// Output:
	// [0 2] false
	// [0 1 3] false
	// [0 1 2] true
}
