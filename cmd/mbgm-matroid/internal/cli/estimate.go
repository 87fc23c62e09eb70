package cli

import (
	"slices"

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

// largeSample is the effective size below which the normal interval is known to miss
// much more often than it should.
const largeSample = 50

type estimateFlags struct {
	studyFlags
	outcome, design string
	options         stats.Options
}

func newEstimateCommand(a *app) *cobra.Command {
	f := estimateFlags{design: designMatching}
	cmd := &cobra.Command{
		Use:   "estimate BLOCKS --treatment COL --outcome COL",
		Short: "Estimate the treatment effect after matching or blocking",
		Long: `Estimate prints the effect of each arm against each other, with its standard
error and 95% confidence interval.

With --design matching, it regresses the outcome on the arms under the matching
weights, and the standard errors are robust (HC3). With --design blocking, for an
experiment that was randomised within its blocks, it averages the blocks'
differences in means, and the standard errors come from the randomisation.

The intervals allow for few units and uneven weights. An outcome of 0 and 1, or of
yes and no, gets an interval that allows for rare events, and risk and odds ratios.
Where the data supports no interval, there is none, and the output says why.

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
	sections.add("Standard errors", func(flags *pflag.FlagSet) {
		choiceVar(cmd, flags, &f.options.LargeSample, "se", "small-sample errors and intervals (hc3), or large-sample ones (hc1)",
			[]option[bool]{{"hc3", false}, {"hc1", true}})
		flags.BoolVar(&f.options.Cluster, "cluster", false, "cluster the standard errors by block")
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
	if f.design == designBlocking && (f.options.Cluster || cmd.Flags().Changed("se") && !f.options.LargeSample) {
		return usage.Errorf("--design blocking takes its standard errors from the randomisation within blocks: leave out --cluster and --se hc3")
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
		e, err = s.Blocked(outcome.Values, f.options)
	} else {
		e, err = s.Matched(outcome.Values, s.covariates.Columns, f.options)
	}
	if err != nil {
		return s.explain(err)
	}
	if f.design == designMatching && len(s.data.Missing) == 0 {
		s.remindOfTarget(cmd, s.data.Rows-s.data.Units)
	}

	record := estimateRecord{studyRecord: s.record(e.Samples), Design: f.design, Outcome: outcome.Name,
		Variance: e.Variance, Interval: e.Interval}
	var idle []string
	record.Covariates, idle = s.adjusting(e.Redundant)
	for _, name := range idle {
		printNotes(cmd, []string{table.Quote(name) + " is left out, being constant or determined by the arms and the other covariates"})
	}
	for _, effect := range e.Effects {
		record.Effects = append(record.Effects, s.effectRecord(effect))
	}
	if f.options.LargeSample && slices.ContainsFunc(e.Samples, func(arm stats.Sample) bool { return arm.Effective < largeSample }) {
		printNotes(cmd, []string{"an arm has few effective units, so the intervals of --se hc1 may be far too narrow: leave that flag out"})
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
