package stats_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

var dump = flag.String("dump", "", "write the generated studies to this folder, for the scripts in testdata")

var studies = map[string]shape{
	"two":                   {arms: 2, blocks: 12, least: 1},
	"two-unassigned":        {arms: 2, blocks: 9, least: 1, unassigned: 7},
	"three":                 {arms: 3, blocks: 10, least: 1},
	"three-unassigned":      {arms: 3, blocks: 8, least: 1, unassigned: 9},
	"two-even":              {arms: 2, blocks: 7, least: 2, even: true},
	"three-even-unassigned": {arms: 3, blocks: 6, least: 2, even: true, unassigned: 4},
}

// figures are what testdata/peers.R takes from quickmatch, quickblock and glm for
// one study. Pairs of arms come in the order of [stats.Estimate].
type figures struct {
	Before  []float64 // by covariate, then by pair
	Targets []struct {
		Target          []bool
		Weights, After  []float64
		Plain, Adjusted estimate
	}
	Blocked    estimate
	Propensity []float64
}

type estimate struct{ Effects, Variances []float64 }

func flatten(e *stats.Estimate) (out estimate) {
	for _, effect := range e.Effects {
		out.Effects = append(out.Effects, effect.Value)
		out.Variances = append(out.Variances, effect.StdError*effect.StdError)
	}
	return out
}

func differences(b *stats.Balance) (befores, afters []float64) {
	for _, c := range b.Covariates {
		for arm := range b.Samples {
			for versus := range arm {
				before, after := c.Difference(arm, versus)
				befores, afters = append(befores, before), append(afters, after)
			}
		}
	}
	return befores, afters
}

func TestAgreesWithPeers(t *testing.T) {
	if *dump != "" {
		writeStudies(t)
	}
	var peers map[string]figures
	if err := json.Unmarshal(must(os.ReadFile("testdata/peers.json"))(t), &peers); err != nil {
		t.Fatal(err)
	}
	for name, shape := range studies {
		t.Run(name, func(t *testing.T) {
			s, want := generate(shape), peers[name]
			for _, target := range want.Targets {
				s.Target = target.Target
				before, after := differences(must(s.Balance(s.covariates))(t))
				agree(t, "weights", target.Weights, must(s.Weights())(t))
				agree(t, "balance before", want.Before, before)
				agree(t, "balance after", target.After, after)
				agree(t, "estimate", target.Plain, flatten(must(s.Matched(s.outcome, nil, stats.Options{LargeSample: true}))(t)))
				agree(t, "adjusted estimate", target.Adjusted, flatten(must(s.Matched(s.outcome, s.covariates, stats.Options{LargeSample: true}))(t)))
			}

			blocked := must(s.Blocked(s.outcome, stats.Options{}))(t)
			got := flatten(blocked)
			if blocked.Variance != stats.Balanced {
				got.Variances = []float64{} // quickblock gives none
			}
			agree(t, "blocked estimate", want.Blocked, got)

			treated := make([]bool, len(s.Arm))
			for i, arm := range s.Arm {
				treated[i] = arm == 1
			}
			var logit []float64
			for _, p := range want.Propensity {
				logit = append(logit, math.Log(p/(1-p)))
			}
			agree(t, "propensity", &stats.Scores{Score: want.Propensity, Logit: logit}, must(stats.Propensity(s.covariates, treated))(t))
		})
	}
}

func writeStudies(t *testing.T) {
	for name, shape := range studies {
		s := generate(shape)
		var text strings.Builder
		text.WriteString("block,arm,y,x1,x2,x3,event\n")
		for i := range s.Block {
			fmt.Fprintf(&text, "%d,%d,%v,%v,%v,%v,%v\n", s.Block[i], s.Arm[i], s.outcome[i],
				s.covariates[0][i], s.covariates[1][i], s.covariates[2][i], s.events()[i])
		}
		if err := os.WriteFile(filepath.Join(*dump, name+".csv"), []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
