package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// mostArms bounds the output, which has a line for each pair of arms.
const mostArms = 100

// blockedFlags say how to read a table that has a column of blocks.
type blockedFlags struct {
	input table.Options
	block string
}

func (f *blockedFlags) addInput(flags *pflag.FlagSet) {
	flags.StringVar(&f.block, "block", "", "the `COLUMN` of blocks (default: the one that solve added last)")
	f.input.AddFlags(flags)
}

// read loads the column of blocks, and then the requests, and hands them to use.
func (f *blockedFlags) read(a *app, cmd *cobra.Command, path string, noBlock table.IfMissing, requests []table.Request,
	use func(*table.Table, *table.Data) error,
) error {
	if err := refuseEmpty(cmd.Flags(), "block"); err != nil {
		return err
	}
	f.input.Threads, f.input.Stdin = a.threads, cmd.InOrStdin()
	a.status.Set("reading")
	t, err := table.Open(cmd.Context(), path, f.input)
	if err != nil {
		return err
	}
	defer t.Close()
	defer func() { printNotes(cmd, t.Notes()) }()
	if f.block == "" {
		f.block = t.Latest("block")
		if _, err := t.Find(f.block); err != nil {
			return usage.Errorf("%w\nGive the table that solve wrote, or name its column of blocks with --block.", err)
		}
	}
	blocks := table.Request{Name: f.block, Kind: table.Label, IfMissing: noBlock}
	data, err := t.Load(cmd.Context(), append([]table.Request{blocks}, requests...)...)
	if err != nil {
		return err
	}
	if len(data.Columns[0].Levels) == 0 {
		return fmt.Errorf("column %s is empty, so no row is in a block", table.Quote(data.Columns[0].Name))
	}
	a.status.Stop()
	notes := t.Notes()
	for _, gap := range data.Missing {
		notes = append(notes, fmt.Sprintf("--missing applied to %s of column %s", words.Count(gap.Cells, "cell"), table.Quote(gap.Column)))
	}
	printNotes(cmd, notes)
	return use(t, data)
}

// studyFlags are the flags that balance and estimate share.
type studyFlags struct {
	blockedFlags
	treatment, control string
	target, covariates []string
	json               bool
}

func (f *studyFlags) addArms(flags *pflag.FlagSet) {
	flags.StringVar(&f.treatment, "treatment", "", "the `COLUMN` that holds each unit's arm (required)")
	flags.StringSliceVar(&f.target, "target", nil, "weight the arms to resemble the units of this `CLASS` (default: all units)")
	flags.StringVar(&f.control, "control", "", "the `CLASS` to subtract (default: one named control or placebo, else the lowest)")
	flags.BoolVar(&f.json, "json", false, "print JSON in place of a table")
}

// A study is a table with blocks and arms.
type study struct {
	stats.Design
	arms              []string // the control first
	blocks, treatment *table.Column
	covariates        *covariate.Set
	data              *table.Data
}

// load reads the study, and any more columns, which end s.data.Columns.
func (f *studyFlags) load(a *app, cmd *cobra.Command, path string, noBlock table.IfMissing, more ...table.Request) (*study, error) {
	if f.treatment == "" {
		return nil, usage.Errorf("name the column of arms with --treatment")
	}
	if err := refuseEmpty(cmd.Flags(), "target", "control", "covariates"); err != nil {
		return nil, err
	}
	requests := slices.Concat([]table.Request{{Name: f.treatment, Kind: table.Label}}, covariate.Requests(f.covariates), more)
	s := &study{}
	return s, f.read(a, cmd, path, noBlock, requests, func(_ *table.Table, data *table.Data) (err error) {
		s.data, s.blocks, s.treatment = data, data.Columns[0], data.Columns[1]
		if err := s.setArms(f.control, f.target); err != nil {
			return err
		}
		if err := checkMagnitudes(data); err != nil {
			return err
		}
		s.covariates, err = covariate.Load(data, f.covariates)
		return err
	})
}

// checkMagnitudes refuses values whose squares could overflow.
func checkMagnitudes(data *table.Data) error {
	for _, column := range data.Columns {
		if unit := slices.IndexFunc(column.Values, func(x float64) bool { return math.Abs(x) > 1e100 }); unit >= 0 {
			return fmt.Errorf("%s: column %s has %v, which is too large to analyse: divide the column by a constant",
				data.Where(unit), table.Quote(column.Name), column.Values[unit])
		}
	}
	return nil
}

func (s *study) setArms(control string, target []string) error {
	levels := s.treatment.Levels
	if len(levels) < 2 {
		return fmt.Errorf("every unit has %s in column %s, so there are no arms to compare", table.Quote(levels[0]), table.Quote(s.treatment.Name))
	}
	if len(levels) > mostArms {
		return fmt.Errorf("column %s has %d different values, but a treatment may have at most %d arms: group its values",
			table.Quote(s.treatment.Name), len(levels), mostArms)
	}
	design, order := stats.Design{Block: s.blocks.Codes, Arm: s.treatment.Codes, Arms: len(levels)}, stats.ArmOrder(levels)
	if control != "" {
		arm, err := s.treatment.Level(control)
		if err != nil {
			return usage.Errorf("--control: %w", err)
		}
		order = slices.Insert(slices.DeleteFunc(order, func(other int) bool { return other == arm }), 0, arm)
	}
	if target != nil {
		design.Target = make([]bool, len(levels))
	}
	for _, class := range target {
		arm, err := s.treatment.Level(class)
		if err != nil {
			return usage.Errorf("--target: %w", err)
		}
		design.Target[arm] = true
	}
	s.Design = design.Reordered(order)
	for _, arm := range order {
		s.arms = append(s.arms, levels[arm])
	}
	return nil
}

// explain puts an error of the stats package in terms of the user's table.
func (s *study) explain(err error) error {
	missing, ok := errors.AsType[*stats.MissingArmError](err)
	if !ok {
		return err
	}
	text := fmt.Sprintf("block %s has no unit with %s in column %s", table.Quote(s.blocks.Levels[missing.Block]),
		table.Quote(s.arms[missing.Arm]), table.Quote(s.treatment.Name))
	if missing.Blocks > 1 {
		text += fmt.Sprintf(", and %d of the %d blocks lack an arm", missing.Blocks, len(s.blocks.Levels))
	}
	if len(s.data.Missing) > 0 && s.data.Options().Missing&table.Drop != 0 {
		return fmt.Errorf("%s; every block needs every arm, and --missing drop may have taken its last unit of one: "+
			"solve again without the rows that have missing cells, or empty the block cells of such blocks to leave them out", text)
	}
	return fmt.Errorf("%s; every block needs every arm: make the blocks with solve --treatment, or draw the arms with assign", text)
}

// remindOfTarget warns when rows have no block and nothing is targeted: that is how
// blocks made for one class look.
func (s *study) remindOfTarget(cmd *cobra.Command, unassigned int) {
	if unassigned > 0 && s.Target == nil {
		printNotes(cmd, []string{"the weights stand for the units in blocks only; if solve had --target, give it here too"})
	}
}
