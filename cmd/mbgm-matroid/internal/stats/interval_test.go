package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// blocksOf returns a design whose blocks hold the given numbers of controls and treated.
func blocksOf(counts ...[2]int) stats.Design {
	d := stats.Design{Arms: 2}
	for block, count := range counts {
		for arm, units := range count {
			d.Block, d.Arm = append(d.Block, slices.Repeat([]int{block}, units)...), append(d.Arm, slices.Repeat([]int{arm}, units)...)
		}
	}
	return d
}

// twoByTwo returns one block in which so many of so many treated, and controls, have an event.
func twoByTwo(events, treated, controlEvents, controls int) (stats.Design, []float64) {
	outcome := make([]float64, controls+treated)
	copy(outcome, slices.Repeat([]float64{1}, controlEvents))
	copy(outcome[controls:], slices.Repeat([]float64{1}, events))
	return blocksOf([2]int{controls, treated}), outcome
}

// R's t.test(c(3, 5, 4, 9, 7), c(1, 2, 4, 4, 3), paired = TRUE) gives these figures.
func TestPairsGetThePairedTTest(t *testing.T) {
	d := blocksOf(slices.Repeat([][2]int{{1, 1}}, 5)...)
	e := must(d.Blocked([]float64{1, 3, 2, 5, 4, 4, 4, 9, 3, 7}, stats.Options{}))(t).Effects[0]
	agree(t, "interval and p", []float64{0.4116116119, 5.1883883881, 0.0312298139271}, []float64{e.Low, e.High, e.P})
}

func TestIntervalsHoldUnderUnevenWeights(t *testing.T) {
	const runs = 1000
	// Four treated units carry half the weight of their arm.
	d := blocksOf(append(slices.Repeat([][2]int{{1, 2}}, 40), [2]int{45, 1}, [2]int{35, 1}, [2]int{25, 1}, [2]int{15, 1})...)
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func(int) float64{
		"normal":      func(int) float64 { return random.NormFloat64() },
		"rare events": func(int) float64 { return math.Floor(random.Float64() + 0.05) },
	} {
		for _, o := range allOptions[:3] {
			misled := 0
			for range runs {
				e := must(d.Matched(derive(len(d.Arm), draw), nil, o))(t).Effects[0]
				if e.Low > 0 || e.High < 0 {
					misled++
				}
				if e.Lack != "" || (e.Low > 0 || e.High < 0) != (e.P < 0.05) {
					t.Fatalf("%s, %+v: the interval is missing or at odds with p: %+v", name, o, e)
				}
			}
			if (misled > runs*7/100) != o.LargeSample {
				t.Errorf("%s, %+v: the interval misled in %d of %d runs", name, o, misled, runs)
			}
		}
	}
}

// No event among 10 treated is no evidence against the 5% of 200 controls, however the
// outcome is coded or the error is measured.
func TestFewUnitsWithNoEventProveNothing(t *testing.T) {
	d := blocksOf(slices.Repeat([][2]int{{20, 1}}, 10)...)
	for _, coding := range [][2]float64{{0, 1}, {1, 0}, {1, 2}, {0, 100}} {
		outcome := derive(210, func(i int) float64 { return coding[1-min(1, i%21)] })
		covariate := [][]float64{derive(210, func(i int) float64 { return float64(i % 5) })}
		for _, e := range []*stats.Estimate{
			must(d.Matched(outcome, nil, stats.Options{}))(t), must(d.Matched(outcome, covariate, stats.Options{}))(t),
			must(d.Matched(outcome, nil, stats.Options{Cluster: true}))(t), must(d.Blocked(outcome, stats.Options{}))(t),
		} {
			if effect := e.Effects[0]; !(effect.Low < 0 && effect.High > 0 && effect.P > 0.3) {
				t.Errorf("coded %v, %s: %+v", coding, e.Variance, effect)
			}
		}
	}
	counts := derive(210, func(i int) float64 { return float64((1 - min(1, i%21)) * (1 + i%2)) })
	agree(t, "lack for counts", stats.NoSpread, must(d.Matched(counts, nil, stats.Options{}))(t).Effects[0].Lack)
}

