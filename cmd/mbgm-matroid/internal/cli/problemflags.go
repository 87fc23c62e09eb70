package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/adjacency"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/metric"
)

// problemFlags are the flags that solve and verify share.
type problemFlags struct {
	problem.Spec
	input table.Options
}

func (f *problemFlags) add(sections *flagSections) {
	cmd, d := sections.cmd, &f.Distance
	sections.add("Distance", func(flags *pflag.FlagSet) {
		flags.StringSliceVar(&d.Covariates, "covariates", nil, "the columns `A,B` to compare: numbers, dates or text (default on a map: location)")
		choiceVar(cmd, flags, &d.Scale, "scale", "how to put covariates on one footing", []option[metric.Scale]{
			{"studentize", metric.Studentize}, {"mahalanobis", metric.Mahalanobis}, {"none", metric.Unscaled},
		})
		choiceVar(cmd, flags, &d.Metric, "metric", "how differences make a distance", []option[metric.Metric]{
			{"euclidean", metric.Euclidean}, {"manhattan", metric.Manhattan}, {"chebyshev", metric.Chebyshev}, {"haversine", metric.Haversine},
		})
		flags.StringSliceVar(&d.Weights, "weights", nil, "how much covariates count, as in `A=2,B=0.5` (default 1)")
		flags.Float64Var(&d.Location, "location", 0, "on a map, compare location beside the covariates, as one more with weight `W`")
		flags.BoolVar(&d.Propensity, "propensity", false, "compare the chance of --treatment that the covariates predict")
		flags.BoolVar(&d.Logit, "logit", false, "with --propensity, compare the log odds in place of the chance")
		flags.StringVar(&d.Matrix, "distances", "", "a `FILE` with a matrix in place of covariates: square, or treated by controls; inf forbids a pair")
	})
	sections.add("Constraints (every block meets all; an option belongs to the family typed before it)", func(flags *pflag.FlagSet) {
		flags.Var(&f.Count, "blocks", "there are exactly `K` blocks, or with \"most\", as many as can be found")
		flags.IntVar(&f.MinSize, "min-size", 0, "every block has at least `N` units")
		flags.IntVar(&f.MaxSize, "max-size", 0, "every block has at most `N` units")
		f.Family = family.AddFlags(flags)
	})
	sections.add("Restrictions", func(flags *pflag.FlagSet) {
		flags.StringSliceVar(&f.Exact, "exact", nil, "a block's units agree in columns `A,B`")
		flags.Var(&f.Calipers, "caliper", "no block is wider than `D`, or as in age=5, wider in one column; units that do not fit stay unassigned")
		flags.StringSliceVar(&f.Target, "target", nil, "only units of this `CLASS` of --treatment must be placed")
	})
	sections.add("Contiguity", func(flags *pflag.FlagSet) { f.Adjacency = adjacency.AddFlags(flags) })
}

func (f *problemFlags) addInput(sections *flagSections) {
	sections.add("Reading the table", func(flags *pflag.FlagSet) {
		flags.StringVar(&f.ID, "id", "", "the column `COL` that names rows in messages, --adjacency and --apart (default: id, if there is one)")
		f.input.AddFlags(flags)
	})
	cmd := sections.cmd
	complete(cmd, "blocks", cobra.FixedCompletions([]string{"most"}, cobra.ShellCompDirectiveNoFileComp))
	completeWithNothing(cmd, "min-size", "max-size", "caliper", "target", "weights", "location", "tolerance")
	complete(cmd, "islands", cobra.FixedCompletions([]string{"error", "drop", "link"}, cobra.ShellCompDirectiveNoFileComp))
	complete(cmd, "missing", cobra.FixedCompletions([]string{"error", "drop", "impute", "impute,drop"}, cobra.ShellCompDirectiveNoFileComp))
	for _, name := range append(f.Family.ColumnFlags(), "covariates", "exact", "id", "categorical", "numeric", "block") {
		if cmd.Flags().Lookup(name) != nil {
			complete(cmd, name, f.completeColumns)
		}
	}
}

