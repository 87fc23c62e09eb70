package stats_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

func TestBlocksThatLackAnArm(t *testing.T) {
	d := stats.Design{Block: []int{0, 0, 0, 2, 3, 3}, Arm: []int{0, 1, 0, 0, 0, -1}, Arms: 2}
	_, err := d.Weights()
	agree(t, "error", &stats.MissingArmError{Block: 2, Arm: 1, Blocks: 2}, err)

	d.Target = []bool{false, true}
	agree(t, "weights for the treated", []float64{0.5, 1, 0.5, 0, 0, 0}, must(d.Weights())(t))

	d.Block[1] = -1
	if _, err := d.Weights(); !errors.Is(err, stats.ErrNoUnits) {
		t.Errorf("with no treated unit in a block, the error is %v", err)
	}
}

func TestBalanceOfColumnsThatDoNotVary(t *testing.T) {
	d := stats.Design{Block: []int{0, 0, 0, -1}, Arm: []int{0, 1, 0, -1}, Arms: 2}
	b := must(d.Balance([][]float64{{0.1, 0.1, 0.1, math.NaN()}, {3, 4, 3, math.NaN()}}))(t)
	agree(t, "samples", []stats.Sample{{Units: 2, Weighted: 2, Effective: 2}, {Units: 1, Weighted: 1, Effective: 1}}, b.Samples)
	for c, want := range []float64{0, 2} {
		before, after := b.Covariates[c].Largest()
		agree(t, "largest differences", []float64{want, want}, []float64{before, after})
	}
}

func TestRedundantCovariatesChangeNothing(t *testing.T) {
	s := generate(shape{arms: 3, blocks: 400, least: 1, unassigned: 5})
	want := must(s.Matched(s.outcome, s.covariates, stats.Options{}))(t)
	var constant, sum, arm []float64
	for i := range s.Arm {
		constant = append(constant, 0.1)
		sum = append(sum, s.covariates[0][i]/3+s.covariates[1][i])
		arm = append(arm, float64(s.Arm[i]))
		if s.Block[i] < 0 {
			s.outcome[i], sum[i] = math.NaN(), math.NaN()
		}
	}
	want.Redundant = []int{0, 4, 5}
	columns := slices.Concat([][]float64{constant}, s.covariates, [][]float64{sum, arm})
	agree(t, "estimate", want, must(s.Matched(s.outcome, columns, stats.Options{}))(t))
}

func TestTooFewUnitsForAStandardError(t *testing.T) {
	d := stats.Design{Block: []int{0, 0}, Arm: []int{0, 1}, Arms: 2}
	outcome := []float64{1, 4}
	for _, e := range []*stats.Estimate{must(d.Matched(outcome, nil, stats.Options{}))(t), must(d.Blocked(outcome, stats.Options{}))(t)} {
		agree(t, "variance", stats.NoVariance, e.Variance)
		nan := math.NaN()
		agree(t, "effects", []stats.Effect{{Arm: 1, Value: 3, StdError: nan, Freedom: nan, Low: nan, High: nan, P: nan, Lack: stats.TooFew}}, e.Effects)
	}
}

// Over every way to assign small blocks, the estimate averages to the true effect.
// Its estimated variance averages to its true variance if the effect is the same
// for all units, and to more if not.
func TestBlockedOverAllAssignments(t *testing.T) {
	for variance, blocks := range map[stats.Variance][]split{
		stats.Balanced: {{4, 2, 2}, {5, 2, 3}},
		stats.Within:   {{6, 2, 2}, {4, 2, 2}},
		stats.Between:  {{2, 1, 1}, {3, 1, 2}, {2, 1, 1}, {4, 2, 2}},
	} {
		for _, slope := range []float64{0, 0.7} {
			var runs, mean, squares, estimated, truth float64
			assignments(blocks, stats.Design{Arms: 2}, func(d stats.Design) {
				outcome := make([]float64, len(d.Arm))
				truth = 2 + slope*float64(len(d.Arm)-1)/2
				for i, arm := range d.Arm {
					outcome[i] = float64(i*i%7) + float64(arm)*(2+slope*float64(i))
				}
				e := must(d.Blocked(outcome, stats.Options{LargeSample: true}))(t)
				agree(t, "variance", variance, e.Variance)
				effect := e.Effects[0]
				runs++
				mean += effect.Value
				squares += (effect.Value - truth) * (effect.Value - truth)
				estimated += effect.StdError * effect.StdError
			})
			agree(t, "mean estimate", truth, mean/runs)
			if slope == 0 {
				agree(t, "mean variance", squares/runs, estimated/runs)
			} else if estimated <= squares {
				t.Errorf("%s: the variance is %v, but is estimated as %v", variance, squares/runs, estimated/runs)
			}
		}
	}
}

// A split is a block of some size, of which from fewest to most units are treated.
type split struct{ size, fewest, most int }

// assignments visits every way to extend d by the blocks.
func assignments(blocks []split, d stats.Design, visit func(stats.Design)) {
	if len(blocks) == 0 {
		visit(d)
		return
	}
	for mask := range 1 << blocks[0].size {
		next, treated := d, 0
		for i := range blocks[0].size {
			next.Block, next.Arm = append(next.Block, len(blocks)), append(next.Arm, mask>>i&1)
			treated += mask >> i & 1
		}
		if blocks[0].fewest <= treated && treated <= blocks[0].most {
			assignments(blocks[1:], next, visit)
		}
	}
}

func BenchmarkTenMillion(b *testing.B) {
	s := generate(shape{arms: 2, blocks: 2_500_000, least: 1})
	for name, run := range map[string]func() (any, error){
		"balance": func() (any, error) { return s.Balance(s.covariates) },
		"matched": func() (any, error) { return s.Matched(s.outcome, s.covariates, stats.Options{}) },
		"cluster": func() (any, error) { return s.Matched(s.outcome, s.covariates, stats.Options{Cluster: true}) },
		"hc1":     func() (any, error) { return s.Matched(s.outcome, s.covariates, stats.Options{LargeSample: true}) },
		"level":   func() (any, error) { return stats.AssignLevel(s.Block, []int{1, 1}, 1) },
		"blocked": func() (any, error) { return s.Blocked(s.outcome, stats.Options{}) },
		"assign":  func() (any, error) { return stats.Assign(s.Block, []int{1, 1}, 1) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(run())(b)
			}
		})
	}
}

func TestSpreadWithin(t *testing.T) {
	block := []int{0, 1, 0, 1, -1}
	agree(t, "spread", math.Sqrt(2/(20.0/3)), stats.SpreadWithin(block, []float64{0, 4, 2, 6, 99}))
	agree(t, "spread of a constant", 0.0, stats.SpreadWithin(block, []float64{3, 3, 3, 3, 99}))
	agree(t, "spread in single units", math.NaN(), stats.SpreadWithin([]int{0, 1}, []float64{1, 2}))
}
