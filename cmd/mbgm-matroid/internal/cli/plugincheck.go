package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugged"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

type pluginCheckFlags struct {
	plugin plugged.Flags
	input  table.Options
	check  oracletest.Options
}

func newPluginCheckCommand(a *app) *cobra.Command {
	var f pluginCheckFlags
	cmd := &cobra.Command{
		Use:   "check PATH DATA",
		Short: "Test a plugin against the protocol and the matroid axioms",
		Long: `Run the plugin at PATH on the table DATA, and test that it keeps to the protocol,
to its own answers and to the matroid axioms. A fault is shown as a counterexample
from which no row can be dropped, and the exit code is 1.

Up to 12 rows, every subset is tried. A larger table is sampled, which can miss
a rare fault.`,
		Example: `  mbgm-matroid plugin check ./quota study.csv
  mbgm-matroid plugin check jobs.py jobs.csv --plugin-arg deadline=due --questions 200000`,
		Args: positional("PATH", "DATA"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0], args[1]) },
	}
	f.plugin.Add(cmd.Flags())
	cmd.Flags().IntVar(&f.check.Questions, "questions", 10_000, "spend about `N` questions on samples")
	cmd.Flags().Uint64Var(&f.check.Seed, "seed", 0, "choose other samples with another `N`")
	f.input.AddFlags(cmd.Flags())
	return cmd
}

func (f *pluginCheckFlags) run(a *app, cmd *cobra.Command, path, dataPath string) error {
	ctx, out := cmd.Context(), cmd.OutOrStdout()
	config, err := f.plugin.Config(path, a.log)
	if err != nil {
		return err
	}
	if f.check.Questions < 1 {
		return usage.Errorf("--questions must be at least 1, not %d", f.check.Questions)
	}
	config.AskAlways = true
	plugin, err := host.Start(ctx, config)
	if err != nil {
		return err
	}
	defer plugin.Close()
	data, err := f.load(a, cmd, plugin, dataPath)
	if err != nil {
		return plugged.ExplainColumn(plugin, path, err)
	}
	fmt.Fprintln(out, plugin.Usage())
	if python := plugin.Python(); python != "" {
		fmt.Fprintln(out, "Run by", python)
	}
	subject := plugincheck.Subject{Config: config, Plugin: plugin, Rows: data.Units, Cells: plugged.Cells(plugin, data)}
	err = plugincheck.Run(ctx, subject, f.check, func(line string) { fmt.Fprintln(out, "ok ", line) })
	if found, ok := errors.AsType[*oracletest.Counterexample](err); ok {
		return fmt.Errorf("plugin %s fails on %s: %s\n%s", path, found.Rule, found.Reason, asRows(found, subject, data))
	}
	return err
}

func (f *pluginCheckFlags) load(a *app, cmd *cobra.Command, plugin *host.Plugin, path string) (*table.Data, error) {
	f.input.Threads, f.input.Stdin = a.threads, cmd.InOrStdin()
	t, err := table.Open(cmd.Context(), path, f.input)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	data, err := t.Load(cmd.Context(), plugged.Requests(plugin)...)
	for _, note := range t.Notes() {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	return data, err
}

// asRows shows a counterexample's sets as rows of the table, counted from 1, and
// then the cells that the plugin has of those rows.
func asRows(found *oracletest.Counterexample, subject plugincheck.Subject, data *table.Data) string {
	var text strings.Builder
	for _, set := range found.Sets {
		rows := make([]string, len(set.Elements))
		for i, unit := range set.Elements {
			rows[i] = strconv.Itoa(data.Row(unit) + 1)
		}
		fmt.Fprintf(&text, "  %s = rows {%s}\n", set.Name, strings.Join(rows, ", "))
	}
	columns, units := subject.Plugin.Columns(), found.Elements()
	if len(columns) > 0 && len(units) > 0 {
		w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		fmt.Fprint(w, "\n  row")
		for _, name := range columns {
			fmt.Fprint(w, "\t", table.Safe(name))
		}
		for _, unit := range units {
			fmt.Fprint(w, "\n  ", data.Row(unit)+1)
			for _, name := range columns {
				fmt.Fprint(w, "\t", table.Safe(subject.Cells[name][unit]))
			}
		}
		w.Flush()
	}
	return strings.TrimSuffix(text.String(), "\n")
}
