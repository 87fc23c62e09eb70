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
