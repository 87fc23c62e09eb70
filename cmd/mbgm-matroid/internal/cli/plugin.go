package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/scaffold"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

func newPluginCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin",
		Short: "Write and test a constraint of your own",
		Long: `A plugin is a Go program or a Python file that says whether a set of rows is
independent (a matroid), is enough for a block (a rule), or fits in one (a ceiling).
Give it to solve or verify with --plugin. It runs with your rights.`,
		Example: `  mbgm-matroid plugin new quota --lang python
  mbgm-matroid plugin check quota/plugin.py quota/study.csv`,
	}
	cmd.AddCommand(newPluginNewCommand(), newPluginCheckCommand(a))
	return cmd
}

func newPluginNewCommand() *cobra.Command {
	language, kind := scaffold.Go, scaffold.Matroid
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Write a working plugin, with its test",
		Long: `Write a working plugin in DIR, with its test, a table to try it on, and a copy of
the kit. No file is overwritten.`,
		Example: `  mbgm-matroid plugin new quota
  mbgm-matroid plugin new quota --lang python
  mbgm-matroid plugin new budget --lang python --kind rule
  mbgm-matroid plugin new limit --kind ceiling`,
		Args: positional("DIR"),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir := args[0]
			if name, isFile := strings.CutSuffix(dir, ".py"); isFile && language != scaffold.Python {
				return usage.Errorf("plugin new takes a folder, and writes Go by default: for Python, run mbgm-matroid plugin new %s --lang python", name)
			}
			commands, err := scaffold.New(dir, language, kind)
			if err != nil {
				return err
			}
			if strings.Contains(dir, " ") {
				dir = strconv.Quote(dir)
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "Wrote a plugin in %s. Try it:\n\n  cd %[1]s\n  %s\n", dir, strings.Join(commands, "\n  "))
			return err
		},
	}
	choiceVar(cmd, cmd.Flags(), &language, "lang", "the plugin's language", []option[scaffold.Language]{
		{"go", scaffold.Go}, {"python", scaffold.Python},
	})
	choiceVar(cmd, cmd.Flags(), &kind, "kind", "what the plugin defines", []option[scaffold.Kind]{
		{"matroid", scaffold.Matroid}, {"rule", scaffold.Rule}, {"ceiling", scaffold.Ceiling},
	})
	return cmd
}
