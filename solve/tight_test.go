package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// plantedGrid cuts a grid into blocks of one size along a path that winds through it, and
// deals the same total to each. So it has a partition with nothing to spare.
func plantedGrid(random *rand.Rand, rows, columns, size int, total int64) (Problem, leastSum) {
	n := rows * columns
	sum, edges := leastSum{make([]int64, n), total}, [][2]int{}
	for cell := range n {
		if (cell+1)%columns > 0 {
			edges = append(edges, [2]int{cell, cell + 1})
		}
		if cell+columns < n {
			edges = append(edges, [2]int{cell, cell + columns})
		}
	}
	for first := 0; first < n; first += size {
		for range total {
			step := first + random.IntN(1+random.IntN(size))
			row, column := step/columns, step%columns
			if row%2 == 1 {
				column = columns - 1 - column
			}
			sum.amounts[row*columns+column]++
		}
	}
	return Problem{Space: randomSpace(random, n), Adjacency: edges}, sum
}

func TestTightRegionsAreFoundOnPlantedGrids(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 4))
		size := []int{10, 20, 50}[seed%3]
		problem, sum := plantedGrid(random, 10, size/10*(2+random.IntN(4))*2, size, 400)
		problem.MinSize, problem.MaxSize = size*9/10, size*11/10
		s := sample{problem, func([]int) bool { return true }}
		switch seed / 3 % 4 {
		case 1:
			s.MinSize, s.MaxSize = size, size
		case 2, 3:
			sum.least = sum.least * 95 / 100
			s.Rule, s.spans = sum, sum.Enough
			s.Ceiling = binned{sum.Len(), framework.Bins{Amount: sum.amounts, Most: []int64{420}}}
		}
		result, err := Solve(t.Context(), s.Problem, Options{Method: Fast})
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		s.check(t, result)
	}
}

func TestACapThatCannotBindChangesNothing(t *testing.T) {
	eachSample(t, 60, 40, func(s sample, _ *rand.Rand) {
		options := Options{Method: Fast, JoinTies: true}
		want, wantErr := Solve(t.Context(), s.Problem, options)
		s.MaxSize = s.Space.Len()
		got, err := Solve(t.Context(), s.Problem, options)
		if diff := cmp.Diff(want, got); diff != "" || (err == nil) != (wantErr == nil) {
			t.Fatalf("errors %v and %v:\n%s", wantErr, err, diff)
		}
	})
}

func TestAScarceClassThatMustTakeInTheOthersProvesTheCost(t *testing.T) {
	// Of 8 hosts only 3 are among the first 60 guests, and each can take 9.
	values, class := make([]float64, 73), make([]int, 73)
	for u := range values {
		values[u] = float64(u%10) / 100
		if u < 8 {
			class[u] = 1
		}
		if u >= 3 && u < 13 {
			values[u] = 12
		}
	}
	s := must(quotaSample(pointsOnLine(values...), class, []int{1, 1}, 0, 10))
	result := s.solve(t, Fast)
	if result.Certificate.Kind != Crowd || result.LowerBound < 11.9 || result.Cost > 12 {
		t.Fatalf("the other hosts are at 12, but the result is %+v", result)
	}
	forged, uncapped := result.Certificate, s.Problem
	uncapped.MaxSize = math.MaxInt
	forged.Shared = nil
	for _, err := range []error{
		VerifyBound(t.Context(), uncapped, nil, result.LowerBound, result.Certificate),
		VerifyBound(t.Context(), s.Problem, nil, 12.1, result.Certificate),
		VerifyBound(t.Context(), s.Problem, nil, result.LowerBound, forged),
		VerifyBound(t.Context(), s.Problem, nil, result.LowerBound, Certificate{Crowd, forged.Units[:min(len(forged.Units), 27)], result.Certificate.Shared}),
	} {
		if err == nil {
			t.Error("a forged certificate passed")
		}
	}
}

func TestACaliperExcusesAHopelessStratum(t *testing.T) {
	problem := Problem{Space: pointsOnLine(0, 1, 5), Strata: []int{0, 0, 7}, MinSize: 2, Caliper: 2}
	result := must(Solve(t.Context(), problem, Options{}))
	if diff := cmp.Diff([][]int{{0, 0, Unassigned}, {7}}, [][]int{result.Block, result.ExcusedStrata}); diff != "" {
		t.Error(diff)
	}
	problem.Caliper = 0.5
	if result := must(Solve(t.Context(), problem, Options{})); result.Optimal || len(result.Diameters) > 0 {
		t.Errorf("nothing can be placed, but the result is %+v", result)
	}
}

