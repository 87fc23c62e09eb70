package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// An intersectCommand is one run of intersect.
type intersectCommand struct {
	*app
	weighted, allowPlugins bool
	plugins                host.Config // what all of an instance's plugins share
	cmd                    *cobra.Command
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

The other types are bases, laminar, linear, transversal, treatment and uniform;
contraction, direct_sum, dual, elongation, restriction, truncation and union; and
plugin. docs/intersect.md gives their fields.`,
		Example: `  mbgm-matroid intersect instance.json
  mbgm-matroid intersect instance.json --weighted`,
		Args: positional("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd.Context(), args[0]) },
	}
	flags := c.cmd.Flags()
	flags.BoolVar(&c.weighted, "weighted", false, `find a set of the greatest total of "weights", of any size`)
	flags.BoolVar(&c.allowPlugins, "allow-plugins", false, "run the programs that FILE names, with your rights")
	flags.StringVar(&c.plugins.Python, "plugin-python", "", "the `PYTHON` for .py plugins (default: the first on PATH that has grpcio)")
	flags.DurationVar(&c.plugins.Timeout, "plugin-timeout", 0, "the longest `TIME` to wait for a plugin's reply (default: 10s to start, then 1m)")
	completeWithNothing(c.cmd, "plugin-timeout")
	return c.cmd
}

func (c *intersectCommand) run(ctx context.Context, path string) error {
	if c.cmd.Flags().Changed("plugin-timeout") && c.plugins.Timeout <= 0 {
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

func (c *intersectCommand) answer(ctx context.Context, path string) (*instance.Answer, error) {
	in, err := c.read(path)
	if err != nil {
		return nil, err
	}
	if c.weighted && in.Weights == nil {
		return nil, usage.Errorf(`--weighted needs "weights" in the instance, one for each element`)
	}
	var named []string
	for _, plugin := range in.Plugins {
		named = append(named, fmt.Sprintf("%q", plugin))
	}
	if len(named) > 0 && !c.allowPlugins {
		return nil, usage.Errorf("the instance would run %s with your rights: if you trust it, add --allow-plugins", strings.Join(named, " and "))
	}
	c.status.Set("intersecting")
	m, err := in.Build(ctx, func(ctx context.Context, own host.Config) (*host.Plugin, error) {
		if !filepath.IsAbs(own.Path) {
			own.Path = filepath.Join(filepath.Dir(path), own.Path)
		}
		own.Python, own.Timeout, own.Logger = c.plugins.Python, c.plugins.Timeout, c.log
		return host.Start(ctx, own)
	})
	if err != nil {
		return nil, err
	}
	defer m.Close()
	var answer *instance.Answer
	if c.weighted {
		answer, err = m.Heaviest(ctx, in.Weights)
	} else {
		answer, err = m.Largest(ctx)
	}
	if errors.Is(err, intersect.ErrNotMatroid) && len(named) > 0 {
		err = fmt.Errorf("plugin %s: %w\nFor a counterexample, put its columns in a table and run: %s plugin check PATH DATA",
			strings.Join(named, " or "), err, program)
	}
	return answer, cmp.Or(framework.Err(m.First), framework.Err(m.Second), err)
}

func (c *intersectCommand) read(path string) (*instance.Instance, error) {
	if path == "-" {
		return instance.Read(c.cmd.InOrStdin())
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return instance.Read(file)
}
