package bench

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/solve"
)

func TestMeasureVerifiesAPeersBlocks(t *testing.T) {
	// The standard deviation of x is 2.
	path := filepath.Join(t.TempDir(), "peer.csv")
	if err := os.WriteFile(path, []byte("x,a,b,block\n-2,0,0,0\n-2,1,0,0\n0,0,0,1\n2,1,1,1\n2,1,1,1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		peer, argument string
		feasible       bool
	}{{quickmatch, "a", true}, {quickmatch, "b", false}, {quickblock, "2", true}, {quickblock, "3", false},
		{kMeans, "2", true}, {kMeans, "3", false}} {
		result, err := measure(t.Context(), path, []string{"x"}, test.peer, test.argument)
		if _, refused := errors.AsType[*solve.PartitionError](err); refused == test.feasible {
			t.Errorf("%+v: got %v", test, err)
		} else if test.feasible && (err != nil || math.Abs(result.Cost-1)+math.Abs(result.MeanDiameter-0.6) > 1e-12) {
			t.Errorf("%+v: got %+v, %v", test, result, err)
		}
	}
}

func TestPlanDividesOursByTheOthers(t *testing.T) {
	// In this world time is linear, a peer is worse fourfold, and best halves the mean.
	run := func(j job) outcome {
		o := outcome{seconds: float64(max(j.units, 1)), megabytes: 500, cost: 1, bound: 0.5, mean: 1, loss: 10, count: 7}
		switch j.tool {
		case quickmatch, sageMath, kMeans:
			return outcome{seconds: 4 * o.seconds, searchSeconds: 2, megabytes: 2000, cost: 4, mean: 4, loss: 40, count: 6}
		case "best":
			o.mean /= 2
		}
		o.seconds *= float64(1 + strings.Count(j.constraint, " --")) // each further flag adds as much again
		o.checksum[0] = byte(strings.Count(j.constraint, "variance --threads"))
		return o
	}
	want := map[string][]float64{
		"matching":   {0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.125, 2},
		"scale":      {10, 0.5},
		"ties":       {1, 10},
		"families":   {2, 1, 2, 2, 1, 2},
		"ceilings":   {2, 1, 2, 2, 1, 2},
		"contiguity": {2, 0.5, 10, 2},
		"prefer":     {2, 1, 0, 2, 1, 1},
		"clusters":   {1, 1, 2, 10, 1, 1, 2, 10, 40, 10, 0.25, 0.75, 10, 0.25, 0.75},
		"few-large":  {2, 2, 2, 2},
		"intersect":  {0.5, 0.25, 1},
	}
	got := map[string][]float64{}
	for _, one := range plan(1000, []string{"i.json"}) {
		for _, g := range one.judge(run) {
			if want[one.name] != nil {
				got[one.name] = append(got[one.name], g.figure)
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
