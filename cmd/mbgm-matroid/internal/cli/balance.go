package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

func newBalanceCommand(a *app) *cobra.Command {
	var f studyFlags
	cmd := &cobra.Command{
		Use:   "balance BLOCKS --treatment COL --covariates A,B",
		Short: "Compare the arms' covariates before and after matching",
		Long: `Balance prints the standardised mean difference of each covariate between the
arms: before matching, and under the matching weights that the blocks imply. A
difference under 0.1 is commonly taken as balanced.

BLOCKS is a table with a column of blocks, such as solve writes, or - for
standard input. The covariates need not be those that made the blocks.`,
		Example: `  mbgm-matroid balance blocks.csv --treatment treat --covariates age,income,region

  # For the effect on the treated, as JSON.
  mbgm-matroid balance blocks.csv --treatment treat --covariates age,income --target 1 --json`,
		Args: positional("BLOCKS"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(f.covariates) == 0 {
				return usage.Errorf("name the columns to compare with --covariates")
			}
			s, err := f.load(a, cmd, args[0], table.KeepRow)
			if err != nil {
				return err
			}
			b, err := s.Balance(s.covariates.Columns)
			if err != nil {
				return s.explain(err)
			}
			record := s.balanceRecord(b)
			s.remindOfTarget(cmd, s.data.Units-record.Units)
			return writeRecord(cmd.OutOrStdout(), record, f.json)
		},
	}
	sections := newFlagSections(cmd)
	sections.add("Analysis", func(flags *pflag.FlagSet) {
		flags.StringSliceVar(&f.covariates, "covariates", nil, "the `COLUMNS` to compare (required)")
		f.addArms(flags)
	})
	sections.add("Input", f.addInput)
	completeWithNothing(cmd, "covariates", "treatment", "target", "control", "block")
	return cmd
}

type balanceRecord struct {
	studyRecord
	Covariates []covariateRecord `json:"covariates"`
}

type covariateRecord struct {
	Name        string             `json:"name"`
	MeansBefore []float64          `json:"means_before"` // one an arm
	MeansAfter  []float64          `json:"means_after"`
	Spread      float64            `json:"standard_deviation"`
	Differences []differenceRecord `json:"differences"`
}

type differenceRecord struct {
	Arm    string  `json:"arm"`
	Versus string  `json:"versus"`
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

func (s *study) balanceRecord(b *stats.Balance) balanceRecord {
	r := balanceRecord{studyRecord: s.record(b.Samples)}
	for at, c := range b.Covariates {
		record := covariateRecord{Name: s.covariates.Names[at], MeansBefore: c.Before, MeansAfter: c.After, Spread: c.Spread}
		for arm := range s.Arms {
			for versus := range arm {
				before, after := c.Difference(arm, versus)
				record.Differences = append(record.Differences, differenceRecord{s.arms[arm], s.arms[versus], before, after})
			}
		}
		r.Covariates = append(r.Covariates, record)
	}
	return r
}

func (r balanceRecord) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Standardised mean differences. The weights stand for %s.\n\n", r.population())
	for pair, d := range r.Covariates[0].Differences {
		rows := [][]string{{table.Safe(fmt.Sprintf("%s: %s vs %s", r.Treatment, d.Arm, d.Versus)), "before", "after"}}
		for _, c := range r.Covariates {
			d := c.Differences[pair]
			rows = append(rows, []string{table.Safe(c.Name), decimals(d.Before, 1, 4), decimals(d.After, 1, 4)})
		}
		fmt.Fprintln(&text, aligned(rows))
	}
	return text.String() + r.sizes()
}
