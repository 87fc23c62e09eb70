package family

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugged"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/plugins/host"
	"github.com/mbgm/mbgm-matroid/solve"
)

type pluginFamily struct {
	path      single
	flags     plugged.Flags
	askAlways bool
	plugin    *host.Plugin
	oracle    *host.Oracle
}

func (f *pluginFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.path, "plugin", "every block spans the matroid of the program or .py file at `PATH`, which runs with your rights")
	f.flags.Add(flags)
	flags.BoolVar(&f.askAlways, "plugin-ask-always", false, "send the plugin every question, even if the answer follows from earlier ones")
}

func (f *pluginFamily) open(ctx context.Context, log hclog.Logger) ([]table.Request, error) {
	config, err := f.flags.Config(f.path.text, log)
	if err != nil {
		return nil, err
	}
	config.AskAlways = f.askAlways
	if f.plugin, err = host.Start(ctx, config); err != nil {
		return nil, err
	}
	return plugged.Requests(f.plugin), nil
}

func (f *pluginFamily) build(in input) (Matroid, error) {
	var err error
	if f.oracle, err = f.plugin.Load(in.data.Units, plugged.Cells(f.plugin, in.data)); err != nil {
		return Matroid{}, err
	}
	return Matroid{Oracle: f.oracle, Phrase: "spans the matroid of plugin " + table.Quote(cmp.Or(f.plugin.Name(), f.path.text))}, nil
}

// explain puts a plugin's failure before whatever it caused.
func (f *pluginFamily) explain(err error) error {
	if f.oracle != nil && f.oracle.Err() != nil {
		return f.oracle.Err()
	}
	if errors.Is(err, solve.ErrNotMatroid) {
		check := append([]string{"mbgm-matroid plugin check", f.path.text, "DATA"}, f.flags.Words()...)
		return fmt.Errorf("plugin %s: %w\nFor a counterexample, run: %s", f.path.text, err, strings.Join(check, " "))
	}
	return plugged.ExplainColumn(f.plugin, f.path.text, err)
}

func (f *pluginFamily) Close() error {
	if f.plugin != nil {
		f.plugin.Close()
	}
	return nil
}
