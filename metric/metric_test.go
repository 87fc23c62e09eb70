package metric_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/mbgm/mbgm-matroid/metric"
)

func TestDistances(t *testing.T) {
	// The sample standard deviations are 3, 4 and 0.
	columns := [][]float64{{0, 3, 6}, {1, 5, 9}, {0.1, 0.1, 0.1}}
	for name, test := range map[string]struct {
		options metric.Options
		want    float64
	}{
		"default":            {metric.Options{}, math.Sqrt2},
		"unscaled":           {metric.Options{Scale: metric.Unscaled}, 5},
		"manhattan":          {metric.Options{Scale: metric.Unscaled, Metric: metric.Manhattan}, 7},
		"chebyshev":          {metric.Options{Scale: metric.Unscaled, Metric: metric.Chebyshev}, 4},
		"weighted":           {metric.Options{Weights: []float64{9, 16, 1}}, 5},
		"weighted manhattan": {metric.Options{Metric: metric.Manhattan, Weights: []float64{9, 0, 1}}, 9},
		"collinear":          {metric.Options{Scale: metric.Mahalanobis}, 1},
	} {
		points, err := metric.FromColumns(columns, test.options)
		if err != nil {
			t.Fatal(name, err)
		}
		if got := points.Distance(0, 1); math.Abs(got-test.want) > 1e-12 {
			t.Errorf("%s: distance = %v, want %v", name, got, test.want)
		}
	}
}

func TestMahalanobisAgreesWithGonum(t *testing.T) {
	random, rows, data := rand.New(rand.NewPCG(1, 1)), make([][]float64, 50), mat.NewDense(50, 3, nil)
	for i := range rows {
		a, b := random.NormFloat64(), random.NormFloat64()
		rows[i] = []float64{1e6 + 1000*a, a + b, b/100 + random.Float64()}
		data.SetRow(i, rows[i])
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, data, nil)
	var factor mat.Cholesky
	points, err := metric.FromRows(rows, metric.Options{Scale: metric.Mahalanobis})
	if err != nil || !factor.Factorize(&covariance) {
		t.Fatal("no factorisation:", err)
	}
	for i := range rows {
		if got, want := points.Distance(0, i), stat.Mahalanobis(data.RowView(0), data.RowView(i), &factor); math.Abs(got-want) > 1e-9 {
			t.Errorf("distance to unit %d = %v, want %v", i, got, want)
		}
	}
}

func TestHaversine(t *testing.T) {
	const degree = 6371.0088 * math.Pi / 180
	points, err := metric.FromRows([][]float64{{0, 179.5}, {0, -179.5}, {90, 0}, {0, -0.5}}, metric.Options{Metric: metric.Haversine})
	if err != nil {
		t.Fatal(err)
	}
	for unit, want := range []float64{0, degree, 90 * degree, 180 * degree} {
		if got := points.Distance(0, unit); math.Abs(got-want) > 1e-3 {
			t.Errorf("distance to unit %d = %v km, want %v", unit, got, want)
		}
	}
}

func TestOneUnit(t *testing.T) {
	for _, scale := range []metric.Scale{metric.Studentize, metric.Mahalanobis, metric.Unscaled} {
		points, err := metric.FromRows([][]float64{{3, 4}}, metric.Options{Scale: scale})
		if err != nil || points.Distance(0, 0) != 0 {
			t.Errorf("scale %d: points %v, error %v", scale, points, err)
		}
	}
}

func TestBadCovariates(t *testing.T) {
	haversine := metric.Options{Metric: metric.Haversine}
	for want, test := range map[string]struct {
		rows    [][]float64
		options metric.Options
	}{
		"at least one unit":         {},
		"unit 1 has 1 covariates":   {rows: [][]float64{{1, 2}, {1}}},
		"is not a finite number":    {rows: [][]float64{{math.NaN()}}},
		"too large to compare":      {rows: [][]float64{{1e200}}, options: metric.Options{Scale: metric.Unscaled}},
		"is no latitude":            {[][]float64{{120, 0}}, haversine},
		"takes two covariates":      {[][]float64{{1}}, haversine},
		"2 weights for 1 covariate": {[][]float64{{1}}, metric.Options{Weights: []float64{1, 1}}},
		"weight -1":                 {[][]float64{{1}}, metric.Options{Weights: []float64{-1}}},
	} {
		if _, err := metric.FromRows(test.rows, test.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
	_, err := metric.FromColumns([][]float64{{1, 2, 3}, {1, 2, math.Inf(1)}}, metric.Options{})
	if value, ok := errors.AsType[*metric.ValueError](err); !ok || value.Unit != 2 || value.Covariate != 1 {
		t.Errorf("error = %v, want one that points to covariate 1 of unit 2", err)
	}
}

func TestBadMatrices(t *testing.T) {
	for want, rows := range map[string][][]float64{
		"is empty":                   nil,
		"not square":                 {{0, 1}},
		"not symmetric":              {{0, 1}, {2, 0}},
		"row 1, column 2 is -1":      {{0, -1}, {-1, 0}},
		"row 1, column 2 is NaN":     {{0, math.NaN()}, {1, 0}},
		"distance to itself must be": {{1}},
	} {
		if _, err := metric.FromMatrix(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestShortcut(t *testing.T) {
	for direct, want := range map[float64]bool{2: false, 2.000001: false, 2.1: true} {
		matrix, err := metric.FromMatrix([][]float64{{0, 1, direct}, {1, 0, 1}, {direct, 1, 0}})
		if err != nil {
			t.Fatal(err)
		}
		if a, via, b, found := matrix.Shortcut(); found != want || found && [3]int{a, via, b} != [3]int{0, 1, 2} {
			t.Errorf("direct way %v: shortcut = %d, %d, %d, %v", direct, a, via, b, found)
		}
	}
}
