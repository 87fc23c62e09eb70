package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/adjacency"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/atomicfile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/profile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A solveCommand is one run of solve.
type solveCommand struct {
	*app
	problemFlags
	options                solve.Options
	prefer                 preference
	profile, adjacencyOut  string
	writeAdjacency         func(io.Writer) error
	out, summary, report   string
	matchingWeights, quiet bool
	cmd                    *cobra.Command
}

func newSolveCommand(a *app) *cobra.Command {
	s := &solveCommand{app: a}
	s.cmd = &cobra.Command{
		Use:   "solve DATA",
		Short: "Split a table into blocks of similar units",
		Long: `Split the rows of DATA into blocks that each meet the constraints, so that the widest
block is as narrow as possible. The output is DATA with a column "block" added.

DATA is CSV, TSV, xlsx or Parquet with one unit a row, a map in GeoJSON,
GeoPackage or a shapefile, or - for standard input. A first Ctrl-C ends the search
and writes the best blocks so far; a second writes nothing.`,
		Example: `  # Match treated units with controls.
  mbgm-matroid solve study.csv --covariates age,income --treatment treat > blocks.csv

  # Block an experiment in fours within each region, with a report.
  mbgm-matroid solve study.csv --covariates age,income --min-size 4 --exact region \
      --out blocks.csv --summary summary.json --report report.html

  # Five clusters of at least 20 units, with a low sum of squares.
  mbgm-matroid solve study.csv --covariates age,income --blocks 5 --min-size 20 \
      --prefer variance --slack inf --out clusters.csv

  # Two controls for each treated unit, within a caliper on the propensity score.
  mbgm-matroid solve study.csv --covariates age,income --propensity --caliper 0.2 \
      --treatment treat --per-class 0=2 --target 1 --matching-weights --out blocks.csv

  # Eight compact territories, each within 5% of an eighth of the people.
  mbgm-matroid solve tracts.shp --blocks 8 --even people=5% --adjacency queen \
      --prefer compact --slack inf --out territories.geojson --report report.html

  # Contiguous regions of at least 50,000 people, from a map.
  mbgm-matroid solve tracts.geojson --covariates income --min-sum people=50000 \
      --adjacency queen --out regions.geojson --report report.html`,
		Args: positional("DATA"),
		RunE: func(cmd *cobra.Command, args []string) error { return s.run(cmd.Context(), args[0]) },
	}
	sections := newFlagSections(s.cmd)
	s.add(sections)
	sections.add("Method and output", func(flags *pflag.FlagSet) {
		choiceVar(s.cmd, flags, &s.options.Method, "method", "refine and prove, refine little, or run the published algorithm", []option[solve.Method]{
			{"best", solve.Best}, {"fast", solve.Fast}, {"paper", solve.Paper},
		})
		choiceVar(s.cmd, flags, &s.prefer, "prefer", "once the cost is settled, lower the mean diameter, the arms' imbalance, the sum of squares, or the borders", []option[preference]{
			{"tight", preferTight}, {"balance", preferBalance}, {"variance", preferVariance}, {"compact", preferCompact},
		})
		flags.Float64Var(&s.options.Slack, "slack", 1, "let --prefer raise the cost to `X` times the least found; with inf, its loss alone decides")
		flags.Float64Var(&s.options.Effort, "effort", 1, "multiply the method's work by `X`")
		flags.Func("time-limit", "stop the search after this `TIME`, such as 30s or 5m, with the best blocks so far", s.setTimeLimit)
		flags.StringVarP(&s.out, "out", "o", "-", "the `FILE` for the table with its blocks; the extension chooses the format")
		flags.StringVar(&s.summary, "summary", "", "write the figures and the bound's certificate to `FILE` as JSON")
		flags.StringVar(&s.report, "report", "", "write one HTML page to `FILE`, or only its plot or map if the name ends in .svg")
		flags.StringVar(&s.adjacencyOut, "adjacency-out", "", "write the neighbours that were used to `FILE`, as .csv or .mtx, for --adjacency to read")
		flags.StringVar(&s.profile, "profile", "", "write the seconds and oracle questions of each stage to `FILE` as JSON")
		flags.BoolVar(&s.matchingWeights, "matching-weights", false, `add a column "weight" that balances the classes of --treatment`)
		flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no figures or progress, only notes and errors")
	})
	s.addInput(sections)
	completeWithNothing(s.cmd, "slack", "effort", "time-limit")
	return s.cmd
}

// setTimeLimit takes a bare number as seconds.
func (s *solveCommand) setTimeLimit(text string) (err error) {
	if s.options.TimeLimit, err = time.ParseDuration(text); err != nil && strings.Trim(text, "0123456789.") == "" {
		s.options.TimeLimit, err = time.ParseDuration(text + "s")
	}
	if err != nil || s.options.TimeLimit <= 0 {
		return errors.New("give a positive time such as 500ms, 30s or 5m")
	}
	return nil
}

