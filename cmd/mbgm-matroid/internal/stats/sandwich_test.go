package stats_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

var allOptions = []stats.Options{{}, {Cluster: true}, {LargeSample: true}, {LargeSample: true, Cluster: true}}

func TestAgreesWithSandwich(t *testing.T) {
	// By kind of variance: the last effect's standard error, and any degrees of freedom.
	var peers map[string]struct {
		Plain, Adjusted map[stats.Variance][]float64
		Ratios          []float64
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/sandwich.json"))(t), &peers); err != nil {
		t.Fatal(err)
	}
	for name, shape := range studies {
		s, want := generate(shape), peers[name]
		check := func(want map[stats.Variance][]float64, covariates [][]float64) {
			for _, o := range allOptions {
				e := must(s.Matched(s.outcome, covariates, o))(t)
				last := e.Effects[len(e.Effects)-1]
				got := []float64{last.StdError}
				if !o.LargeSample {
					got = append(got, last.Freedom)
				}
				agree(t, name+", "+string(e.Variance), want[e.Variance], got)
			}
		}
		check(want.Plain, nil)
		check(want.Adjusted, s.covariates)
		effects := must(s.Matched(s.events(), nil, stats.Options{}))(t).Effects
		last := effects[len(effects)-1]
		agree(t, name+", ratios", want.Ratios, []float64{last.RiskRatio.Value, last.OddsRatio.Value})
	}
}

// The last covariate belongs to one unit alone, whose leverage is therefore 1.
func TestJackknifeIsTheChangeOnRefitting(t *testing.T) {
	s := generate(shape{arms: 2, blocks: 6, least: 3})
	alone := derive(len(s.Arm), func(i int) float64 { return float64(1 - min(1, i)) })
	covariates := append(slices.Clone(s.covariates), alone)
	e := must(s.Matched(s.outcome, covariates, stats.Options{Cluster: true}))(t).Effects[0]
	squares := 0.0
	for block := range 6 {
		without := s.Design
		without.Block = slices.Clone(s.Block)
		for i, b := range s.Block {
			if b == block {
				without.Block[i] = -1
			}
		}
		squares += math.Pow(must(without.Matched(s.outcome, covariates, stats.Options{}))(t).Effects[0].Value-e.Value, 2)
	}
	agree(t, "standard error", math.Sqrt(squares), e.StdError)
	if e := must(s.Matched(s.outcome, covariates, stats.Options{}))(t).Effects[0]; e.Lack != "" {
		t.Errorf("a category of one unit took the interval away: %+v", e)
	}
}

// Two equal arms of m units have 2(m-1) degrees of freedom, and m pairs have m-1.
func TestFreedomOfEqualArms(t *testing.T) {
	for _, m := range []int{5, 4000, 20_000} {
		d := stats.Design{Arms: 2}
		for i := range 2 * m {
			d.Block, d.Arm = append(d.Block, i/2), append(d.Arm, i%2)
		}
		outcome := derive(2*m, func(i int) float64 { return float64(i * i % 11) })
		for want, e := range map[int][]*stats.Estimate{
			2 * (m - 1): {must(d.Matched(outcome, nil, stats.Options{}))(t)},
			m - 1:       {must(d.Matched(outcome, nil, stats.Options{Cluster: true}))(t), must(d.Blocked(outcome, stats.Options{}))(t)},
		} {
			for _, e := range e {
				if got := e.Effects[0].Freedom; math.Abs(got/float64(want)-1) > 1e-4 {
					t.Errorf("%d pairs, %s: %v degrees of freedom, want %d", m, e.Variance, got, want)
				}
			}
		}
	}
}
