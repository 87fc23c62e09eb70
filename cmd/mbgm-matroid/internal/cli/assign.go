package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// largestShare keeps shares times block sizes far from overflow.
const largestShare = 10_000

type assignFlags struct {
	blockedFlags
	arms                 []string
	seed                 uint64
	level                bool
	column, out, summary string
}

func newAssignCommand(a *app) *cobra.Command {
	var f assignFlags
	cmd := &cobra.Command{
		Use:   "assign BLOCKS --seed N",
		Short: "Assign treatment at random within blocks",
		Long: `Assign draws an arm for each unit, and writes the table with a new column. Each
block is split among the arms as evenly as their shares allow, and every unit has
the same chances. The same table, arms and seed give the same draw on any machine
and in any version.

Blocks are drawn independently, so their odd units can add up to uneven totals.
With --level they are drawn together, and the totals are even too.

BLOCKS is a table with a column of blocks, such as solve writes, or - for
standard input. Rows with no block get no arm.`,
		Example: `  mbgm-matroid solve study.csv --covariates age,income --min-size 4 --out blocks.csv
  mbgm-matroid assign blocks.csv --seed 2718 --out trial.csv

  # Twice as many controls as units on either dose.
  mbgm-matroid assign blocks.csv --seed 2718 --arms placebo=2,low,high --out trial.csv`,
		Args: positional("BLOCKS"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0]) },
	}
	sections := newFlagSections(cmd)
	sections.add("Assignment", func(flags *pflag.FlagSet) {
		flags.Func("seed", "any whole number `N`, which fixes the draw (required)", seedSetter(&f.seed))
		flags.StringSliceVar(&f.arms, "arms", []string{"control", "treated"}, "the arms' `NAMES`, each with =N if its share is not 1")
		flags.BoolVar(&f.level, "level", false, "also keep each arm's total within one unit of its share")
	})
	sections.add("Output", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.column, "column", "arm", "the `NAME` of the new column")
		flags.StringVarP(&f.out, "out", "o", "-", "write the table to this `FILE`")
		flags.StringVar(&f.summary, "summary", "", "write the seed and the arms' sizes to this `FILE`, as JSON")
	})
	sections.add("Input", f.addInput)
	completeWithNothing(cmd, "seed", "arms", "column", "block")
	return cmd
}

// seedSetter reads decimal digits, where the flag package would take 010 for octal.
func seedSetter(seed *uint64) func(string) error {
	return func(text string) (err error) {
		if *seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return errors.New("give a whole number that is not negative, of at most 19 digits")
		}
		return nil
	}
}

// parseArms reads --arms.
func (f *assignFlags) parseArms() (names []string, shares []int, err error) {
	if len(f.arms) < 2 || len(f.arms) > mostArms {
		return nil, nil, usage.Errorf("--arms takes from 2 to %d names, such as control,treated", mostArms)
	}
	for _, arm := range f.arms {
		name, text, hasShare := strings.Cut(arm, "=")
		name, share := strings.TrimSpace(name), 1
		if hasShare {
			if share, err = strconv.Atoi(strings.TrimSpace(text)); err != nil || share < 1 || share > largestShare {
				return nil, nil, usage.Errorf("--arms: the share in %s must be a whole number from 1 to %d, as in control=2,treated=1",
					table.Quote(arm), largestShare)
			}
		}
		if name == "" {
			return nil, nil, usage.Errorf("--arms has an arm with no name")
		}
		if slices.ContainsFunc(names, func(other string) bool { return f.input.LabelKey(other) == f.input.LabelKey(name) }) {
			return nil, nil, usage.Errorf("--arms names %s twice: to give it twice the units, write %s=2", table.Quote(name), table.Safe(name))
		}
		names, shares = append(names, name), append(shares, share)
	}
	return names, shares, nil
}

func (f *assignFlags) run(a *app, cmd *cobra.Command, path string) error {
	if !cmd.Flags().Changed("seed") {
		return usage.Errorf("give any whole number as --seed, and record it: it lets others repeat the draw")
	}
	if strings.TrimSpace(f.column) == "" {
		return usage.Errorf("--column needs a name")
	}
	names, shares, err := f.parseArms()
	if err != nil {
		return err
	}
	if err := checkTableOutputs(cmd, []string{path}, f.out, f.summary); err != nil {
		return err
	}
	return f.read(a, cmd, path, table.KeepRow, nil, func(t *table.Table, data *table.Data) error {
		if err := data.CheckOutput(f.out); err != nil {
			return err
		}
		blocks := data.Columns[0]
		draw := stats.Assign
		if f.level {
			draw = stats.AssignLevel
		}
		arm, err := draw(blocks.Codes, shares, f.seed)
		if small, ok := errors.AsType[*stats.SmallBlockError](err); ok {
			return fmt.Errorf("block %s has %s, too few to be sure of every arm (%d of the %d blocks are too small): "+
				"make the blocks with solve --min-size %d, or ask for fewer arms",
				table.Quote(blocks.Levels[small.Block]), words.Count(small.Size, "unit"), small.Blocks, len(blocks.Levels), small.Need)
		} else if err != nil {
			return err
		}
		record := assignRecord{FormatVersion: analysisVersion, Seed: f.seed, Level: f.level,
			Column: t.NewName(f.column), Rows: data.Rows, Blocks: len(blocks.Levels)}
		record.count(names, shares, arm)
		arms := table.Labels(f.column, arm, names)
		if err := a.writeOutputs(cmd,
			output{f.summary, func(w io.Writer) error { return writeRecord(w, record, true) }},
			output{f.out, func(w io.Writer) error { return data.Write(cmd.Context(), w, f.out, arms) }},
		); err != nil {
			return err
		}
		return writeRecord(cmd.ErrOrStderr(), record, false)
	})
}

type assignRecord struct {
	FormatVersion int           `json:"format_version"`
	Seed          uint64        `json:"seed"`
	Level         bool          `json:"level,omitempty"`
	Column        string        `json:"column"`
	Rows          int           `json:"rows"`
	Units         int           `json:"units"` // in blocks
	Blocks        int           `json:"blocks"`
	Arms          []shareRecord `json:"arms"`
}

type shareRecord struct {
	Arm   string `json:"arm"`
	Share int    `json:"share"`
	Units int    `json:"units"`
}

func (r *assignRecord) count(names []string, shares, arm []int) {
	for at, name := range names {
		r.Arms = append(r.Arms, shareRecord{Arm: name, Share: shares[at]})
	}
	for _, at := range arm {
		if at >= 0 {
			r.Arms[at].Units++
			r.Units++
		}
	}
}

func (r assignRecord) String() string {
	var sizes []string
	for _, arm := range r.Arms {
		sizes = append(sizes, fmt.Sprintf("%d %s", arm.Units, table.Safe(arm.Arm)))
	}
	draw := fmt.Sprintf("seed %d", r.Seed)
	if r.Level {
		draw += " and level totals"
	}
	text := fmt.Sprintf("Assigned %s in %s with %s, in column %s: %s.\n",
		words.Count(r.Units, "unit"), words.Count(r.Blocks, "block"), draw, table.Quote(r.Column), strings.Join(sizes, ", "))
	if r.Units < r.Rows {
		text += fmt.Sprintf("%s with no block got no arm.\n", words.Count(r.Rows-r.Units, "row"))
	}
	return text
}