func TestWhereThereIsNoInterval(t *testing.T) {
	pairs := blocksOf([2]int{1, 1}, [2]int{1, 1}, [2]int{1, 1})
	for name, c := range map[string]struct {
		stats.Design
		outcome []float64
		cluster bool
		want    stats.Lack
	}{
		"one treated":       {blocksOf([2]int{4, 1}), []float64{0, 1, 0.5, 0.2, 10}, false, stats.TooFew},
		"one treated event": {blocksOf([2]int{4, 1}), []float64{0, 0, 0, 0, 1}, false, stats.TooFew},
		"one block":         {blocksOf([2]int{3, 3}), []float64{0, 1, 5, 2, 7, 9}, true, stats.TooFew},
		"constant":          {pairs, []float64{0.3, 0.3, 0.3, 0.3, 0.3, 0.3}, false, stats.NoSpread},
		"equal differences": {pairs, []float64{0.1, 0.4, 1.1, 1.4, 5.2, 5.5}, true, stats.NoSpread},
	} {
		e := must(c.Matched(c.outcome, nil, stats.Options{Cluster: c.cluster}))(t)
		if effect := e.Effects[0]; effect.Lack != c.want || !math.IsNaN(effect.StdError) || !math.IsNaN(effect.P) {
			t.Errorf("%s: %+v", name, effect)
		}
	}

	// An arm of one unit takes only its own effects' intervals.
	d := stats.Design{Block: make([]int, 7), Arm: []int{0, 0, 0, 1, 1, 1, 2}, Arms: 3}
	var lacks []stats.Lack
	for _, effect := range must(d.Matched([]float64{1, 2, 4, 3, 5, 9, 7}, nil, stats.Options{}))(t).Effects {
		lacks = append(lacks, effect.Lack)
	}
	agree(t, "lacks", []stats.Lack{"", stats.TooFew, stats.TooFew}, lacks)
}

// With no events, Wilson's interval for n units reaches z²/(n + z²).
func TestScoreIntervalWithNoEvents(t *testing.T) {
	d, outcome := twoByTwo(0, 10, 0, 20)
	e := must(d.Matched(outcome, nil, stats.Options{}))(t).Effects[0]
	const z2 = 3.841458820694124
	agree(t, "interval and p", []float64{-z2 / (20 + z2), z2 / (10 + z2), 1}, []float64{e.Low, e.High, e.P})
	agree(t, "risk ratio", &stats.Ratio{Value: math.NaN(), High: math.Inf(1)}, e.RiskRatio)
}

// In a large table, the limits are those of the usual standard errors of the logarithms.
func TestRatiosOfALargeTable(t *testing.T) {
	d, outcome := twoByTwo(3000, 10_000, 4000, 20_000)
	e := must(d.Matched(outcome, nil, stats.Options{}))(t).Effects[0]
	for _, c := range []struct {
		got             *stats.Ratio
		ratio, variance float64
	}{
		{e.RiskRatio, 1.5, 1.0/3000 - 1.0/10_000 + 1.0/4000 - 1.0/20_000},
		{e.OddsRatio, 12.0 / 7, 1.0/3000 + 1.0/7000 + 1.0/4000 + 1.0/16_000},
	} {
		factor := math.Exp(1.96 * math.Sqrt(c.variance))
		if math.Abs(c.got.Value-c.ratio) > 1e-9 || math.Abs(c.got.Low-c.ratio/factor) > 1e-3 || math.Abs(c.got.High-c.ratio*factor) > 1e-3 {
			t.Errorf("the ratio is %+v, want %v within a factor of %v", c.got, c.ratio, factor)
		}
	}
}

func TestRatiosOfEverySmallTable(t *testing.T) {
	for events := range 8 {
		for controlEvents := range 13 {
			d, outcome := twoByTwo(events, 7, controlEvents, 12)
			e := must(d.Matched(outcome, nil, stats.Options{}))(t).Effects[0]
			for _, r := range []*stats.Ratio{e.RiskRatio, e.OddsRatio} {
				if !(0 <= r.Low && r.Low < r.High) || r.Value < r.Low || r.Value > r.High {
					t.Errorf("%d of 7 against %d of 12: the ratio is %+v", events, controlEvents, r)
				}
			}
			if (e.RiskRatio.Low > 1) != (e.Low > 0) || (e.RiskRatio.High < 1) != (e.High < 0) || e.Low < -1 || e.High > 1 {
				t.Errorf("%d of 7 against %d of 12: %+v is at odds with %+v", events, controlEvents, e.RiskRatio, e)
			}
		}
	}
}
