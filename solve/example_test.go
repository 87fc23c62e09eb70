package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Every block gets a treated unit and a control.
func Example() {
	age := []float64{21, 23, 24, 40, 44, 61, 62}
	arm := []string{"treated", "control", "control", "treated", "control", "control", "treated"}

	space, err := metric.FromColumns([][]float64{age}, metric.Options{Scale: metric.Unscaled})
	if err != nil {
		log.Fatal(err)
	}
	oracle, err := treatment.FromLabels(arm, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solve.Solve(context.Background(), solve.Problem{Space: space, Oracle: oracle}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Block, result.Cost, result.Optimal)
	// Output: [0 0 0 1 1 2 2] 4 true
}

// A distance and a matroid of one's own are a function each. Here every block
// needs two different colours.
func ExampleSolve_ownMatroid() {
	position := []float64{0, 1, 2, 7, 8, 9}
	colour := []string{"red", "red", "blue", "green", "red", "green"}
	problem := solve.Problem{
		Space: metric.FromFunc(len(position), func(i, j int) float64 { return max(position[i]-position[j], position[j]-position[i]) }),
		Oracle: framework.Func(len(colour), func(set []int) bool {
			return len(set) < 2 || len(set) == 2 && colour[set[0]] != colour[set[1]]
		}),
	}
	ctx := context.Background()
	result, err := solve.Solve(ctx, problem, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Block, result.Cost)
	fmt.Println(solve.VerifyBound(ctx, problem, result.Block, result.LowerBound, result.Certificate))
	// Output:
	// [0 0 0 1 1 1] 2
	// <nil>
}

// Districts along a road make connected regions of at least 100 people. The first and
// the last are most alike, but are no neighbours.
func ExampleSolve_regions() {
	income := []float64{30, 34, 50, 52, 33, 31}
	people := []int{60, 50, 120, 10, 70, 40}
	space, err := metric.FromColumns([][]float64{income}, metric.Options{Scale: metric.Unscaled})
	if err != nil {
		log.Fatal(err)
	}
	result, err := solve.Solve(context.Background(), solve.Problem{
		Space:     space,
		Adjacency: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}},
		Rule: framework.RuleFunc(len(people), func(set []int) bool {
			total := 0
			for _, district := range set {
				total += people[district]
			}
			return total >= 100
		}),
	}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Block, result.Cost, result.Optimal)
	// Output: [0 0 1 1 2 2] 4 true
}
