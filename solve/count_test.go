package solve

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
)

// optimaByCount returns the least cost of each number of blocks, by dynamic programming over
// subsets. It is infinite where there is no such partition.
func (s sample) optimaByCount() []float64 {
	n := s.Space.Len()
	width, best := make([]float64, 1<<n), make([][]float64, 1<<n)
	best[0] = append([]float64{0}, slices.Repeat([]float64{math.Inf(1)}, n)...)
	for set := 1; set < 1<<n; set++ {
		units := slices.DeleteFunc(upTo(n), func(u int) bool { return set>>u&1 == 0 })
		if width[set] = math.Inf(1); s.allows(units) {
			width[set] = s.diameter(units)
		}
		first := set & -set
		if best[set] = slices.Repeat([]float64{math.Inf(1)}, n+1); s.Required != nil && !s.Required[units[0]] {
			copy(best[set], best[set^first])
		}
		for block := set; block > 0; block = (block - 1) & set {
			for k := 1; k <= n && block&first != 0; k++ {
				best[set][k] = min(best[set][k], max(width[block], best[set^block][k-1]))
			}
		}
	}
	return best[1<<n-1]
}

func (s sample) withAnything(random *rand.Rand) sample {
	for _, with := range []func(sample, *rand.Rand) sample{sample.withCeiling, sample.withRules, sample.withGraph} {
		if random.IntN(4) == 0 {
			s = with(s, random)
		}
	}
	if random.IntN(6) == 0 {
		s.MaxSize = 2 + random.IntN(4)
	}
	return s.withStudy(random)
}

func TestANumberOfBlocksAgainstBruteForce(t *testing.T) {
	t.Parallel()
	var feasible, missed, proven int
	eachSample(t, 1500, 9, func(s sample, random *rand.Rand) {
		s = s.withAnything(random)
		s.Blocks = 1 + random.IntN(min(4, s.Space.Len()))
		optimum, options := s.optimaByCount()[s.Blocks], Options{Method: Method(random.IntN(2))}
		result, err := Solve(t.Context(), s.Problem, options)
		if errors.Is(err, ErrNotFound) || errors.Is(err, framework.ErrInfeasible) && math.IsInf(optimum, 1) {
			if !math.IsInf(optimum, 1) {
				missed++
			}
			return
		}
		if err != nil {
			t.Fatalf("the optimum is %v, but the error is %v", optimum, err)
		}
		if s.check(t, result); len(result.Diameters) != s.Blocks || result.LowerBound > optimum || result.Cost < optimum {
			t.Fatalf("the optimum of %d blocks is %v, but the result is %+v", s.Blocks, optimum, result)
		}
		if feasible++; result.Optimal {
			proven++
		}
	})
	if t.Log(feasible, missed, proven); feasible < 500 || missed > feasible/200 || proven < feasible*8/10 {
		t.Errorf("%d were solved, %d of them proven optimal, and %d missed", feasible, proven, missed)
	}
}

func TestANumberOfBlocksAloneIsSolvedExactly(t *testing.T) {
	t.Parallel()
	eachSample(t, 600, 10, func(s sample, random *rand.Rand) {
		s = sample{Problem{Space: s.Space, Blocks: 1 + random.IntN(s.Space.Len())}, func([]int) bool { return true }}
		result := s.solve(t, Best)
		if optimum := s.optimaByCount()[s.Blocks]; result.Cost != optimum || !result.Optimal || result.Guarantee != 2 || len(result.Diameters) != s.Blocks {
			t.Fatalf("the optimum of %d blocks is %v, but the result is %+v", s.Blocks, optimum, result)
		}
		more := s.Problem
		if more.Blocks++; more.Blocks <= s.Space.Len() && s.optimaByCount()[more.Blocks] < result.Cost*0.999 &&
			VerifyBound(t.Context(), more, nil, result.LowerBound, result.Certificate) == nil {
			t.Fatal("the bound passed for one block more")
		}
		if result.Cost > 0 && VerifyBound(t.Context(), s.Problem, nil, result.Cost*1.001, result.Certificate) == nil {
			t.Fatal("a bound above the optimum passed")
		}
		if _, err := Verify(t.Context(), more, result.Block); err == nil {
			t.Fatal("the blocks passed as one more")
		}
	})
}

func TestTheMostBlocksAgainstBruteForce(t *testing.T) {
	t.Parallel()
	var feasible, reached int
	eachSample(t, 600, 9, func(s sample, random *rand.Rand) {
		s = s.withAnything(random)
		s.MostBlocks, s.MinSize = true, max(1, s.MinSize)
		optima, most := s.optimaByCount(), 0
		for k, optimum := range optima {
			if !math.IsInf(optimum, 1) {
				most = k
			}
		}
		result, err := Solve(t.Context(), s.Problem, Options{})
		if most == 0 && (errors.Is(err, ErrNotFound) || errors.Is(err, framework.ErrInfeasible)) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		found := len(result.Diameters)
		if s.check(t, result); result.MostBlocks < most || result.LowerBound > optima[found] {
			t.Fatalf("the optima by count are %v, but the result is %+v", optima, result)
		}
		if feasible++; found == most {
			reached++
		}
	})
	if t.Log(feasible, reached); feasible < 300 || reached < feasible*98/100 {
		t.Errorf("%d of %d reached the most blocks", reached, feasible)
	}
}

