package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
)

// An intersectCommand is one run of intersect.
type intersectCommand struct {
	*app
	weighted, pack bool
	circuit        int
	launch         instance.Launch
	cmd            *cobra.Command
}

func newIntersectCommand(a *app) *cobra.Command {
	c := &intersectCommand{app: a}
	c.cmd = &cobra.Command{
		Use:   "intersect FILE",
		Short: "Find a largest or heaviest set that is independent in two matroids",
		Long: `Find a largest set that is independent in both matroids of FILE, and print it as
JSON with a certificate that no set is larger. FILE may be - for standard input:

  {"elements": 3,
   "first":  {"type": "graphic", "edges": [[0, 1], [1, 2], [2, 0]]},
   "second": {"type": "partition", "parts": [0, 0, 1], "capacity": [1, 1]},
   "weights": [2, 5, 1]}

With "matroid" in place of "first" and "second", print its rank and a basis.

docs/intersect.md gives the fields of each type:
` + typeList(),
		Example: `  mbgm-matroid intersect instance.json
  mbgm-matroid intersect instance.json --weighted
  mbgm-matroid intersect matroid.json --circuit 4 --pack`,
		Args: positional("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args[0]) },
	}
	flags := c.cmd.Flags()
	flags.BoolVar(&c.weighted, "weighted", false, `find a set of the greatest total of "weights", of any size; for one matroid, a basis`)
	flags.IntVar(&c.circuit, "circuit", 0, "for one matroid, also give a circuit that holds element `E`")
	flags.BoolVar(&c.pack, "pack", false, "for one matroid, also give as many disjoint bases as it has")
	flags.BoolVar(&c.launch.Allow, "allow-plugins", false, "run the programs that FILE names, with your rights")
	flags.StringVar(&c.launch.Shared.Python, "plugin-python", "", "the `PYTHON` for .py plugins (default: the first on PATH that has grpcio)")
	flags.DurationVar(&c.launch.Shared.Timeout, "plugin-timeout", 0, "the longest `TIME` to wait for a plugin's reply (default: 10s to start, then 1m)")
	flags.BoolVar(&c.launch.SkipCheck, "plugin-skip-check", false, "answer without first testing the plugins against the axioms")
	completeWithNothing(c.cmd, "circuit", "plugin-timeout")
	return c.cmd
}

// typeList lays out the types of matroid for the help.
func typeList() string {
	const perLine = 8
	var lines []string
	for types := range slices.Chunk(instance.Types(family.ForJSON()), perLine) {
		lines = append(lines, "  "+strings.Join(types, ", "))
	}
	return strings.Join(lines, ",\n")
}

func (c *intersectCommand) run(ctx context.Context, path string) error {
	if c.cmd.Flags().Changed("plugin-timeout") && c.launch.Shared.Timeout <= 0 {
		return usage.Errorf("--plugin-timeout must be positive, such as 30s or 5m")
	}
	answer, err := c.answer(ctx, path)
	c.status.Stop()
	if _, inText := errors.AsType[*instance.Error](err); inText && path != "-" {
		return fmt.Errorf("%s: %w", table.Quote(path), err)
	}
	if err != nil {
		return err
	}
	return answer.Write(c.cmd.OutOrStdout())
}

// A jsonAnswer writes itself as one line.
type jsonAnswer interface{ Write(io.Writer) error }

func (c *intersectCommand) answer(ctx context.Context, path string) (jsonAnswer, error) {
	in, err := c.read(path)
	if err != nil {
		return nil, err
	}
	circuit := c.cmd.Flags().Changed("circuit")
	switch {
	case c.weighted && in.Weights == nil:
		return nil, usage.Errorf(`--weighted needs "weights" in the instance, one for each element`)
	case !in.Single() && (circuit || c.pack):
		return nil, usage.Errorf(`--circuit and --pack ask about one matroid: give "matroid" in place of "first" and "second"`)
	case circuit && (c.circuit < 0 || c.circuit >= in.Elements):
		return nil, usage.Errorf("--circuit is %d, but the matroid has %s, counted from 0", c.circuit, words.Count(in.Elements, "element"))
	case !c.weighted:
		in.Weights = nil
	}
	c.status.Set("intersecting")
	c.launch.Folder, c.launch.Shared.Logger = filepath.Dir(path), c.log
	m, err := in.Build(ctx, c.launch)
	if _, refuted := errors.AsType[*plugincheck.Fault](err); refuted {
		return nil, fmt.Errorf("%w\nRow 1 is the plugin's element 0", err)
	} else if err != nil {
		return nil, err
	}
	defer m.Close()
	var answer jsonAnswer
	switch {
	case in.Single():
		answer, err = c.describe(ctx, m, in.Weights)
	case c.weighted:
		printNotes(c.cmd, in.Weights.Notes())
		answer, err = m.Heaviest(ctx, in.Weights)
	default:
		answer, err = m.Largest(ctx)
	}
	if len(in.Plugins) == 0 {
		err = family.BlameOurselves(err)
	} else if errors.Is(err, intersect.ErrNotMatroid) {
		err = fmt.Errorf("plugin %s: %w\nFor a counterexample, put its columns in a table and run: %s plugin check PATH DATA",
			strings.Join(in.Plugins, " or "), err, program)
	}
	return answer, cmp.Or(framework.Err(m.First), framework.Err(m.Second), err)
}

// describe answers the questions about one matroid.
func (c *intersectCommand) describe(ctx context.Context, m *instance.Matroids, weights *instance.Weights) (*instance.Description, error) {
	d, err := m.Describe(weights)
	if err != nil {
		return nil, err
	}
	if c.cmd.Flags().Changed("circuit") {
		d.Circuit = m.Circuit(d.Basis, c.circuit)
	}
	if c.pack {
		err = m.Pack(ctx, d)
	}
	return d, err
}

func (c *intersectCommand) read(path string) (*instance.Instance, error) {
	if path == "-" {
		return instance.Read(c.cmd.InOrStdin(), family.ForJSON())
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return instance.Read(file, family.ForJSON())
}
