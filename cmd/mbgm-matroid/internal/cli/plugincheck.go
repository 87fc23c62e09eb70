package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/pluginflags"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

type pluginCheckFlags struct {
	plugin pluginflags.Flags
	input  table.Options
	check  oracletest.Options
}

func newPluginCheckCommand(a *app) *cobra.Command {
	var f pluginCheckFlags
	cmd := &cobra.Command{
		Use:   "check PATH DATA",
		Short: "Test a plugin against the protocol and the axioms",
		Long: `Run the plugin at PATH on the table DATA, and test that it keeps to the protocol,
to its own answers and to the axioms: those of a matroid; for a rule, that rows
which are enough stay so when more are added; for a ceiling, that rows which fit
still do when some leave. A fault is shown as a counterexample from which no row
can be dropped, and the exit code is 1.

Up to 12 rows, every subset is tried. A larger table is sampled, which can miss
a rare fault.`,
		Example: `  mbgm-matroid plugin check ./quota study.csv
  mbgm-matroid plugin check jobs.py jobs.csv --plugin-arg deadline=due --questions 200000`,
		Args: positional("PATH", "DATA"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(a, cmd, args[0], args[1]) },
	}
	f.plugin.Add(cmd.Flags())
	cmd.Flags().IntVar(&f.check.Questions, "questions", plugincheck.DefaultQuestions, "spend about `N` questions on samples")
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
	plugin, err := host.Start(ctx, config)
	if err != nil {
		return err
	}
	defer plugin.Close()
	data, err := f.load(a, cmd, plugin, dataPath)
	if err != nil {
		return pluginflags.ExplainColumn(plugin, path, err)
	}
	fmt.Fprintln(out, plugin.Usage())
	if python := plugin.Python(); python != "" {
		fmt.Fprintln(out, "Run by", python)
	}
	subject := plugincheck.OnTable(path, plugin, data)
	if err := subject.Load(); err != nil {
		return err
	}
	passed := func(line string) { fmt.Fprintln(out, "ok ", line) }
	passed(fmt.Sprintf("protocol: it starts, describes itself and loads %d rows", subject.Rows))
	return plugincheck.Run(ctx, subject, f.check, passed)
}

func (f *pluginCheckFlags) load(a *app, cmd *cobra.Command, plugin *host.Plugin, path string) (*table.Data, error) {
	f.input.Threads, f.input.Stdin = a.threads, cmd.InOrStdin()
	t, err := table.Open(cmd.Context(), path, f.input)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	data, err := t.Load(cmd.Context(), pluginflags.Requests(plugin)...)
	for _, note := range t.Notes() {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	return data, err
}