// completeColumns completes the last of a list of the table's columns.
func (f *problemFlags) completeColumns(cmd *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	ctx, cancel := context.WithTimeout(cmd.Context(), 5*time.Second) // a huge table must not hang the shell
	defer cancel()
	if len(args) > 0 && args[0] != "-" {
		if t, err := table.Open(ctx, args[0], f.input); err == nil {
			defer t.Close()
			before := typed[:strings.LastIndexByte(typed, ',')+1]
			for _, name := range t.Header() {
				name = before + table.Safe(strings.TrimSpace(name))
				if strings.HasPrefix(name, typed) {
					names = append(names, name)
				}
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

// check refuses flags that contradict each other or would be ignored.
func (f *problemFlags) check(flags *pflag.FlagSet) error {
	if err := refuseEmpty(flags, "covariates", "weights", "distances", "exact", "target", "id"); err != nil {
		return err
	}
	d, given := f.Distance, flags.Changed
	_, treatment := f.Family.Treatment()
	for _, name := range []string{"covariates", "scale", "metric", "weights", "location", "propensity", "logit"} {
		if d.Matrix != "" && given(name) {
			return usage.Errorf("--distances takes the place of covariates, so it does not go with --%s", name)
		}
		if len(d.Covariates) == 0 && given(name) {
			return usage.Errorf("--%s needs --covariates A,B, which say which units are alike: without them, a map's units are compared by location alone", name)
		}
	}
	haversine := d.Metric == metric.Haversine
	for _, rule := range []struct {
		broken bool
		advice string
	}{
		{!(d.Location >= 0) || math.IsInf(d.Location, 0), "--location is a weight, a number from 0 up"},
		{haversine && d.Location > 0, "--metric haversine compares locations already, so it does not go with --location"},
		{f.Count.Given() && f.Calipers.Given(), "--blocks does not go with --caliper, which leaves units out: give one of them"},
		{f.Family.Even() && f.Count.Blocks == 0, "--even needs --blocks K, the number of blocks that share the total"},
		{f.MinSize < 0, "--min-size cannot be negative"},
		{given("max-size") && f.MaxSize < max(1, f.MinSize), "--max-size must be at least 1, and at least --min-size"},
		{haversine && len(d.Covariates) != 2, "--metric haversine takes two covariates: latitude, then longitude"},
		{haversine && (given("scale") && d.Scale != metric.Unscaled || given("weights") || d.Propensity),
			"--metric haversine gives kilometres, so it does not go with --scale, --weights or --propensity"},
		{d.Logit && !d.Propensity, "--logit needs --propensity"},
		{d.Propensity && !treatment, "--propensity needs --treatment"},
		{d.Propensity && given("weights"), "--propensity fits the covariates' weights itself, so it does not go with --weights"},
		{given("target") && !treatment, "--target needs --treatment"},
	} {
		if rule.broken {
			return usage.Errorf("%s", rule.advice)
		}
	}
	f.MinSizeGiven = given("min-size")
	return cmp.Or(f.CheckFloor(nil), f.Calipers.Check(), f.Adjacency.Check())
}

// files returns the paths that the flags name, beside the table's.
func (f *problemFlags) files() []string {
	return append(f.Family.Files(), f.Distance.Matrix, f.Adjacency.Path())
}

// refuseEmpty catches the flag whose value was an unset variable of the shell.
func refuseEmpty(flags *pflag.FlagSet, names ...string) error {
	for _, name := range names {
		if flag := flags.Lookup(name); flag.Changed && (flag.Value.String() == "" || flag.Value.String() == "[]") {
			return usage.Errorf("--%s is empty", name)
		}
	}
	return nil
}

// refuseSharing refuses more than one "-" among paths, which are read from or
// written to the named stream.
func refuseSharing(stream string, paths ...string) error {
	dashes := 0
	for _, path := range paths {
		if path == "-" {
			dashes++
		}
	}
	if dashes > 1 {
		return usage.Errorf("only one file can use %s: name the others", stream)
	}
	return nil
}

// open opens the table at path.
func (f *problemFlags) open(ctx context.Context, a *app, path string) (*table.Table, error) {
	a.status.Set("reading")
	f.input.Threads, f.input.Stdin = a.threads, a.process.Stdin
	return table.Open(ctx, path, f.input)
}

func printNotes(cmd *cobra.Command, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
	}
}
