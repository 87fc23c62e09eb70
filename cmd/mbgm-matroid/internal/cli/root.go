package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

const program = "mbgm-matroid"

// subcommands has one line a subcommand.
var subcommands = []func(*app) *cobra.Command{
	// Matching and blocking.
	newSolveCommand,
	newVerifyCommand,

	// Analysis.
	newBalanceCommand,
	newEstimateCommand,
	newAssignCommand,
	newAggregateCommand,

	// Matroids.
	newIntersectCommand,
	newGenerateCommand,

	// Plugins.
	newPluginCommand,

	// The program itself.
	newVersionCommand,
}

func newRootCommand(a *app) *cobra.Command {
	level := hclog.Warn
	root := &cobra.Command{
		Use:   program,
		Short: "Split a table into blocks of similar units",
		Long: `mbgm-matroid splits a table into blocks of similar units, each of which meets
your constraints: it has units of every treatment class, a least size or total,
a connected territory, or whatever a plugin asks for. Every answer comes with a
proven bound on how far it is from the best possible.

Exit codes: 0 done, 1 the run failed, 2 wrong usage, 3 no feasible partition.`,
		Example: `  mbgm-matroid solve study.csv --covariates age,income --treatment treat --out blocks.csv
  mbgm-matroid verify blocks.csv --covariates age,income --treatment treat`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if a.threads < 0 {
				return usage.Errorf("--threads is %d: give a number of cores, or 0 for all", a.threads)
			}
			if a.threads > 0 {
				a.threads = min(a.threads, 4*runtime.NumCPU()) // more only cost memory
				runtime.GOMAXPROCS(a.threads)
			}
			a.log = hclog.New(&hclog.LoggerOptions{Name: program, Level: level, Output: cmd.ErrOrStderr()})
			return nil
		},
	}
	root.PersistentFlags().IntVar(&a.threads, "threads", 0, "use `N` cores, which never changes the output (default: all)")
	completeWithNothing(root, "threads")
	root.PersistentFlags().Bool("events", false, "write standard error as JSON lines, for a program to read") // see eventsFor
	choiceVar(root, root.PersistentFlags(), &level, "log-level", "what to log on standard error", []option[hclog.Level]{
		{"trace", hclog.Trace}, {"debug", hclog.Debug}, {"info", hclog.Info},
		{"warn", hclog.Warn}, {"error", hclog.Error}, {"off", hclog.Off},
	})
	for _, subcommand := range subcommands {
		root.AddCommand(subcommand(a))
	}
	return root
}

// execute runs root. Whatever cobra refuses before a subcommand starts is wrong
// usage, and all wrong usage points to the help.
func execute(ctx context.Context, root *cobra.Command) error {
	started := false
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	if help, _, err := root.Find([]string{"help"}); err == nil {
		help.Args = knownTopic
	}
	walk(root, func(cmd *cobra.Command) {
		if !cmd.Runnable() {
			cmd.Args, cmd.RunE = cobra.ArbitraryArgs, requireSubcommand
		}
		if run := cmd.RunE; run != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	})
	root.SetFlagErrorFunc(explainFlagError)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && (!started || errors.Is(err, usage.Err)) {
		return usage.Errorf("%w\nSee '%s --help'.", err, cmd.CommandPath())
	}
	return err
}

func walk(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, child := range cmd.Commands() {
		walk(child, visit)
	}
}

// knownTopic refuses help on a command that does not exist.
func knownTopic(help *cobra.Command, args []string) error {
	topic, rest, _ := help.Root().Find(args)
	if len(rest) > 0 {
		return requireSubcommand(topic, rest)
	}
	return nil
}

// requireSubcommand is the action of a command that only groups others. Left to
// itself, cobra answers a misspelt subcommand with the help and exit code 0.
func requireSubcommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		fmt.Fprint(cmd.ErrOrStderr(), cmd.UsageString(), "\n")
		return usage.Errorf("name a command")
	}
	cmd.SuggestionsMinimumDistance = 2
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return usage.Errorf("unknown command %q: did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return usage.Errorf("unknown command %q", args[0])
}
