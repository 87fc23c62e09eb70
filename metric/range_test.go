package metric_test

import (
	"errors"
	"math"
	"testing"

	"github.com/mbgm/mbgm-matroid/metric"
)

func times(factor float64, column ...float64) []float64 {
	for at := range column {
		column[at] *= factor
	}
	return column
}

func TestScalingIgnoresTheSizeOfACovariate(t *testing.T) {
	for _, scale := range []metric.Scale{metric.Studentize, metric.Mahalanobis} {
		distance := func(factor float64) float64 {
			p, err := metric.FromColumns([][]float64{times(factor, 1, 2, 9, -8), {3, 1, 4, 1}}, metric.Options{Scale: scale})
			if err != nil {
				t.Fatal(err)
			}
			return p.Distance(0, 2)
		}
		for _, factor := range []float64{1e-310, 1e-200, 1e-160, 1e160, 1e307} {
			if got, want := distance(factor), distance(1); math.Abs(got-want) > 1e-9 {
				t.Errorf("scale %d, times %v: distance %v, want %v", scale, factor, got, want)
			}
		}
	}
}

func TestTinyUnscaledCovariates(t *testing.T) {
	unscaled := metric.Options{Scale: metric.Unscaled}
	tiny := times(0x1p-700, 1, 2, 9, 8)
	if p, err := metric.FromColumns([][]float64{tiny}, unscaled); err != nil || p.Distance(0, 2) != 0x1p-697 {
		t.Errorf("one covariate gives %v, %v", p, err)
	}
	for _, other := range [][]float64{tiny, {0, 0, 1, 1}} {
		_, err := metric.FromColumns([][]float64{other, tiny}, unscaled)
		if _, ok := errors.AsType[*metric.ValueError](err); !ok {
			t.Errorf("beside %v, got %v, want a ValueError", other, err)
		}
	}
	if _, err := metric.FromColumns([][]float64{{0, 0, 1, 2}, tiny}, unscaled); err != nil {
		t.Errorf("tiny values that cannot decide the cost: %v", err)
	}
}
