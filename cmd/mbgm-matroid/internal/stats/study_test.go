package stats_test

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

// A study is generated data with blocks.
type study struct {
	stats.Design
	covariates [][]float64
	outcome    []float64
}

// A shape says what a generated study looks like.
type shape struct {
	arms, blocks int
	least        int  // units of each arm in a block, to which up to four are added
	even         bool // whether those go to different arms
	unassigned   int
}

// generate uses only the generator's raw stream, so that figures taken on a study
// hold in every Go release.
func generate(s shape) study {
	source := rand.NewPCG(uint64(s.arms), uint64(s.blocks))
	uniform := func() float64 { return float64(source.Uint64()>>40) / (1 << 24) }
	below := func(n int) int { return int(source.Uint64() % uint64(n)) }
	out := study{Design: stats.Design{Arms: s.arms}, covariates: make([][]float64, 3)}
	add := func(block, arm int) {
		x := []float64{float64(block)/8 + uniform() + float64(arm)/4, 1990 + 20*uniform(), float64(below(2))}
		out.Block, out.Arm = append(out.Block, block), append(out.Arm, arm)
		for c := range x {
			out.covariates[c] = append(out.covariates[c], x[c])
		}
		out.outcome = append(out.outcome, x[0]*x[0]+x[1]/8-x[2]+float64(1+arm)*uniform())
	}
	for unit := range s.blocks * s.arms * s.least {
		add(unit%s.blocks, unit/s.blocks%s.arms)
	}
	for block := range s.blocks {
		first := below(s.arms)
		for extra := range below(5) {
			if s.even {
				add(block, (first+extra)%s.arms)
			} else {
				add(block, below(s.arms))
			}
		}
	}
	for range s.unassigned {
		add(-1, below(s.arms))
	}
	return out
}

// must fails the test that it is given if err is not nil.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// agree compares figures to 1e-9.
func agree(t *testing.T, what string, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// events returns an outcome of 0 and 1 that depends on the covariates.
func (s study) events() []float64 {
	return derive(len(s.outcome), func(i int) float64 { return float64(int(s.outcome[i]) % 2) })
}
