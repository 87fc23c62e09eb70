package oracletest_test

import (
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// A budget looks like a matroid, but one dear item can shut out two cheap ones.
func ExampleCheck() {
	price := []int{2, 1, 5, 3, 4}
	budget := framework.Func(len(price), func(set []int) bool {
		total := 0
		for _, item := range set {
			total += price[item]
		}
		return total <= 5
	})
	fmt.Println(oracletest.Check(context.Background(), budget, oracletest.Options{}))
	// Output:
	// exchange: A and the larger B are both independent, but no element of B can join A
	//   A = [2]
	//   B = [0 1]
}

// A limit on the mean looks like a ceiling, but a low element can make up for a high one.
func ExampleCheckCeiling() {
	age := []int{35, 60, 30, 20}
	young := framework.CeilingFunc(len(age), func(set []int) bool {
		total := 0
		for _, person := range set {
			total += age[person]
		}
		return total <= 40*len(set)
	})
	fmt.Println(oracletest.CheckCeiling(context.Background(), young, oracletest.Options{}))
	// Output:
	// heredity: A fits, but its subset B does not
	//   A = [1 3]
	//   B = [1]
}
