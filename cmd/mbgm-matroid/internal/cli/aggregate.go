package cli

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

type aggregateFlags struct {
	blockedFlags
	covariates   []string
	perBlock     bool
	out, summary string
}

func newAggregateCommand(a *app) *cobra.Command {
	var f aggregateFlags
	cmd := &cobra.Command{
		Use:   "aggregate BLOCKS --covariates A,B",
		Short: "Replace columns by their block's mean",
		Long: `Aggregate writes the table with each chosen column replaced by its block's mean,
which is microaggregation, and prints the information that is lost: the share of
each column's sum of squares that lay within blocks.

BLOCKS is a table with a column of blocks, such as solve writes, or - for
standard input. Rows with no block get empty cells in the chosen columns. All
other columns are written as they are.`,
		Example: `  mbgm-matroid solve people.csv --covariates age,income --min-size 5 --prefer variance --out blocks.csv
  mbgm-matroid aggregate blocks.csv --covariates age,income --out masked.csv

  # One row a block, with its size and its means.
  mbgm-matroid aggregate blocks.csv --covariates age,income --per-block`,
		Args: positional("BLOCKS"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0]) },
	}
	sections := newFlagSections(cmd)
	sections.add("Aggregation", func(flags *pflag.FlagSet) {
		flags.StringSliceVar(&f.covariates, "covariates", nil, "the `COLUMNS` of numbers or dates to average (required)")
		flags.BoolVar(&f.perBlock, "per-block", false, "write one row a block, with only its label, size and means")
	})
	sections.add("Output", func(flags *pflag.FlagSet) {
		flags.StringVarP(&f.out, "out", "o", "-", "write the table to this `FILE`")
		flags.StringVar(&f.summary, "summary", "", "write the information loss to this `FILE`, as JSON")
	})
	sections.add("Input", f.addInput)
	completeWithNothing(cmd, "covariates", "block")
	return cmd
}

func (f *aggregateFlags) run(a *app, cmd *cobra.Command, path string) error {
	if len(f.covariates) == 0 {
		return usage.Errorf("name the columns to average with --covariates")
	}
	if f.perBlock && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(f.out), ".gz"), ".geojson") {
		return usage.Errorf("--per-block writes a table with no shapes: write .csv, or leave out --per-block to keep the map")
	}
	if err := checkTableOutputs(cmd, []string{path}, f.out, f.summary); err != nil {
		return err
	}
	return f.read(a, cmd, path, table.SkipRow, covariate.Requests(f.covariates), func(t *table.Table, data *table.Data) error {
		if err := f.checkColumns(t, data); err != nil {
			return err
		}
		blocks := data.Columns[0]
		record := newAggregateRecord(data)
		means := make([][]float64, len(f.covariates))
		for at, column := range data.Columns[1:] {
			var lost float64
			means[at], lost = stats.BlockMeans(blocks.Codes, len(blocks.Levels), column.Values)
			record.add(column.Name, lost)
		}
		write := f.writeRows
		if f.perBlock {
			write = f.writeBlocks
		}
		if err := a.writeOutputs(cmd,
			output{f.summary, func(w io.Writer) error { return writeRecord(w, record, true) }},
			output{f.out, func(w io.Writer) error { return write(cmd.Context(), w, data, means) }},
		); err != nil {
			return err
		}
		return writeRecord(cmd.ErrOrStderr(), record, false)
	})
}

// checkColumns refuses columns that have no mean, or that would be written twice.
func (f *aggregateFlags) checkColumns(t *table.Table, data *table.Data) error {
	var seen []int
	for at, name := range slices.Concat([]string{f.block}, f.covariates) {
		position, err := t.Find(name)
		switch {
		case err != nil:
			return err
		case at > 0 && position == seen[0]:
			return usage.Errorf("%s is the column of blocks, so it cannot be one of --covariates", table.Quote(name))
		case slices.Contains(seen, position):
			return usage.Errorf("--covariates names %s twice", table.Quote(name))
		case at > 0 && data.Columns[at].Values == nil:
			return fmt.Errorf("column %s is text, such as %s, which has no mean: leave it out of --covariates, "+
				"and give it to solve --exact so that all units of a block share its value", table.Quote(name), table.Quote(data.Columns[at].Levels[0]))
		}
		seen = append(seen, position)
	}
	return nil
}

// writeRows writes the table with each block's means in place of its units' values.
func (f *aggregateFlags) writeRows(ctx context.Context, w io.Writer, data *table.Data, means [][]float64) error {
	var replaced []table.Added
	for at, name := range f.covariates {
		replaced = append(replaced, meanColumn(name, data.Columns[1+at], means[at], data.Columns[0].Codes).InPlace())
	}
	return data.Write(ctx, w, f.out, replaced...)
}

// writeBlocks writes one row a block.
func (f *aggregateFlags) writeBlocks(ctx context.Context, w io.Writer, data *table.Data, means [][]float64) error {
	blocks := data.Columns[0]
	rows, each := [][]string{{blocks.Name}}, make([]int, len(blocks.Levels))
	for block, label := range blocks.Levels {
		rows, each[block] = append(rows, []string{label}), block
	}
	count := "units"
	for slices.ContainsFunc(data.Columns, func(c *table.Column) bool { return strings.EqualFold(c.Name, count) }) {
		count = "block_" + count
	}
	added := []table.Added{table.Ints(count, blockSizes(blocks))}
	for at, column := range data.Columns[1:] {
		added = append(added, meanColumn(column.Name, column, means[at], each))
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return err
	}
	return convertCSV(ctx, w, f.out, &text, data.Table(), added...)
}

// convertCSV writes a table that this program made, as CSV, in the format that path asks for.
// Text is written in the dialect of like, unless that is nil.
func convertCSV(ctx context.Context, w io.Writer, path string, text io.Reader, like *table.Table, added ...table.Added) error {
	t, err := table.Open(ctx, "-", table.Options{Stdin: text, Delimiter: ',', Decimal: '.', HeaderRow: 1, FooterRows: new(0)})
	if err != nil {
		return err
	}
	defer t.Close()
	t.WriteLike(like)
	data, err := t.Load(ctx)
	if err != nil {
		return err
	}
	return data.Write(ctx, w, path, added...)
}

func blockSizes(blocks *table.Column) []int {
	sizes := make([]int, len(blocks.Levels))
	for _, block := range blocks.Codes {
		sizes[block]++
	}
	return sizes
}

// meanColumn returns the mean of each of blocks. Means of dates, which are days since
// 1970, become the day in which they fall, or the nearest second if column has times.
func meanColumn(name string, column *table.Column, means []float64, blocks []int) table.Added {
	if column.Date {
		const secondsADay = 24 * 60 * 60
		timed := slices.ContainsFunc(column.Values, func(day float64) bool { return day != math.Floor(day) })
		dates := make([]string, len(means))
		for block, mean := range means {
			layout, seconds := time.DateOnly, math.Floor(mean)*secondsADay
			if timed {
				layout, seconds = time.DateTime, math.Round(mean*secondsADay)
			}
			dates[block] = time.Unix(int64(seconds), 0).UTC().Format(layout)
		}
		return table.Labels(name, blocks, dates)
	}
	values := make([]float64, len(blocks))
	for at, block := range blocks {
		values[at] = means[block]
	}
	return table.Floats(name, values)
}
