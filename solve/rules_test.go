package solve

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// leastSum is a sum that the solver may add up itself.
type leastSum struct {
	amounts []int64
	least   int64
}

func (s leastSum) Len() int                    { return len(s.amounts) }
func (s leastSum) Sum() ([]int64, int64, bool) { return s.amounts, s.least, true }

func (s leastSum) Enough(set []int) bool {
	var total int64
	for _, u := range set {
		total += s.amounts[u]
	}
	return total >= s.least
}

// withRules adds one or two rules to a sample: a sum, another family, or either.
func (s sample) withRules(random *rand.Rand) sample {
	n := s.Space.Len()
	draw := func() (framework.Rule, func([]int) bool) {
		if other := randomSample(random, n); other.Oracle != nil && random.IntN(2) == 0 {
			return framework.Spanning(other.Oracle), other.spans
		}
		sum := leastSum{least: 1 + random.Int64N(9)}
		for _, amount := range draws(random, n, 6) {
			sum.amounts = append(sum.amounts, min(int64(amount), sum.least))
		}
		if random.IntN(3) == 0 {
			return framework.RuleFunc(n, sum.Enough), sum.Enough
		}
		return sum, sum.Enough
	}
	spans := s.spans
	a, meetsA := draw()
	b, meetsB := draw()
	switch random.IntN(4) {
	case 0:
		s.Rule, s.spans = framework.All(a, b), func(units []int) bool { return spans(units) && meetsA(units) && meetsB(units) }
	case 1:
		s.Rule, s.spans = framework.Any(a, b), func(units []int) bool { return spans(units) && (meetsA(units) || meetsB(units)) }
	default:
		s.Rule, s.spans = a, func(units []int) bool { return spans(units) && meetsA(units) }
	}
	return s
}

func (s sample) withGraph(random *rand.Rand) sample {
	n := s.Space.Len()
	s.Adjacency = [][2]int{}
	for range n + random.IntN(2*n) {
		s.Adjacency = append(s.Adjacency, [2]int(draws(random, 2, n)))
	}
	return s
}

// withStudy sometimes adds strata and a target.
func (s sample) withStudy(random *rand.Rand) sample {
	n := s.Space.Len()
	if random.IntN(5) == 0 {
		s.Strata = draws(random, n, 2)
	}
	if random.IntN(3) == 0 {
		s.Required = make([]bool, n)
		for _, u := range draws(random, 1+n/2, n) {
			s.Required[u] = true
		}
	}
	return s
}

func (s sample) connected(units []int) bool {
	reached := units[:1:1]
	for i := 0; i < len(reached); i++ {
		for _, edge := range s.Adjacency {
			for side, v := range edge {
				if edge[1-side] == reached[i] && slices.Contains(units, v) && !slices.Contains(reached, v) {
					reached = append(reached, v)
				}
			}
		}
	}
	return s.Adjacency == nil || len(reached) == len(units)
}

// agreesWithBruteForce reports whether the sample is feasible. On so few units the
// best method must prove the optimum, and only under a cap may it leave
// infeasibility unproven.
func (s sample) agreesWithBruteForce(t *testing.T) bool {
	t.Helper()
	optimum := s.optimum(s.Required)
	for _, method := range []Method{Fast, Best} {
		result, err := Solve(t.Context(), s.Problem, Options{Method: method, JoinTies: s.Space.Len()%2 == 0})
		if math.IsInf(optimum, 1) {
			if !errors.Is(err, framework.ErrInfeasible) && (!s.limited() || !errors.Is(err, ErrNotFound)) {
				t.Fatalf("no partition exists, but the error is %v", err)
			}
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		s.check(t, result)
		if result.LowerBound > optimum || result.Cost < optimum || method == Best && !result.Optimal {
			t.Fatalf("the optimum is %v, but the result is %+v", optimum, result)
		}
		if !s.limited() && s.Adjacency == nil && (result.Guarantee == 0 || result.Cost > 4*result.LowerBound) {
			t.Fatalf("no factor of 4 in %+v", result)
		}
	}
	return !math.IsInf(optimum, 1)
}

func TestRulesGraphsAndCapsAgainstBruteForce(t *testing.T) {
	const samples = 400
	for _, kind := range []string{"rules", "graph", "cap", "rules graph", "rules cap", "graph cap", "rules graph cap"} {
		t.Run(kind, func(t *testing.T) {
			feasible := 0
			eachSample(t, samples, 10, func(s sample, random *rand.Rand) {
				if strings.Contains(kind, "rules") {
					s = s.withRules(random)
				}
				if strings.Contains(kind, "graph") {
					s = s.withGraph(random)
				}
				if strings.Contains(kind, "cap") {
					s.MaxSize = 2 + random.IntN(5)
				}
				if s.withStudy(random).agreesWithBruteForce(t) {
					feasible++
				}
			})
			if feasible < samples/8 {
				t.Errorf("only %d samples are feasible", feasible)
			}
		})
	}
}

func TestSpreadCentresKeepTheFactorOfFour(t *testing.T) {
	eachSample(t, 500, 60, func(s sample, random *rand.Rand) {
		s = s.withRules(random).withStudy(random)
		in := must(newInstance(s.Problem, 1))
		if in.Rank == 0 || in.checkFeasible() != nil {
			return
		}
		var bound core.Bound
		result := must(in.describe(must(spreadCentres(t.Context(), in.Instance, &bound))))
		result.LowerBound, result.Certificate, result.Guarantee = bound.Value, in.certificate(bound), ruleFactor
		result.Optimal = result.Cost == bound.Value
		s.check(t, result)
	})
}

func TestCalipersWithRulesAndGraphs(t *testing.T) {
	placed := 0
	eachSample(t, 600, 40, func(s sample, random *rand.Rand) {
		if random.IntN(2) == 0 {
			s = s.withRules(random)
		}
		if random.IntN(3) == 0 {
			s = s.withGraph(random)
		}
		if random.IntN(3) == 0 {
			s.MaxSize = 4 + random.IntN(4)
		}
		ages := CovariateCaliper{Width: float64(random.IntN(5))}
		for _, age := range draws(random, s.Space.Len(), 8) {
			ages.Values = append(ages.Values, float64(age))
		}
		if random.IntN(3) > 0 {
			s.CovariateCalipers = []CovariateCaliper{ages}
		}
		if s.CovariateCalipers == nil || random.IntN(2) == 0 {
			s.Caliper = 0.01 + 1.01*s.diameter(draws(random, 2, s.Space.Len()))
		}
		s = s.withStudy(random)
		result, err := Solve(t.Context(), s.Problem, Options{Method: Fast})
		if errors.Is(err, framework.ErrInfeasible) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		s.check(t, result)
		placed += len(result.Diameters)
		for u, block := range result.Block {
			for v, other := range result.Block[:u] {
				if block == other && block != Unassigned && s.CovariateCalipers != nil && math.Abs(ages.Values[u]-ages.Values[v]) > ages.Width {
					t.Fatalf("units %d and %d share a block", u, v)
				}
			}
		}
	})
	if placed < 600 {
		t.Errorf("only %d blocks in all", placed)
	}
}