// checkUsage finds the mistakes that need no data.
func (s *solveCommand) checkUsage(path string) error {
	_, treatment := s.Family.Treatment()
	if s.matchingWeights && !treatment {
		return usage.Errorf("--matching-weights needs --treatment")
	}
	if !(s.options.Effort > 0) || math.IsInf(s.options.Effort, 0) {
		return usage.Errorf("--effort must be a positive number, such as 0.5 or 10")
	}
	for _, name := range []string{"blocks", "slack", "caliper", "max-size", "adjacency"} {
		if s.options.Method == solve.Paper && s.cmd.Flags().Changed(name) {
			return usage.Errorf("--method paper needs one matroid and has no %s: with --%[1]s, use --method fast or best", name)
		}
	}
	if format := strings.ToLower(filepath.Ext(s.report)); slices.Contains([]string{".pdf", ".png", ".jpg", ".jpeg", ".docx", ".md"}, format) {
		return usage.Errorf("--report writes .html or .svg, not %s: a browser prints either", format)
	}
	outputs, inputs := []string{s.out, s.summary, s.report, s.profile, s.adjacencyOut}, append(s.files(), path)
	if err := cmp.Or(
		s.check(s.cmd.Flags()),
		s.checkPreference(),
		refuseEmpty(s.cmd.Flags(), "out", "summary", "report", "profile", "adjacency-out"),
		s.Adjacency.CheckOutput(s.adjacencyOut),
		refuseSharing("standard input", inputs...),
		refuseSharing("standard output, which is the default of --out", outputs...),
	); err != nil {
		return err
	}
	return atomicfile.Check(outputs, inputs)
}

func (s *solveCommand) run(ctx context.Context, path string) error {
	if err := s.checkUsage(path); err != nil {
		return err
	}
	if s.quiet {
		s.status.Hide()
	}
	started := time.Now()
	t, err := s.open(ctx, s.app, path)
	if err != nil {
		return err
	}
	defer t.Close()
	defer func() { printNotes(s.cmd, t.Notes()) }()
	p, err := s.Load(ctx, t, s.log)
	if err != nil {
		return err
	}
	defer p.Close()
	printNotes(s.cmd, p.Notes)
	if err := s.prepare(p); err != nil {
		return err
	}
	if s.report == "" {
		p.Covariates = nil
		for at := range p.Parts {
			p.Parts[at].Summed = nil
		}
		if !s.matchingWeights {
			p.Treatment = nil
		}
	}
	debug.FreeOSMemory() // the columns' memory, before the solver takes its own
	reading := solve.Stage{Name: "reading", Time: time.Since(started)}

	result, err := s.search(ctx, p)
	if err != nil {
		return err
	}
	s.status.Set("writing")
	solved := time.Now()
	spent := sync.OnceValue(func() *profile.Profile {
		return profile.New(slices.Concat([]solve.Stage{reading}, result.Stages, []solve.Stage{{Name: "writing", Time: time.Since(solved)}}), result.Moves)
	})
	if err := s.write(t.Name(), p, result, spent); err != nil {
		return err
	}
	s.status.Stop()
	if !s.quiet {
		describe(ctx, s.cmd.ErrOrStderr(), p, result, true, s.prefer.loss(result), s.options.Slack)
		if s.profile != "" {
			fmt.Fprint(s.cmd.ErrOrStderr(), "\n", spent())
		}
	}
	return nil
}

// prepare finds the mistakes that need the data, and completes the options.
func (s *solveCommand) prepare(p *problem.Problem) (err error) {
	if s.matchingWeights {
		if err := requireEveryClass(p, "--matching-weights"); err != nil {
			return err
		}
	}
	if s.adjacencyOut != "" {
		units := adjacency.Units{Data: p.Data, ID: s.ID}
		if s.writeAdjacency, err = adjacency.Writer(s.cmd.Context(), s.adjacencyOut, units, p.Adjacency); err != nil {
			return err
		}
	}
	s.options.JoinTies, s.options.Profile = p.Treatment != nil, s.profile != ""
	if s.options.Prefer, err = s.prefer.of(p); err != nil {
		return err
	}
	return p.Data.CheckOutput(s.out)
}

// search runs the solver. Once it has an answer, the first Ctrl-C ends only the
// search.
func (s *solveCommand) search(ctx context.Context, p *problem.Problem) (*solve.Result, error) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	answered := sync.OnceFunc(func() {
		wrapUp := func() {
			stop()
			fmt.Fprintln(s.cmd.ErrOrStderr(), "\nFinishing with the best blocks so far. Press Ctrl-C again to write nothing.")
		}
		s.wrapUp.Store(&wrapUp)
		s.log.Debug("there is an answer")
	})
	options := s.options
	options.Threads, options.Logger = s.threads, s.log
	options.Progress = func(progress solve.Progress) {
		text := progress.Stage
		if progress.Done > 0 {
			text += fmt.Sprintf(" %.0f%%", 100*progress.Done)
		}
		if progress.Answered {
			answered()
			text += fmt.Sprintf(", cost %.5g, lower bound %.5g", progress.Cost, progress.LowerBound)
		}
		s.status.Set(text)
	}
	s.status.Set("solving")
	told := len(p.Notes)
	result, err := p.Solve(searching, options)
	printNotes(s.cmd, p.Notes[told:])
	if err == nil {
		answered()
	}
	return result, cmp.Or(ctx.Err(), err)
}
