package bench

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func (s *biasStudy) printTables(ctx context.Context, all []matching) error {
	fmt.Fprintf(s.out, "%d studies of %s units. After ± stands a standard error over the studies.\n", s.runs, thousands(s.units))
	for _, signal := range signals {
		fmt.Fprintf(s.out, "\nThe %s outcome: %s.\n\n", signal.name, signal.formula)
		s.printHeader(3, "Effect on", "Adjusted", "Blocks", "Bias", "RMSE", "RMSE less that of "+all[0].name, "Coverage", "Effective controls")
		for population := range populations {
			for _, adjusted := range []bool{false, true} {
				if err := s.printRows(ctx, all, signal.name, population, adjusted); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// printRows prints one setting, with a row for each matching.
func (s *biasStudy) printRows(ctx context.Context, all []matching, outcome string, population int, adjusted bool) error {
	flags := populations[population].flags
	if adjusted {
		flags = slices.Concat(flags, []string{"--covariates", "x1,x2"})
	}
	var first []float64
	for _, m := range all {
		on := func(column string) ([]finding, error) {
			return eachRun(ctx, s.runs, func(ctx context.Context, run int) (finding, error) {
				return s.estimate(ctx, m.blocks[population][run], append([]string{"--outcome", column}, flags...)...)
			})
		}
		noisy, err := on(outcome)
		if err != nil {
			return err
		}
		// Noise adds nothing to the bias, which is measured far more precisely without it.
		noiseless, err := on(outcome + meanSuffix)
		if err != nil {
			return err
		}
		errs, biases, controls := make([]float64, s.runs), make([]float64, s.runs), 0.0
		for run, f := range noisy {
			errs[run], biases[run] = f.Estimate, noiseless[run].Estimate
			controls += f.effective[0] / float64(s.runs)
		}
		comparison := ""
		if first == nil {
			first = errs
		} else {
			difference, stdError := rmseDifference(errs, first)
			comparison = fmt.Sprintf("%+.3f ± %.3f", difference, stdError)
		}
		s.printRow(populations[population].name, yesNo(adjusted), m.name, fmt.Sprintf("%+.4f ± %.4f", stat.Mean(biases, nil), standardError(biases)),
			figure("%.3f", rmse(errs)), comparison, coverage(noisy), figure("%.0f", controls))
	}
	return nil
}

func rmse(errs []float64) float64 { return floats.Norm(errs, 2) / math.Sqrt(float64(len(errs))) }

// rmseDifference returns our RMSE less theirs on the same studies, with the standard
// error of that difference by the delta method.
func rmseDifference(ours, theirs []float64) (difference, stdError float64) {
	a, b := rmse(ours), rmse(theirs)
	terms := make([]float64, len(ours))
	for at, x := range ours {
		terms[at] = x*x/(2*a) - theirs[at]*theirs[at]/(2*b)
	}
	return a - b, standardError(terms)
}

func standardError(values []float64) float64 {
	return stat.StdErr(stat.StdDev(values, nil), float64(len(values)))
}
