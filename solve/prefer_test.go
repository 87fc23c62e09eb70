package solve

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// trial draws a study whose later arms lie further along the first covariate.
func trial(n, arms int) (Problem, Balance) {
	random, b := rand.New(rand.NewPCG(7, uint64(arms))), Balance{Covariates: make([][]float64, 3)}
	for range n {
		arm := min(random.IntN(arms), random.IntN(arms))
		b.Arms = append(b.Arms, arm)
		for j, shift := range []float64{0.5 * float64(arm), 0, 0} {
			b.Covariates[j] = append(b.Covariates[j], shift+random.NormFloat64())
		}
	}
	return Problem{Space: must(metric.FromColumns(b.Covariates, metric.Options{})), Oracle: must(treatment.FromLabels(b.Arms, 1))}, b
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func standardised(column []float64) []float64 {
	n := float64(len(column))
	mean, out := dot(column, slices.Repeat([]float64{1 / n}, len(column))), slices.Clone(column)
	for i := range out {
		out[i] -= mean
	}
	spread := math.Sqrt(dot(out, out) / (n - 1))
	for i := range out {
		out[i] /= spread
	}
	return out
}

// expectedError follows the definition in the comment of [Balance].
func expectedError(b Balance, required []bool, block []int) float64 {
	targeted, sizes, total := map[int]float64{}, map[[2]int]float64{}, 0.0
	for u, at := range block {
		if sizes[[2]int{at, b.Arms[u]}]++; at != Unassigned && (required == nil || required[u]) {
			targeted[at]++
			total++
		}
	}
	var linear, products [][]float64
	for _, column := range b.Covariates {
		linear = append(linear, standardised(column))
		for _, other := range linear {
			product := slices.Clone(other)
			for u := range product {
				product[u] *= linear[len(linear)-1][u]
			}
			products = append(products, standardised(product))
		}
	}
	sum, pairs := 0.0, 0.0
	for one := range slices.Max(b.Arms) + 1 {
		for other := range one {
			weights := make([]float64, len(block))
			for u, at := range block {
				weights[u] = map[int]float64{one: 1, other: -1}[b.Arms[u]] * targeted[at] / total / sizes[[2]int{at, b.Arms[u]}]
			}
			for _, x := range linear {
				sum += math.Pow(dot(weights, x), 2) / float64(len(linear))
			}
			for _, x := range products {
				sum += math.Pow(dot(weights, x), 2) / float64(2*len(products))
			}
			sum, pairs = sum+dot(weights, weights), pairs+1
		}
	}
	return math.Sqrt(sum / pairs)
}

func sumOfSquares(columns [][]float64, block []int) (percentage float64) {
	for _, column := range columns {
		x, sums, sizes := standardised(column), map[int]float64{}, map[int]float64{}
		for u, at := range block {
			sums[at] += x[u]
			sizes[at]++
		}
		for u, at := range block {
			deviation := x[u] - sums[at]/sizes[at]
			percentage += 100 * deviation * deviation / dot(x, x) / float64(len(columns))
		}
	}
	return percentage
}

func TestAPreferenceLowersItsLossAtTheSameCost(t *testing.T) {
	for _, name := range []string{"balance", "balance target", "balance three arms", "balance strata", "balance cap target", "balance caliper", "variance"} {
		t.Run(name, func(t *testing.T) {
			has := func(word string) bool { return strings.Contains(name, word) }
			problem, balance := trial(400, 2)
			if has("three") {
				problem, balance = trial(400, 3)
			}
			for u, arm := range balance.Arms {
				if has("target") {
					problem.Required = append(problem.Required, arm == 1)
				}
				if has("strata") {
					problem.Strata = append(problem.Strata, u%2)
				}
			}
			if has("cap") {
				problem.MaxSize = 3
			}
			if has("caliper") {
				problem.Caliper = 1
			}
			options := Options{Effort: 0.2, Prefer: balance}
			lossOf := func(r *Result) float64 { return expectedError(balance, problem.Required, r.Block) }
			if has("variance") {
				options.Prefer, lossOf = Variance{}, func(r *Result) float64 { return sumOfSquares(balance.Covariates, r.Block) }
			}
			tight, result := must(Solve(t.Context(), problem, Options{Effort: options.Effort})), must(Solve(t.Context(), problem, options))
			must(Verify(t.Context(), problem, result.Block))
			if want := lossOf(result); math.Abs(result.Loss-want) > 1e-9*want {
				t.Errorf("loss %v, want %v", result.Loss, want)
			}
			if result.Cost > tight.Cost || result.Loss > 0.97*lossOf(tight) {
				t.Errorf("cost %v and loss %v, against %v and %v with no preference", result.Cost, result.Loss, tight.Cost, lossOf(tight))
			}
			options.Threads = 5
			if diff := cmp.Diff(result, must(Solve(t.Context(), problem, options))); diff != "" {
				t.Errorf("the threads matter:\n%s", diff)
			}
		})
	}
}

func TestBestIsNeverWorseThanFast(t *testing.T) {
	eachSample(t, 60, 300, func(s sample, random *rand.Rand) {
		if random.IntN(2) == 0 {
			s = s.withRules(random)
		}
		s = s.withStudy(random)
		options := Options{Method: Fast, Effort: 0.05, JoinTies: random.IntN(2) == 0}
		fast, err := Solve(t.Context(), s.Problem, options)
		if err != nil {
			return
		}
		options.Method = Best
		if best := must(Solve(t.Context(), s.Problem, options)); best.Cost > fast.Cost || best.Cost == fast.Cost && best.MeanDiameter > fast.MeanDiameter {
			t.Fatalf("best has cost %v and mean %v, fast %v and %v", best.Cost, best.MeanDiameter, fast.Cost, fast.MeanDiameter)
		}
	})
}

func TestProfileCountsEveryCallAndChangesNothing(t *testing.T) {
	problem, _ := trial(300, 2)
	var calls atomic.Int64
	inner := problem.Oracle
	problem.Oracle = framework.Func(inner.Len(), func(set []int) bool { calls.Add(1); return inner.Independent(set) })
	for _, rule := range []framework.Rule{nil, framework.RuleFunc(inner.Len(), func(set []int) bool { calls.Add(1); return len(set) > 2 })} {
		problem.Rule = rule
		want := must(Solve(t.Context(), problem, Options{Method: Fast}))
		calls.Store(0)
		got := must(Solve(t.Context(), problem, Options{Method: Fast, Profile: true}))
		var total framework.Questions
		for _, stage := range got.Stages {
			total = total.Plus(stage.Questions)
		}
		if total.Tests != calls.Load() || total.Bases == 0 {
			t.Errorf("counted %+v, but there were %d calls", total, calls.Load())
		}
		for _, move := range got.Moves {
			if move.Kept == 0 || move.Kept > move.Tried {
				t.Errorf("counted %+v", move)
			}
		}
		if len(got.Moves) == 0 {
			t.Error("no moves were counted")
		}
		got.Stages, got.Moves = nil, nil
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the profile changes the result:\n%s", diff)
		}
	}
}

