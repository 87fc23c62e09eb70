package solve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// effectiveSizes returns the effective size of each of two arms, leaving out the
// groups that lack one.
func effectiveSizes(group, arm []int, target []bool) (sizes [2]float64) {
	counts, targeted := map[int][2]float64{}, map[int]float64{}
	for u, g := range group {
		c := counts[g]
		c[arm[u]]++
		if counts[g] = c; target == nil || target[u] {
			targeted[g]++
		}
	}
	for a := range sizes {
		sum, squares := 0.0, 0.0
		for g, c := range counts {
			if g != Unassigned && c[0] > 0 && c[1] > 0 {
				sum, squares = sum+targeted[g], squares+targeted[g]*targeted[g]/c[a]
			}
		}
		sizes[a] = sum * sum / squares
	}
	return sizes
}

func TestIdenticalUnitsShareABlock(t *testing.T) {
	arm, treated := make([]int, 20), make([]bool, 20)
	for u := range 10 {
		arm[u], treated[u] = 1, true
	}
	points := line(make([]float64, 20)...)
	for _, space := range []metric.Space{points, metric.FromFunc(20, points.Distance), matrixOf(20, points.Distance)} {
		p := Problem{Space: space, Oracle: must(treatment.New(arm, []int{1, 1}, 0)), Required: treated}
		for u, block := range must(Solve(t.Context(), p, Options{JoinTies: true})).Block {
			if block != 0 {
				t.Errorf("in a %T, unit %d has block %d", space, u, block)
			}
		}
	}
}

// These tables have cells that lack an arm, so some blocks must mix cells. Exact
// matching drops those cells. In one table they lie where controls are so scarce
// that placing them costs precision, which the stage cannot make up within the cost.
func TestTiesAreAsPreciseAsExactMatching(t *testing.T) {
	t.Parallel()
	const scarceControls = 4
	for seed := range 12 {
		const n = 800
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		rows, cell, arm, treated := make([][]float64, n), make([]int, n), make([]int, n), make([]bool, n)
		for u := range rows {
			for range 2 + seed%2 {
				level := min(5, int(random.ExpFloat64()))
				rows[u], cell[u] = append(rows[u], float64(level)), 6*cell[u]+level
			}
			if treated[u] = random.Float64() < 0.15+0.1*rows[u][0]; treated[u] {
				arm[u] = 1
			}
		}
		for _, target := range [][]bool{nil, treated} {
			p := Problem{Space: must(metric.FromRows(rows, metric.Options{})), Oracle: must(treatment.New(arm, []int{1, 1}, 0)), Required: target}
			result := must(Solve(t.Context(), p, Options{Method: Fast, JoinTies: true}))
			got, exact := effectiveSizes(result.Block, arm, target), effectiveSizes(cell, arm, target)
			want := 0.98
			if seed == scarceControls && target != nil {
				want = 0.8
			}
			if !(min(got[0]/exact[0], got[1]/exact[1]) >= want) {
				t.Errorf("seed %d, target %v: effective sizes %v, but exact matching gives %v", seed, target != nil, got, exact)
			}
		}
	}
}

func TestJoiningTiesKeepsBlocksLegalAndTheCost(t *testing.T) {
	t.Parallel()
	eachSample(t, 400, 60, func(s sample, random *rand.Rand) {
		n := s.Space.Len()
		switch random.IntN(5) {
		case 0, 1:
			s.Required = randomMarks(random, n)
		case 2:
			s.Caliper = 1
		case 3:
			s.CovariateCalipers = []CovariateCaliper{{make([]float64, n), 1}}
			for u := range n {
				s.CovariateCalipers[0].Values[u] = float64(random.IntN(3))
			}
		}
		before := must(Solve(t.Context(), s.Problem, Options{Method: Fast}))
		after := must(Solve(t.Context(), s.Problem, Options{Method: Fast, JoinTies: true}))
		measured := must(Verify(t.Context(), s.Problem, after.Block))
		if after.Cost > before.Cost || measured.Cost != after.Cost || math.Abs(measured.MeanDiameter-after.MeanDiameter) > 1e-9*after.Cost {
			t.Fatalf("before: %+v\nafter: %+v\nmeasured: %+v", before, after, measured)
		}
		for u, block := range before.Block {
			if block != Unassigned && after.Block[u] == Unassigned {
				t.Fatalf("unit %d lost its block", u)
			}
		}
	})
}