func TestImpliedMatroidsAreMerged(t *testing.T) {
	coarse, fine := must(treatment.New([]int{0, 0, 1, 0, 0, 1}, []int{1, 1}, 0)), must(treatment.New([]int{0, 1, 2, 0, 1, 2}, []int{1, 1, 1}, 0))
	problem := Problem{Space: pointsOnLine(0, 1, 2, 7, 8, 9), Oracle: coarse, Rule: framework.Spanning(fine)}
	if result := must(Solve(t.Context(), problem, Options{Method: Paper})); result.Guarantee != 2 {
		t.Errorf("one matroid implies the other, but the result is %+v", result)
	}
}

// On so many units the blocks start from even halves: of regions, or of the whole table.
func TestLargeTablesUnderTightTotals(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 5))
	grid, _ := plantedGrid(random, 60, 60, 10, 1)
	for name, problem := range map[string]Problem{"small blocks": {Space: study(40_000, 0.5).Space}, "huge regions": grid} {
		n := problem.Space.Len()
		sum, total := leastSum{amounts(draws(random, n, 200), 1), 1000}, int64(0)
		for _, amount := range sum.amounts {
			total += amount
		}
		most := int64(1100)
		if problem.Adjacency != nil {
			problem.Blocks, sum.least, most = 7, total*99/700, total*101/700
		}
		problem.Rule, problem.Ceiling = sum, binned{n, framework.Bins{Amount: sum.amounts, Most: []int64{most}}}
		result, err := Solve(t.Context(), problem, Options{Method: Fast, Threads: 1, Profile: true})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if _, err := Verify(t.Context(), problem, result.Block); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if divided := slices.ContainsFunc(result.Stages, func(s Stage) bool { return s.Name == "dividing" }); divided != (problem.Blocks == 0) {
			t.Errorf("%s: the stages are %v", name, result.Stages)
		}
		if diff := cmp.Diff(result.Block, must(Solve(t.Context(), problem, Options{Method: Fast, Threads: 3})).Block); diff != "" {
			t.Errorf("%s: threads change the blocks", name)
		}
	}
}

// The caliper must leave out one of two treated units that share their controls. All the
// others were planted with two controls each, and none to spare.
func TestACaliperPlacesAllThatWerePlanted(t *testing.T) {
	t.Parallel()
	const planted = 12
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 3))
		ages, arms := []float64{90, 90, 90, 90}, []int{1, 1, 0, 0}
		for range planted {
			youngest := 60 + random.IntN(3)
			for _, arm := range []int{1, 0, 0} {
				ages, arms = append(ages, float64(youngest+random.IntN(3))), append(arms, arm)
			}
		}
		places, required := make([]float64, len(ages)), make([]bool, len(ages))
		for u := range ages {
			places[u], required[u] = random.Float64(), arms[u] == 1
		}
		result := must(Solve(t.Context(), Problem{
			Space: pointsOnLine(places...), Oracle: must(treatment.New(arms, []int{2, 1}, 0)), MaxSize: 3,
			Required: required, CovariateCalipers: []CovariateCaliper{{Values: ages, Width: 2}},
		}, Options{Method: Fast}))
		if got := len(result.Diameters); got != planted+1 {
			t.Errorf("seed %d: %d blocks, want %d", seed, got, planted+1)
		}
	}
}

// Thousands of triples are planted within the caliper, with no control to spare. A greedy
// start strands many of them, and too many for a search to win back.
func TestACaliperPlacesNearlyAllOfThousandsPlanted(t *testing.T) {
	t.Parallel()
	const planted = 4000
	random := rand.New(rand.NewPCG(1, 4))
	ages, places, arms, required := []float64{99}, []float64{0}, []int{1}, []bool{true} // one that fits none
	for range planted {
		age := float64(20 + random.IntN(60))
		for _, arm := range []int{1, 0, 0} {
			ages, places = append(ages, age+float64(random.IntN(2))), append(places, random.NormFloat64()+float64(arm))
			arms, required = append(arms, arm), append(required, arm == 1)
		}
	}
	result := must(Solve(t.Context(), Problem{
		Space: pointsOnLine(places...), Oracle: must(treatment.New(arms, []int{2, 1}, 0)), MaxSize: 3,
		Required: required, CovariateCalipers: []CovariateCaliper{{Values: ages, Width: 1}},
	}, Options{Method: Fast}))
	if got := len(result.Diameters); got < planted*99/100 {
		t.Errorf("%d blocks of the %d planted", got, planted)
	}
}
