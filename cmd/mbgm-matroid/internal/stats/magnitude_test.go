package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestFiguresDoNotDependOnTheUnit(t *testing.T) {
	figures := func(unit float64) []float64 {
		random := rand.New(rand.NewPCG(1, 2))
		d := Design{Arms: 2}
		var x, y []float64
		var treated []bool
		for i := range 40 {
			d.Block, d.Arm, treated = append(d.Block, i/5), append(d.Arm, i%2), append(treated, i%2 == 1)
			x, y = append(x, unit*random.Float64()), append(y, unit*random.Float64())
		}
		balance, err := d.Balance([][]float64{x})
		if err != nil {
			t.Fatal(err)
		}
		scores, err := Propensity([][]float64{x}, treated)
		if err != nil {
			t.Fatal(err)
		}
		before, after := balance.Covariates[0].Largest()
		all := append(scores.Score, before, after, balance.Covariates[0].Spread/unit, SpreadWithin(d.Block, x))
		matched, _ := d.Matched(y, [][]float64{x}, Options{})
		blocked, _ := d.Blocked(y, Options{})
		for _, e := range []*Estimate{matched, blocked} {
			effect := e.Effects[0]
			all = append(all, e.Means[0]/unit, effect.Value/unit, effect.StdError/unit, effect.Low/unit, effect.High/unit, effect.P)
		}
		return all
	}
	for _, power := range []int{-200, 200} {
		if diff := cmp.Diff(figures(1), figures(math.Pow10(power)), cmpopts.EquateApprox(1e-9, 0)); diff != "" {
			t.Errorf("at 1e%d: %s", power, diff)
		}
	}
}
