// Bias measures how well matching removes confounding. It simulates studies in which
// the true effect is zero, matches each in several ways, and prints the bias and the
// root mean squared error of the estimates as a Markdown table.
//
//	go run ./cmd/mbgm-matroid/internal/bias [-runs 200] [-units 1000] [-methods best,fast] [-min-size 3,4]
//
// If R has the quickmatch package, its blocks on the same studies are measured too.
// All blocks go through one estimator, so the rows differ by their blocks alone.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/solve"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bias:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	flags := flag.NewFlagSet("bias", flag.ExitOnError)
	runs := flags.Int("runs", 200, "the number of studies")
	units := flags.Int("units", 1000, "the units in each study")
	methods := flags.String("methods", "best,fast", "the solver's `methods` to measure")
	minSizes := flags.String("min-size", "", "also measure the last method with each of these least block `sizes`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *runs < 2 || *units < 50 {
		return errors.New("ask for at least 2 runs of 50 units")
	}
	ours, err := parseWays(*methods, *minSizes)
	if err != nil {
		return err
	}
	studies := make([]study, *runs)
	for at := range studies {
		studies[at] = newStudy(*units, uint64(at+1))
	}

	var all []matching
	peer, err := quickmatch(ctx, studies)
	if errors.Is(err, errNoPeer) {
		fmt.Fprintf(out, "%v, so it is left out.\n\n", err)
	} else if err != nil {
		return err
	} else {
		all = append(all, peer)
	}
	for _, w := range ours {
		m, err := w.match(ctx, studies)
		if err != nil {
			return err
		}
		all = append(all, m)
	}
	return writeTable(out, studies, all)
}

// A study is one run of the simulation.
type study struct {
	covariates [][]float64
	arm        []int
	outcome    []float64
	signal     []float64 // the outcome without its noise
}

func newStudy(units int, seed uint64) study {
	s := study{covariates: make([][]float64, 2)}
	for _, u := range simulate.Units(units, seed) {
		s.covariates[0], s.covariates[1] = append(s.covariates[0], u.X1), append(s.covariates[1], u.X2)
		s.arm, s.outcome = append(s.arm, u.Treat), append(s.outcome, u.Y)
		s.signal = append(s.signal, (u.X1-1)*(u.X1-1)+(u.X2-1)*(u.X2-1))
	}
	return s
}

// A matching holds one tool's blocks for every study: those that place all units,
// and those that need place only the treated.
type matching struct {
	name         string
	all, treated [][]int
}

// A way is a choice of the solver's options.
type way struct {
	name    string
	method  solve.Method
	minSize int
}

func parseWays(methods, minSizes string) ([]way, error) {
	var ways []way
	for name := range strings.SplitSeq(methods, ",") {
		method, ok := map[string]solve.Method{"best": solve.Best, "fast": solve.Fast, "paper": solve.Paper}[name]
		if !ok {
			return nil, fmt.Errorf("-methods takes best, fast and paper, not %q", name)
		}
		ways = append(ways, way{name: name, method: method})
	}
	last := ways[len(ways)-1]
	for text := range strings.FieldsFuncSeq(minSizes, func(r rune) bool { return r == ',' }) {
		size, err := strconv.Atoi(text)
		if err != nil {
			return nil, fmt.Errorf("-min-size: %w", err)
		}
		ways = append(ways, way{last.name + ", min-size " + text, last.method, size})
	}
	return ways, nil
}

func (w way) match(ctx context.Context, studies []study) (matching, error) {
	m := matching{w.name, make([][]int, len(studies)), make([][]int, len(studies))}
	errs := make([]error, len(studies))
	parallel.Do(parallel.Workers(0), len(studies), func(_, at int) {
		if m.all[at], errs[at] = w.solve(ctx, studies[at], false); errs[at] == nil {
			m.treated[at], errs[at] = w.solve(ctx, studies[at], true)
		}
	})
	return m, cmp.Or(ctx.Err(), cmp.Or(errs...))
}

func (w way) solve(ctx context.Context, s study, treatedOnly bool) ([]int, error) {
	space, err := metric.FromColumns(s.covariates, metric.Options{})
	if err != nil {
		return nil, err
	}
	oracle, err := treatment.New(s.arm, []int{1, 1}, max(2, w.minSize))
	if err != nil {
		return nil, err
	}
	problem := solve.Problem{Space: space, Oracle: oracle}
	if treatedOnly {
		for _, arm := range s.arm {
			problem.Required = append(problem.Required, arm == 1)
		}
	}
	result, err := solve.Solve(ctx, problem, solve.Options{Method: w.method, Threads: 1})
	if err != nil {
		return nil, err
	}
	return result.Block, nil
}
