package solve

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// quotaSample asks for need[c] units of each class, and for sizes.
func quotaSample(space metric.Space, class, need []int, minSize, maxSize int) (sample, error) {
	oracle, err := treatment.New(class, need, 0)
	return sample{Problem{Space: space, Oracle: oracle, MinSize: minSize, MaxSize: maxSize}, func(units []int) bool {
		return slices.EqualFunc(count(class, units, len(need)), need, func(have, need int) bool { return have >= need })
	}}, err
}

func marked(class []int, which int) []bool {
	marks := make([]bool, len(class))
	for u, c := range class {
		marks[u] = c == which
	}
	return marks
}

func TestPairsAreOptimalOrRuledOutByEveryMethod(t *testing.T) {
	feasible := 0
	eachSample(t, 1500, 10, func(s sample, random *rand.Rand) {
		switch s.MinSize = min(s.MinSize, 2); random.IntN(4) {
		case 0:
			s = s.withRules(random)
		case 1:
			s = s.withGraph(random)
		}
		s.MaxSize = 2
		s = s.withStudy(random)
		optimum := s.optimum(s.Required)
		result, err := Solve(t.Context(), s.Problem, Options{Method: Fast})
		if math.IsInf(optimum, 1) != errors.Is(err, framework.ErrInfeasible) || err != nil && !math.IsInf(optimum, 1) {
			t.Fatalf("the optimum is %v, but the error is %v", optimum, err)
		}
		if err == nil {
			if s.check(t, result); result.Cost != optimum || !result.Optimal {
				t.Fatalf("the optimum is %v, but the result is %+v", optimum, result)
			}
			feasible++
		}
	})
	if feasible < 300 {
		t.Errorf("only %d samples are feasible", feasible)
	}
}

// bestMatching returns the most of treated that can have a control within limit, and
// the least total distance at which they can.
func bestMatching(space metric.Space, treated, controls []int, limit float64) (most int, total float64) {
	if len(treated) == 0 {
		return 0, 0
	}
	most, total = bestMatching(space, treated[1:], controls, limit)
	for i, v := range controls {
		if d := space.Distance(treated[0], v); d <= limit {
			others, sum := bestMatching(space, treated[1:], slices.Delete(slices.Clone(controls), i, i+1), limit)
			if others+1 > most || others+1 == most && sum+d < total {
				most, total = others+1, sum+d
			}
		}
	}
	return most, total
}

func TestMatchingPlacesTheMostAtTheLeastMean(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 1))
		const n = 11
		treated := 2 + random.IntN(4)
		class := append(slices.Repeat([]int{1}, treated), make([]int, n-treated)...)
		s := must(quotaSample(randomSpace(random, n), class, []int{1, 1}, 0, 2))
		limit := math.Inf(1)
		if seed%3 > 0 {
			s.Caliper = 0.01 + 0.5*s.diameter(draws(random, 2, n))
			limit = s.Caliper * (1 + 1e-12)
		}
		if seed%3 < 2 {
			s.Required = marked(class, 1)
		}
		result := s.solve(t, Best)
		most, _ := bestMatching(s.Space, upTo(treated), upTo(n)[treated:], limit)
		if len(result.Diameters) != most || result.Optimal != (most > 0) {
			t.Fatalf("seed %d: %d pairs can be made, but the result is %+v", seed, most, result)
		}
		if fewer, _ := bestMatching(s.Space, upTo(treated), upTo(n)[treated:], core.Below(result.Cost)); most > 0 && fewer == most {
			t.Fatalf("seed %d: as many pairs can be narrower than in %+v", seed, result)
		}
		if _, total := bestMatching(s.Space, upTo(treated), upTo(n)[treated:], result.Cost); s.Caliper == 0 &&
			result.MeanDiameter > total/float64(most)+1e-9 {
			t.Fatalf("seed %d: the mean can be %v, but the result is %+v", seed, total/float64(most), result)
		}
	}
}

