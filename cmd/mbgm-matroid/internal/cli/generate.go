package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/generate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// generateFlags are those of one kind of instance.
type generateFlags struct {
	units                 int
	seed                  uint64
	out, summary, matroid string
}

// A generator is a kind of instance, and a subcommand of generate.
type generator struct {
	name, short string
	args        []string
	units       int // by default
	// define adds the kind's own flags, and returns what makes an instance from the
	// arguments. Its errors are wrong usage.
	define func(*cobra.Command, *generateFlags) func(args []string) (*generate.Instance, error)
}

var generators = []generator{
	{"triangles", "A distance matrix that hides a partition into triangles", nil, 30, defineTriangles},
	{"tight", "Points on which the paper's algorithm costs twice the optimum", nil, 24, defineTight},
	{"table", "Points in the plane with a random matroid of a family", []string{"FAMILY"}, 24, defineTable},
	{"pair", "Two random matroids that share a basis, as JSON for intersect", []string{"FAMILY", "FAMILY"}, 24, definePair},
	{"study", "A simulated observational study in which the treatment has no effect", nil, 1000, defineStudy},
	{"example", "A simulated survey in which the treatment raises the outcome by 2", nil, 500, defineExample},
}

func newGenerateCommand(a *app) *cobra.Command {
	parent := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded instance to test an idea on",
		Long: `Generate writes an instance, and prints the command that solves it and its optimum,
where that is known. The same flags give the same instance.

A FAMILY is one of ` + strings.Join(generate.Families(), ", ") + ".",
		Example: `  mbgm-matroid generate triangles --units 90 --out triangles.csv
  mbgm-matroid generate table graphic --units 600 --rank 5 --seed 7 --out edges.csv
  mbgm-matroid generate pair graphic partition --units 200 --rank 100 | mbgm-matroid intersect -`,
	}
	for _, g := range generators {
		f := &generateFlags{seed: 1}
		cmd := &cobra.Command{Use: strings.Join(append([]string{g.name}, g.args...), " "), Short: g.short, Args: cobra.NoArgs}
		if g.args != nil {
			cmd.Args, cmd.ValidArgs = positional(g.args...), generate.Families()
			cmd.Long = g.short + ".\n\nA FAMILY is one of " + strings.Join(generate.Families(), ", ") + "."
		}
		flags := cmd.Flags()
		flags.SortFlags = false
		flags.IntVar(&f.units, "units", g.units, "make `N` units")
		build := g.define(cmd, f)
		flags.Func("seed", "any whole number `N`, which fixes the instance (default 1)", seedSetter(&f.seed))
		flags.StringVarP(&f.out, "out", "o", "-", "write the instance to this `FILE`")
		flags.StringVar(&f.summary, "summary", "", "write the optimum, a solution and the solving command to this `FILE`, as JSON")
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			in, err := build(args)
			if err != nil {
				return usage.Errorf("%w", err)
			}
			return f.write(a, cmd, in)
		}
		parent.AddCommand(cmd)
	}
	return parent
}

// instanceFile is what a command calls an instance that went to standard output.
const instanceFile = "FILE"

func (f *generateFlags) file() string {
	if f.out == "-" {
		return instanceFile
	}
	return f.out
}

func defineTriangles(cmd *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	decoys := cmd.Flags().Int("decoys", 2, "add `N` random triangles for each hidden one")
	spoiled := cmd.Flags().Bool("spoil", false, "leave every unit in a triangle, but allow no partition into them")
	return func([]string) (*generate.Instance, error) {
		in, err := generate.Triangles(f.units, *decoys, *spoiled, f.seed)
		if err == nil {
			in.Flags = append([]string{"--distances", f.file()}, in.Flags...)
		}
		return in, err
	}
}

func defineTight(cmd *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	size := cmd.Flags().Int("min-size", 2, "the least `N` units in a block")
	return func([]string) (*generate.Instance, error) { return generate.Tight(f.units, *size, f.seed) }
}

func defineTable(cmd *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	rank := cmd.Flags().Int("rank", 4, "the matroid's rank: a basis has `N` units")
	cmd.Flags().StringVar(&f.matroid, "matroid", "", "also write the matroid to this `FILE`, as JSON for solve --matroid")
	return func(args []string) (*generate.Instance, error) {
		in, err := generate.Table(args[0], f.units, *rank, f.seed)
		if err != nil || in.Matroid["type"] != "bases" {
			return in, err
		}
		if f.matroid == "" {
			return nil, usage.Errorf("a list of bases does not fit in a table's columns: name a file for it with --matroid")
		}
		in.Flags = append(in.Flags, "--matroid", f.matroid)
		return in, nil
	}
}

func definePair(cmd *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	rank := cmd.Flags().Int("rank", 0, "both matroids' rank: a basis has `N` units (default: half the units)")
	return func(args []string) (*generate.Instance, error) {
		if !cmd.Flags().Changed("rank") {
			*rank = max(2, min(f.units, generate.MostUnits)/2)
		}
		return generate.Pair(args[0], args[1], f.units, *rank, f.seed)
	}
}

func defineStudy(cmd *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	shape := simulate.Plain
	var shapes []option[simulate.Shape]
	for _, s := range simulate.Shapes {
		shapes = append(shapes, option[simulate.Shape]{string(s), s})
	}
	choiceVar(cmd, cmd.Flags(), &shape, "shape", "how the data is awkward", shapes)
	return func([]string) (*generate.Instance, error) {
		return f.simulated(shape.Covariates(), func(w io.Writer) error { return simulate.WriteShape(w, shape, f.units, f.seed) })
	}
}

func defineExample(_ *cobra.Command, f *generateFlags) func([]string) (*generate.Instance, error) {
	return func([]string) (*generate.Instance, error) {
		return f.simulated([]string{"age", "income"}, func(w io.Writer) error { return simulate.WriteExample(w, f.units, f.seed) })
	}
}

func (f *generateFlags) simulated(covariates []string, write func(io.Writer) error) (*generate.Instance, error) {
	if f.units < 1 {
		return nil, fmt.Errorf("--units is %d: give a number from 1 up", f.units)
	}
	return &generate.Instance{Write: write, Flags: []string{"--covariates", strings.Join(covariates, ","), "--treatment", "treat"}}, nil
}
