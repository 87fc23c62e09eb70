package stats_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// observed returns three normal covariates, of which the first predicts treatment.
func observed(n int) (columns [][]float64, treated []bool) {
	random := rand.New(rand.NewPCG(1, 2))
	columns = make([][]float64, 3)
	for i := range n {
		for c := range columns {
			columns[c] = append(columns[c], random.NormFloat64())
		}
		treated = append(treated, random.Float64() < 1/(1+math.Exp(1-columns[0][i])))
	}
	return columns, treated
}

func derive(n int, value func(unit int) float64) []float64 {
	column := make([]float64, n)
	for i := range column {
		column[i] = value(i)
	}
	return column
}

func TestPropensityIgnoresCollinearColumnsAndScale(t *testing.T) {
	const n = 3000
	columns, treated := observed(n)
	want := must(stats.Propensity(columns, treated))(t)
	agree(t, "scores", want, must(stats.Propensity([][]float64{
		derive(n, func(int) float64 { return 0.3 }),
		derive(n, func(i int) float64 { return 1e9 + 1e6*columns[0][i] }),
		derive(n, func(i int) float64 { return 1e-30 * columns[1][i] }),
		derive(n, func(i int) float64 { return columns[0][i] - columns[1][i]/3 }),
		columns[2], columns[2],
	}, treated))(t))
}

func TestPropensityNamesCompleteSeparation(t *testing.T) {
	columns, treated := observed(2000)
	for _, want := range [][]int{{1}, {0, 2}} {
		for i := range treated {
			treated[i] = columns[want[0]][i]+columns[want[len(want)-1]][i] > 0.5
		}
		_, err := stats.Propensity(columns, treated)
		agree(t, "error", &stats.SeparationError{Columns: want}, err)
	}
	if _, err := stats.Propensity(columns, make([]bool, 2000)); !errors.Is(err, stats.ErrOneClass) {
		t.Errorf("with no treated unit, the error is %v", err)
	}
}

// A category with no treated unit gets score 0, and the other units get the scores
// that they would have without it.
func TestPropensityCountsCertainUnits(t *testing.T) {
	for _, size := range []struct{ n, certain int }{{60, 1}, {2000, 700}, {50000, 2}} {
		columns, treated := observed(size.n)
		clear(treated[:size.certain])
		var rest [][]float64
		for _, column := range columns {
			rest = append(rest, column[size.certain:])
		}
		want := slices.Concat(make([]float64, size.certain), must(stats.Propensity(rest, treated[size.certain:]))(t).Score)

		category := derive(size.n, func(i int) float64 { return float64(min(1, i/size.certain)) })
		got := must(stats.Propensity(append(columns, category), treated))(t)
		agree(t, "certain units", size.certain, got.Certain)
		agree(t, "columns", []int{3}, got.Columns)
		for i := range want {
			if math.Abs(want[i]-got.Score[i]) > 1e-5 {
				t.Fatalf("of %d units, unit %d has score %v, want %v", size.n, i, got.Score[i], want[i])
			}
		}
	}
}

func TestAnOutlierIsNoSeparation(t *testing.T) {
	columns, treated := observed(500)
	columns[0][0], treated[0] = 300, true
	if got := must(stats.Propensity(columns, treated))(t); got.Certain != 0 {
		t.Errorf("%d units are called certain", got.Certain)
	}
}

func TestPropensityNamesTheCategoryAtFault(t *testing.T) {
	const n, categories = 900, 3
	for fault := range categories {
		_, treated := observed(n)
		var indicators [][]float64
		for c := range categories {
			indicators = append(indicators, make([]float64, n))
			for i := c; i < n; i += categories {
				indicators[c][i], treated[i] = 1, treated[i] && c != fault
			}
		}
		agree(t, "columns", []int{fault}, must(stats.Propensity(indicators, treated))(t).Columns)
		if fault == categories-1 { // with no column of its own, the others give it away together
			agree(t, "columns", []int{0, 1}, must(stats.Propensity(indicators[:fault], treated))(t).Columns)
		}
	}
}