func TestTheMostBlocksMayBeStoppedOnceAnyAreFound(t *testing.T) {
	t.Parallel()
	const n = 40
	random := rand.New(rand.NewPCG(1, 1))
	var rows [][]float64
	var path [][2]int
	for u := range n {
		rows, path = append(rows, []float64{random.Float64()}), append(path, [2]int{max(0, u-1), u})
	}
	s := sample{Problem{Space: must(metric.FromRows(rows, metric.Options{})), MinSize: 3, MostBlocks: true}, func([]int) bool { return true }}
	stopped := func(stage string, prefer Preference) *Result {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		result, err := Solve(ctx, s.Problem, Options{Method: Fast, Prefer: prefer, Progress: func(p Progress) {
			if p.Stage == stage {
				cancel()
			}
		}})
		if err != nil || !result.Stopped {
			t.Fatalf("stopped while %s: %+v, %v", stage, result, err)
		}
		s.check(t, result)
		return result
	}
	stopped("multiplying", nil) // by halving, since there is no graph
	s.Adjacency = path
	for _, stage := range []string{"multiplying", "colouring"} {
		if result := stopped(stage, Compact{}); result.Loss != float64(len(result.Diameters)-1) {
			t.Errorf("stopped while %s, the result is %+v", stage, result)
		}
	}
}

// The tightest blocks of 110 units in a row are eleven tens. On a ring, fewer would have no less
// border each. On a ring of ten cliques, eleven must cut through some.
func TestCompactGivesUpABlockOnlyForShorterBordersEach(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ clique, blocks int }{{1, 11}, {11, 10}} {
		var places []float64
		edges := [][2]int{{0, 109}}
		for u := range 110 {
			places = append(places, float64(u))
			for v := max(0, min(u-1, u-u%c.clique)); v < u; v++ {
				edges = append(edges, [2]int{v, u})
			}
		}
		result := must(Solve(t.Context(), Problem{Space: pointsOnLine(places...), MinSize: 10, Adjacency: edges}, Options{Prefer: Compact{}, Slack: 3, Effort: 0.05}))
		if len(result.Diameters) != c.blocks || result.Loss != float64(c.blocks) {
			t.Errorf("cliques of %d: %d blocks cut %v pairs, want %d blocks", c.clique, len(result.Diameters), result.Loss, c.blocks)
		}
	}
}

// Shorter borders can leave a block with no required unit. To drop it would cut all its pairs.
func TestCompactKeepsTheBlocksThatItPriced(t *testing.T) {
	t.Parallel()
	const n = 60
	random := rand.New(rand.NewPCG(1, 5))
	for range 10 {
		places, required, edges := make([]float64, n), make([]bool, n), [][2]int{}
		for u := range n {
			places[u], required[u] = float64(u), random.IntN(6) == 0
			for v := max(0, u-1-random.IntN(3)); v < u; v++ {
				edges = append(edges, [2]int{v, u})
			}
		}
		p := Problem{Space: pointsOnLine(places...), MinSize: 4, Required: required, Adjacency: edges}
		before := len(must(Solve(t.Context(), p, Options{Method: Fast})).Diameters)
		if after := len(must(Solve(t.Context(), p, Options{Method: Fast, Prefer: Compact{}, Slack: 5})).Diameters); after < before-before/10 {
			t.Errorf("%d blocks are left of %d", after, before)
		}
	}
}

func TestSlackTradesCostForLossAndKeepsTheCount(t *testing.T) {
	t.Parallel()
	lowered := 0
	eachSample(t, 40, 24, func(s sample, random *rand.Rand) {
		s = s.withGraph(random)
		for u := 1; u < s.Space.Len(); u++ {
			s.Adjacency = append(s.Adjacency, [2]int{u - 1, u})
		}
		s.Blocks = 1 + random.IntN(3)
		var results []*Result
		for _, slack := range []float64{1, 1.2, math.Inf(1)} {
			options := Options{Method: Fast, Effort: 0.05, Prefer: Compact{}, Slack: slack, Threads: 1}
			result, err := Solve(t.Context(), s.Problem, options)
			if err != nil {
				return
			}
			s.check(t, result)
			options.Threads = 3
			if diff := cmp.Diff(result, must(Solve(t.Context(), s.Problem, options))); diff != "" {
				t.Fatalf("threads change the result:\n%s", diff)
			}
			cut := map[[2]int]bool{}
			for _, edge := range s.Adjacency {
				if result.Block[edge[0]] != result.Block[edge[1]] {
					cut[[2]int{slices.Min(edge[:]), slices.Max(edge[:])}] = true
				}
			}
			results = append(results, result)
			if len(result.Diameters) != s.Blocks || result.Loss != float64(len(cut)) || result.Cost > slack*results[0].Cost {
				t.Fatalf("under a slack of %v, %d pairs are cut, but the result is %+v", slack, len(cut), result)
			}
		}
		if results[2].Loss < results[0].Loss {
			lowered++
		}
	})
	if lowered < 5 {
		t.Errorf("slack lowered only %d losses", lowered)
	}
}
