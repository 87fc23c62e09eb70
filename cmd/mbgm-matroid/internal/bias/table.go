package main

import (
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// trials are the estimates from one tool's blocks, one a study. The truth is 0.
type trials struct {
	estimates []float64
	// noiseless are the estimates on the signal alone. Their mean is the same bias,
	// measured more precisely.
	noiseless []float64
	covered   float64 // the share of 95% intervals that hold the truth
	controls  float64 // the mean effective number of controls
}

func estimate(studies []study, blocks [][]int, target []bool, adjust bool) (trials, error) {
	var t trials
	for at, s := range studies {
		var covariates [][]float64
		if adjust {
			covariates = s.covariates
		}
		design := stats.Design{Block: blocks[at], Arm: s.arm, Arms: 2, Target: target}
		e, err := design.Matched(s.signal, covariates)
		if err != nil {
			return t, err
		}
		t.noiseless = append(t.noiseless, e.Effects[0].Value)
		if e, err = design.Matched(s.outcome, covariates); err != nil {
			return t, err
		}
		t.estimates = append(t.estimates, e.Effects[0].Value)
		t.controls += e.Samples[0].Effective / float64(len(studies))
		if low, high := e.Effects[0].Interval(); low <= 0 && 0 <= high {
			t.covered += 1 / float64(len(studies))
		}
	}
	return t, nil
}

func (t trials) rmse() float64 {
	return floats.Norm(t.estimates, 2) / math.Sqrt(float64(len(t.estimates)))
}

// against returns t's RMSE less another's on the same studies, with the standard
// error of that difference by the delta method.
func (t trials) against(other trials) (difference, stdError float64) {
	ours, theirs := t.rmse(), other.rmse()
	terms := make([]float64, len(t.estimates))
	for at, x := range t.estimates {
		y := other.estimates[at]
		terms[at] = x*x/(2*ours) - y*y/(2*theirs)
	}
	return ours - theirs, standardError(terms)
}

func standardError(values []float64) float64 {
	return stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
}

func writeTable(out io.Writer, studies []study, all []matching) error {
	fmt.Fprintf(out, "%d studies of %d units. After ± stands a standard error over the studies.\n\n", len(studies), len(studies[0].arm))
	fmt.Fprintf(out, "| Effect on | Adjusted | Blocks | Bias | Bias without noise | RMSE | RMSE less that of %s | Coverage | Effective controls |\n", all[0].name)
	fmt.Fprintln(out, "|---|---|---|--:|--:|--:|--:|--:|--:|")
	for _, population := range []string{"all", "treated"} {
		for _, adjusted := range []string{"no", "yes"} {
			var first trials
			for at, m := range all {
				blocks, target := m.all, []bool(nil)
				if population == "treated" {
					blocks, target = m.treated, []bool{false, true}
				}
				t, err := estimate(studies, blocks, target, adjusted == "yes")
				if err != nil {
					return fmt.Errorf("%s: %w", m.name, err)
				}
				comparison := ""
				if at == 0 {
					first = t
				} else {
					difference, stdError := t.against(first)
					comparison = fmt.Sprintf("%+.3f ± %.3f", difference, stdError)
				}
				fmt.Fprintf(out, "| %s | %s | %s | %+.3f ± %.3f | %+.3f ± %.3f | %.3f | %s | %.1f%% | %.0f |\n", population, adjusted, m.name,
					stat.Mean(t.estimates, nil), standardError(t.estimates), stat.Mean(t.noiseless, nil), standardError(t.noiseless),
					t.rmse(), comparison, 100*t.covered, t.controls)
			}
		}
	}
	return nil
}
