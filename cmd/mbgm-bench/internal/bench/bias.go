package bench

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

//go:embed drivers/quickmatch.R
var quickmatchDriver []byte

// signals are the mean outcomes of the bias study. Each gets standard normal noise.
var signals = []struct {
	name, formula string
	mean          func(x1, x2 float64) float64
}{
	{"quadratic", "(x1 − 1)² + (x2 − 1)²", simulate.Signal},
	{"linear", "x1 + 2·x2", func(x1, x2 float64) float64 { return x1 + 2*x2 }},
	{"rugged", "2·sin(π·x1)·sin(π·x2), plus 2 where x1 + x2 > 1", func(x1, x2 float64) float64 {
		ripple := 2 * math.Sin(math.Pi*x1) * math.Sin(math.Pi*x2)
		if x1+x2 > 1 {
			return ripple + 2
		}
		return ripple
	}},
}

// populations are those for which effects are estimated, with the flags that say so.
var populations = []struct {
	name  string
	flags []string
}{
	{"all", []string{"--treatment", "treat"}},
	{"treated", []string{"--treatment", "treat", "--target", "1"}},
}

// A biasStudy is one run of the command bias.
type biasStudy struct {
	*bench
	runs, units int
	ways        []string // flags of solve
	tables      [][]byte // one a run
}

// A matching holds one tool's tables of blocks, by population and then by run.
type matching struct {
	name   string
	blocks [][][]byte
}

func newBiasCommand(b *bench) *cobra.Command {
	s := &biasStudy{bench: b}
	cmd := &cobra.Command{
		Use:   "bias",
		Short: "Measure how well matching removes confounding, beside quickmatch",
		Long: `Simulate studies in which the treatment has no effect, match each, and print the bias,
the root mean squared error and the coverage of the estimates.

If R has quickmatch, its blocks on the same studies are measured too. All blocks go
through mbgm-matroid estimate, so the rows differ by their blocks alone.`,
		Example: `  mbgm-bench bias --solve "" --solve "--prefer balance"`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if s.runs < 2 || s.units < 50 {
				return errors.New("ask for at least 2 runs of 50 units")
			}
			return b.withBinary(cmd, s.run)
		},
	}
	cmd.Flags().IntVar(&s.runs, "runs", 200, "simulate `N` studies")
	cmd.Flags().IntVar(&s.units, "units", 1000, "of `N` units each")
	cmd.Flags().StringArrayVar(&s.ways, "solve", []string{""}, "measure solve with these `FLAGS`; repeat it for several rows")
	return cmd
}

func (s *biasStudy) run(ctx context.Context) error {
	for run := range s.runs {
		s.tables = append(s.tables, studyTable(s.units, uint64(run+1)))
	}
	var all []matching
	if exec.CommandContext(ctx, "Rscript", "-e", "library(quickmatch)").Run() != nil {
		fmt.Fprint(s.out, "quickmatch was left out because it is not installed: it needs Rscript on PATH, with the package quickmatch.\n\n")
	} else if peer, err := s.quickmatch(ctx); err != nil {
		return err
	} else {
		all = append(all, peer)
	}
	for _, way := range s.ways {
		ours, err := s.match(ctx, way)
		if err != nil {
			return err
		}
		all = append(all, ours)
	}
	return s.printTables(ctx, all)
}

// meanSuffix ends the name of the column that has an outcome without its noise.
const meanSuffix = "_mean"

// studyTable returns a study as CSV, with each signal with and without noise.
func studyTable(units int, seed uint64) []byte {
	table := []byte("x1,x2,treat")
	for _, signal := range signals {
		table = fmt.Appendf(table, ",%s,%s", signal.name, signal.name+meanSuffix)
	}
	for _, u := range simulate.Units(units, seed) {
		table = fmt.Appendf(table, "\n%.7f,%.7f,%d", u.X1, u.X2, u.Treat)
		noise := u.Y - simulate.Signal(u.X1, u.X2)
		for _, signal := range signals {
			mean := signal.mean(u.X1, u.X2)
			table = fmt.Appendf(table, ",%.6f,%.6f", mean+noise, mean)
		}
	}
	return append(table, '\n')
}

func (s *biasStudy) match(ctx context.Context, way string) (matching, error) {
	m := matching{name: code(way)}
	for _, population := range populations {
		fmt.Fprintf(s.log, "matching with %s, for %s\n", m.name, population.name)
		flags := slices.Concat([]string{"--covariates", "x1,x2"}, population.flags, strings.Fields(way))
		blocks, err := eachRun(ctx, s.runs, func(ctx context.Context, run int) ([]byte, error) {
			return s.pipe(ctx, s.tables[run], "solve", flags...)
		})
		if err != nil {
			return m, err
		}
		m.blocks = append(m.blocks, blocks)
	}
	return m, nil
}

func (s *biasStudy) quickmatch(ctx context.Context) (matching, error) {
	m, driver := matching{name: "quickmatch"}, s.file("quickmatch.R")
	err := os.WriteFile(driver, quickmatchDriver, 0o600)
	names := make([]string, s.runs)
	for run, table := range s.tables {
		names[run] = fmt.Sprint(run)
		err = errors.Join(err, os.WriteFile(s.file(names[run]), table, 0o600))
	}
	if err != nil {
		return m, err
	}
	for _, population := range populations {
		cmd := exec.CommandContext(ctx, "Rscript", append([]string{driver, population.name}, names...)...)
		cmd.Dir = s.scratch
		if output, err := cmd.CombinedOutput(); err != nil {
			return m, fmt.Errorf("quickmatch failed: %w\n%s", err, output)
		}
		blocks := make([][]byte, s.runs)
		for run, name := range names {
			if blocks[run], err = os.ReadFile(s.file(name + "." + population.name)); err != nil {
				return m, err
			}
		}
		m.blocks = append(m.blocks, blocks)
	}
	return m, nil
}