func TestBalanceDoesNotDependOnTheCovariatesMagnitude(t *testing.T) {
	for _, factor := range []float64{1e-200, 1e200} {
		problem, balance := trial(60, 2)
		scaled := Balance{Arms: balance.Arms}
		for _, column := range balance.Covariates {
			column = slices.Clone(column)
			for u := range column {
				column[u] *= factor
			}
			scaled.Covariates = append(scaled.Covariates, column)
		}
		result := must(Solve(t.Context(), problem, Options{Prefer: scaled}))
		if want := expectedError(balance, nil, result.Block); !(math.Abs(result.Loss-want) < 1e-9) {
			t.Errorf("times %v: loss %v, want %v", factor, result.Loss, want)
		}
	}
}

func TestVarianceLeavesTiesJoined(t *testing.T) {
	problem, balance := trial(200, 2)
	sites := make([]float64, len(balance.Arms))
	for u, arm := range balance.Arms {
		sites[u], problem.Required = float64(u%3), append(problem.Required, arm == 1)
	}
	problem.Space = must(metric.FromColumns([][]float64{sites}, metric.Options{}))
	result := must(Solve(t.Context(), problem, Options{Prefer: Variance{}, JoinTies: true}))
	if len(result.Diameters) != 3 || slices.Contains(result.Block, Unassigned) {
		t.Errorf("%d blocks for three sites: %v", len(result.Diameters), result.Block)
	}
}

func TestBadPreferences(t *testing.T) {
	problem, balance := trial(20, 2)
	for want, c := range map[string]struct {
		Problem
		Preference
	}{
		"every arm in every block": {Problem{Space: problem.Space}, balance},
		"for each of the 20 units": {problem, Balance{Arms: []int{0, 1}}},
		"at least one covariate":   {problem, Balance{Arms: balance.Arms}},
		"needs coordinates":        {Problem{Space: metric.FromFunc(20, problem.Space.Distance), MinSize: 2}, Variance{}},
	} {
		if _, err := Solve(t.Context(), c.Problem, Options{Prefer: c.Preference}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}
