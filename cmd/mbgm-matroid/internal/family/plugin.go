package family

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/pluginflags"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

type pluginFamily struct {
	path      single
	flags     pluginflags.Flags
	askAlways bool
	skipCheck bool
	processes int
	plugin    *host.Plugin
	loaded    *plugincheck.Subject
}

func (f *pluginFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.path, "plugin", "every block meets the matroid, rule or ceiling of the program or .py file at `PATH`, which runs with your rights")
	f.flags.Add(flags)
	flags.BoolVar(&f.askAlways, "plugin-ask-always", false, "send the plugin every question, even if the answer follows from earlier ones")
	flags.BoolVar(&f.skipCheck, "plugin-skip-check", false, "do not test the plugin against the axioms")
	flags.IntVar(&f.processes, "plugin-processes", 0, "run up to `N` processes of the plugin (default: one for each core if it allows that, else 1)")
}

func (f *pluginFamily) open(ctx context.Context, log hclog.Logger) ([]table.Request, error) {
	config, err := f.flags.Config(f.path.text, log)
	if err != nil {
		return nil, err
	}
	if f.processes < 0 || f.processes > mostProcesses {
		return nil, usage.Errorf("--plugin-processes must be from 1 to %d, not %d", mostProcesses, f.processes)
	}
	config.AskAlways, config.Processes = f.askAlways, f.processes
	if f.plugin, err = host.Start(ctx, config); err != nil {
		return nil, err
	}
	return pluginflags.Requests(f.plugin), nil
}

// mostProcesses is more than any machine has cores.
const mostProcesses = 4096

func (f *pluginFamily) build(in input) (Part, error) {
	f.loaded = plugincheck.OnTable(f.path.text, f.plugin, in.data)
	if err := f.loaded.Load(); err != nil {
		return Part{}, err
	}
	if !in.verifying && !f.skipCheck {
		if err := plugincheck.Quick(in.ctx, f.loaded); err != nil {
			return Part{}, err
		}
	}
	f.loaded.Cells = nil // the solver has more use for the memory
	name := table.Quote(cmp.Or(f.plugin.Name(), f.path.text))
	if f.plugin.IsCeiling() {
		exceeds := func(units []int) string {
			if len(units) == 1 {
				return "more than plugin " + name + " allows in a block"
			}
			return fmt.Sprintf("%s that plugin %s does not allow together", words.Count(len(units), "unit"), name)
		}
		return Part{Ceiling: f.loaded.Ceiling, Plugin: name, Phrase: "fits the ceiling of plugin " + name, exceeds: exceeds}, nil
	}
	if f.plugin.IsRule() {
		if !in.verifying && !f.loaded.AllAreEnough() {
			return Part{}, cmp.Or(f.loaded.Err(), framework.Infeasiblef(
				"every block must meet the rule of plugin %s, but not even all %s together do", name, words.Count(in.data.Units, "unit")))
		}
		return Part{Rule: f.loaded.Rule, Plugin: name, Phrase: "meets the rule of plugin " + name}, nil
	}
	return Part{Oracle: f.loaded.Oracle, Plugin: name, Phrase: "spans the matroid of plugin " + name}, nil
}

func (f *pluginFamily) subjects() []*plugincheck.Subject {
	if f.skipCheck {
		return nil
	}
	return []*plugincheck.Subject{f.loaded}
}

// explain puts a plugin's failure before whatever it caused, and says what to do
// about a contradiction that this plugin may have caused.
func (f *pluginFamily) explain(err error) error {
	if f.loaded != nil && f.loaded.Err() != nil {
		return f.loaded.Err()
	}
	if _, shown := errors.AsType[*plugincheck.Fault](err); shown {
		return err
	}
	if !f.mayHaveCaused(err) {
		return pluginflags.ExplainColumn(f.plugin, f.path.text, err)
	}
	_, blamed := errors.AsType[suspect](err)
	if !blamed && errors.Is(err, framework.ErrNotCeiling) == f.plugin.IsCeiling() {
		advice := plugincheck.SplitAdvice
		if errors.Is(err, framework.ErrNotMatroid) {
			advice = plugincheck.RuleAdvice
		}
		err = suspect{fmt.Errorf("plugin %s: %w\n%s", f.path.text, err, advice)}
	}
	check := append([]string{"mbgm-matroid plugin check", f.path.text, "DATA"}, f.flags.Words()...)
	return fmt.Errorf("%w\nFor a counterexample, run: %s", err, strings.Join(check, " "))
}

// mayHaveCaused reports whether err is a contradiction that this plugin could lead to.
// The solver accuses a ceiling if there is one, and else a rule, though a plugin with a
// stronger promise may be at fault.
func (f *pluginFamily) mayHaveCaused(err error) bool {
	switch {
	case errors.Is(err, framework.ErrNotCeiling):
		return true
	case errors.Is(err, framework.ErrNotRule):
		return !f.plugin.IsCeiling()
	}
	return errors.Is(err, framework.ErrNotMatroid) && !f.plugin.IsCeiling() && !f.plugin.IsRule()
}

// A suspect is a contradiction that already names a plugin.
type suspect struct{ error }

func (s suspect) Unwrap() error { return s.error }

func (f *pluginFamily) Close() error {
	if f.plugin != nil {
		f.plugin.Close()
	}
	return nil
}
