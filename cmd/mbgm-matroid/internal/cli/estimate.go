package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// The values of --design.
const (
	designMatching = "matching"
	designBlocking = "blocking"
)

type estimateFlags struct {
	studyFlags
	outcome, design string
}

func newEstimateCommand(a *app) *cobra.Command {
	f := estimateFlags{design: designMatching}
	cmd := &cobra.Command{
		Use:   "estimate BLOCKS --treatment COL --outcome COL",
		Short: "Estimate the treatment effect after matching or blocking",
		Long: `Estimate prints the effect of each arm against each other, with its standard
error and 95% confidence interval.

With --design matching, it regresses the outcome on the arms under the matching
weights, and the standard errors are robust (HC1). With --design blocking, for an
experiment that was randomised within its blocks, it averages the blocks'
differences in means, and the standard errors come from the randomisation.

BLOCKS is a table with a column of blocks, such as solve writes, or - for
standard input. Rows with no block are left out.`,
		Example: `  mbgm-matroid estimate blocks.csv --treatment treat --outcome outcome

  # The effect on the treated, adjusted for what imbalance is left.
  mbgm-matroid estimate blocks.csv --treatment treat --outcome outcome --target 1 --covariates age,income

  # An experiment whose arms came from assign.
  mbgm-matroid estimate results.csv --treatment arm --outcome outcome --design blocking`,
		Args: positional("BLOCKS"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0]) },
	}
	sections := newFlagSections(cmd)
	sections.add("Analysis", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.outcome, "outcome", "", "the `COLUMN` of outcomes (required)")
		choiceVar(cmd, flags, &f.design, "design", "how the blocks came about",
			[]option[string]{{designMatching, designMatching}, {designBlocking, designBlocking}})
		flags.StringSliceVar(&f.covariates, "covariates", nil, "adjust for these `COLUMNS` in the regression")
		f.addArms(flags)
	})
	sections.add("Input", f.addInput)
	completeWithNothing(cmd, "outcome", "covariates", "treatment", "target", "control", "block")
	return cmd
}

func (f *estimateFlags) run(a *app, cmd *cobra.Command, path string) error {
	if f.outcome == "" {
		return usage.Errorf("name the column of outcomes with --outcome")
	}
	if f.design == designBlocking && (f.target != nil || len(f.covariates) > 0) {
		return usage.Errorf("--design blocking takes neither --target nor --covariates: leave them out, or use --design matching")
	}
	s, err := f.load(a, cmd, path, table.SkipRow, table.Request{Name: f.outcome, Kind: table.Number})
	if err != nil {
		return err
	}
	outcome := s.data.Columns[len(s.data.Columns)-1]
	for _, column := range s.data.Columns[2 : 2+len(f.covariates)] {
		if column.Name == outcome.Name && slices.Equal(column.Values, outcome.Values) {
			return usage.Errorf("the outcome %s cannot also be one of --covariates", table.Quote(outcome.Name))
		}
	}
	var e *stats.Estimate
	if f.design == designBlocking {
		e, err = s.Blocked(outcome.Values)
	} else {
		e, err = s.Matched(outcome.Values, s.covariates.Columns)
	}
	if err != nil {
		return s.explain(err)
	}
	if f.design == designMatching && len(s.data.Missing) == 0 {
		s.remindOfTarget(cmd, s.data.Rows-s.data.Units)
	}

	record := estimateRecord{studyRecord: s.record(e.Samples), Design: f.design, Outcome: outcome.Name, Variance: e.Variance}
	var idle []string
	record.Covariates, idle = s.adjusting(e.Redundant)
	for _, name := range idle {
		printNotes(cmd, []string{table.Quote(name) + " is left out, being constant or determined by the arms and the other covariates"})
	}
	for _, effect := range e.Effects {
		low, high := effect.Interval()
		record.Effects = append(record.Effects, effectRecord{s.arms[effect.Arm], s.arms[effect.Versus], effect.Value,
			known(effect.StdError), known(low), known(high), known(effect.P())})
	}
	return writeRecord(cmd.OutOrStdout(), record, f.json)
}

// adjusting names the covariates that the regression used, and those that it did
// not. One indicator of a text column is always redundant, which is no news.
func (s *study) adjusting(redundant []int) (used, idle []string) {
	columns := s.data.Columns[2 : len(s.data.Columns)-1]
	counts := make([]bool, len(columns))
	for at, source := range s.covariates.Source {
		counts[source] = counts[source] || !slices.Contains(redundant, at)
	}
	used = []string{}
	for source, column := range columns {
		if counts[source] {
			used = append(used, column.Name)
		} else {
			idle = append(idle, column.Name)
		}
	}
	return used, idle
}

type estimateRecord struct {
	studyRecord
	Design     string         `json:"design"`
	Outcome    string         `json:"outcome"`
	Covariates []string       `json:"covariates"`
	Variance   stats.Variance `json:"variance"`
	Effects    []effectRecord `json:"effects"`
}

type effectRecord struct {
	Arm      string   `json:"arm"`
	Versus   string   `json:"versus"`
	Estimate float64  `json:"estimate"`
	StdError *float64 `json:"std_error"`
	Low      *float64 `json:"ci_low"`
	High     *float64 `json:"ci_high"`
	P        *float64 `json:"p_value"`
}

// known returns nil for NaN, which JSON writes as null.
func known(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

var varianceSentences = map[stats.Variance]string{
	stats.Robust:     "Standard errors are robust (HC1).",
	stats.Balanced:   "Standard errors come from the spread within blocks.",
	stats.Within:     "Standard errors come from the spread within blocks, given their uneven arms.",
	stats.Between:    "Standard errors come from the spread between blocks, since some have a single unit in an arm.",
	stats.NoVariance: "There are too few units or blocks for a standard error.",
}

func (r estimateRecord) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Average effect on %s after %s, for %s.\n", table.Safe(r.Outcome), r.Design, r.population())
	if len(r.Covariates) > 0 {
		fmt.Fprintf(&text, "Adjusted for %s. ", table.Safe(strings.Join(r.Covariates, ", ")))
	}
	rows := [][]string{{table.Safe(r.Treatment), "estimate", "std. error", "95% interval", "p"}}
	for _, e := range r.Effects {
		rows = append(rows, e.cells())
	}
	fmt.Fprintf(&text, "%s\n\n%s\n%s", varianceSentences[r.Variance], aligned(rows), r.sizes())
	return text.String()
}

func (e effectRecord) cells() []string {
	cells := []string{table.Safe(e.Arm + " vs " + e.Versus), decimals(e.Estimate, 0, 4), "-", "-", "-"}
	if e.StdError != nil {
		figure := func(x float64) string { return decimals(x, *e.StdError, 3) }
		cells[1], cells[2], cells[3] = figure(e.Estimate), figure(*e.StdError), figure(*e.Low)+" to "+figure(*e.High)
	}
	if e.P != nil && *e.P < 0.001 {
		cells[4] = "<0.001"
	} else if e.P != nil {
		cells[4] = fmt.Sprintf("%.3f", *e.P)
	}
	return cells
}