// Counting decides quotas, so there is never a doubt, and the size it advises is the
// least that works.
func TestCappedQuotasAreSolvedOrGivenASizeThatWorks(t *testing.T) {
	solved, refused := 0, 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 2))
		n, classes := 20+random.IntN(200), 1+random.IntN(3)
		class, need := draws(random, n, classes), draws(random, classes, 3)
		rank := max(3, need[0]+need[classes-1]+need[classes/2])
		s, err := quotaSample(randomSpace(random, n), class, need, random.IntN(rank+1), rank+random.IntN(2))
		if err != nil {
			continue
		}
		s = s.withStudy(random)
		solve := func(maxSize int) (*SizeError, bool) {
			s.MaxSize = maxSize
			result, err := Solve(t.Context(), s.Problem, Options{Method: Fast, Effort: 0.05})
			if err == nil {
				s.check(t, result)
			} else if !errors.Is(err, framework.ErrInfeasible) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			short, _ := errors.AsType[*SizeError](err)
			return short, err == nil
		}
		short, ok := solve(s.MaxSize)
		if ok {
			solved++
		} else if short != nil {
			refused++
			_, below := solve(short.MaxSize - 1)
			if _, at := solve(short.MaxSize); below || !at {
				t.Fatalf("seed %d: bad advice: %v", seed, short)
			}
		}
	}
	if solved < 30 || refused < 5 {
		t.Errorf("only %d samples were solved and %d refused", solved, refused)
	}
}

func pointsOnLine(values ...float64) metric.Space {
	return metric.FromFunc(len(values), func(i, j int) float64 { return math.Abs(values[i] - values[j]) })
}

func TestSizeErrorSaysWhatIsOverAndWhatWorks(t *testing.T) {
	_, err := Solve(t.Context(), Problem{
		Space: pointsOnLine(0, 1, 2, 3, 4, 5, 6, 7, 8, 9), Strata: []int{0, 0, 0, 1, 1, 1, 1, 1, 1, 1}, MinSize: 3, MaxSize: 3,
	}, Options{})
	want := &SizeError{Stratum: 1, Over: 1, MaxSize: 4, Reason: "at most 2 blocks can be filled, since there are 7 units " +
		"and a block needs 3; with a largest size of 3 that leaves 1 unit over, and a largest size of 4 would work"}
	got, _ := errors.AsType[*SizeError](err)
	if got == nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(*want, *got); diff != "" {
		t.Error(diff)
	}
}

func TestAClusterThatDoesNotDivideProvesTheCost(t *testing.T) {
	var values []float64
	for i := range 100 {
		values = append(values, float64(i%2*100))
	}
	s := sample{Problem{Space: pointsOnLine(values...), MinSize: 4, MaxSize: 4}, func([]int) bool { return true }}
	if result := s.solve(t, Fast); result.Cost != 100 || !result.Optimal {
		t.Errorf("two clusters of 50 must share a block of 4, but the result is %+v", result)
	}
}

// Each sample is shuffled from blocks that are just enough, so a partition exists and
// has no unit to spare.
func TestTightRulesFindAPlantedPartition(t *testing.T) {
	const blocks, size = 40, 4
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 3))
		edges, sum := make([][2]int, blocks*size), leastSum{make([]int64, blocks*size), 20}
		for units := range slices.Chunk(random.Perm(blocks*size), size) {
			vertices, left := random.Perm(size+1), sum.least
			for i, u := range units {
				edges[u], sum.amounts[u] = [2]int{vertices[i+1], vertices[random.IntN(i+1)]}, random.Int64N(left+1)
				left -= sum.amounts[u]
			}
			sum.amounts[units[size-1]] += left
		}
		problem := Problem{Space: randomSpace(random, blocks*size), MaxSize: size, Rule: sum}
		if seed%2 == 0 {
			problem.Rule = framework.Spanning(must(graphic.New(edges)))
		}
		one := must(Solve(t.Context(), problem, Options{Method: Fast, Threads: 1}))
		sample{problem, problem.Rule.Enough}.check(t, one)
		if diff := cmp.Diff(one, must(Solve(t.Context(), problem, Options{Method: Fast, Threads: 3}))); diff != "" {
			t.Errorf("seed %d: threads change the result:\n%s", seed, diff)
		}
	}
}
