package crosscheck

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// bruteForce knows every subset of a small problem, by its mask.
type bruteForce struct {
	feasible []bool
	diameter []float64
}

func newBruteForce(space metric.Space, independent definition, minSize int) bruteForce {
	subsets := 1 << space.Len()
	b, rank := bruteForce{make([]bool, subsets), make([]float64, subsets)}, make([]int, subsets)
	for mask := range subsets {
		set := members(mask)
		for _, e := range set {
			rank[mask] = max(rank[mask], rank[mask^1<<e])
			b.diameter[mask] = max(b.diameter[mask], b.diameter[mask^1<<e], space.Distance(e, set[0]))
		}
		if independent(set) {
			rank[mask] = len(set)
		}
	}
	for mask := range subsets {
		b.feasible[mask] = rank[mask] == rank[subsets-1] && len(members(mask)) >= minSize
	}
	return b
}

func (b bruteForce) optimum() float64 {
	best := make([]float64, len(b.feasible))
	for mask := 1; mask < len(best); mask++ {
		best[mask] = math.Inf(1)
		for block := mask; block > 0; block = (block - 1) & mask {
			if b.feasible[block] {
				best[mask] = min(best[mask], max(b.diameter[block], best[mask^block]))
			}
		}
	}
	return best[len(best)-1]
}

// judge returns what is wrong with a result, or nil.
func (b bruteForce) judge(result *solve.Result, method solve.Method) error {
	const rounding = 1e-9
	blocks, cost, optimum := make([]int, len(result.Diameters)), 0.0, b.optimum()
	for unit, block := range result.Block {
		blocks[block] |= 1 << unit
	}
	for _, mask := range blocks {
		if !b.feasible[mask] {
			return fmt.Errorf("block %v is infeasible", members(mask))
		}
		cost = max(cost, b.diameter[mask])
	}
	if math.Abs(cost-result.Cost) > rounding || result.LowerBound > optimum+rounding || cost > 2*result.LowerBound+rounding ||
		(method == solve.Best || result.Optimal) && cost > optimum+rounding {
		return fmt.Errorf("cost %v, reported as %v, with bound %v and optimum %v", cost, result.Cost, result.LowerBound, optimum)
	}
	return nil
}

func TestSolveAgainstBruteForce(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			for seed := range 200 {
				r := rand.New(rand.NewPCG(uint64(seed), 5))
				n := 10 - seed%10*r.IntN(2)
				oracle, independent := family.generate.must(t, r, n, 1+r.IntN(3))
				points, grid := make([][]float64, n), []int{3, 1000}[r.IntN(2)] // a coarse grid gives ties
				for i := range points {
					points[i] = []float64{float64(r.IntN(grid)), float64(r.IntN(grid))}
				}
				space, err := metric.FromRows(points, metric.Options{})
				if err != nil {
					t.Fatal(err)
				}
				problem := solve.Problem{Space: space, Oracle: oracle, MinSize: min(n, r.IntN(5))}
				truth := newBruteForce(space, independent, problem.MinSize)
				for _, method := range []solve.Method{solve.Best, solve.Fast, solve.Paper} {
					result, err := solve.Solve(t.Context(), problem, solve.Options{Method: method, Threads: 1})
					if err == nil {
						err = truth.judge(result, method)
					}
					if err == nil {
						err = solve.VerifyBound(t.Context(), problem, result.Block, result.LowerBound, result.Certificate)
					}
					if err != nil {
						t.Fatalf("seed %d, method %d: %v", seed, method, err)
					}
				}
			}
		})
	}
}
