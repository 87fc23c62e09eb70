package family

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/pluginflags"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// expressionFamily is any matroid that JSON describes, with one element a row.
type expressionFamily struct {
	path    single
	launch  instance.Launch
	matroid *instance.Matroids
}

func (f *expressionFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.path, "matroid", "every block spans the matroid in `FILE`: JSON as for intersect, with one element a row")
	flags.BoolVar(&f.launch.Allow, "allow-plugins", false, "with --matroid, run the programs that its file names, with your rights")
}

func (f *expressionFamily) open(_ context.Context, log hclog.Logger) ([]table.Request, error) {
	f.launch.Folder, f.launch.Shared.Logger = filepath.Dir(f.path.text), log
	return nil, nil
}

func (f *expressionFamily) build(in input) (Part, error) {
	expression, err := f.read(in)
	if err == nil {
		f.launch.Columns = func(plugin *host.Plugin) (map[string][]string, error) { return tableCells(in, plugin) }
		f.launch.SkipCheck = in.verifying
		f.matroid, err = expression.Build(in.ctx, f.launch)
	}
	if _, inText := errors.AsType[*instance.Error](err); inText {
		return Part{}, fmt.Errorf("--matroid %s, on the table's %s: %w", table.Quote(f.path.text), words.Count(in.data.Rows, "row"), err)
	} else if err != nil {
		return Part{}, err
	}
	oracle := f.matroid.First
	if in.data.Units < in.data.Rows {
		kept := make([]int, in.data.Units)
		for unit := range kept {
			kept[unit] = in.data.Row(unit)
		}
		if oracle, err = framework.Restrict(oracle, kept); err != nil {
			return Part{}, err
		}
	}
	part := Part{Oracle: oracle, Phrase: fmt.Sprintf("spans the given matroid of rank %d", framework.Rank(oracle))}
	part.Plugin = words.And(expression.Plugins)
	return part, part.Err()
}

func (f *expressionFamily) read(in input) (*instance.Instance, error) {
	from := in.data.Options().Stdin
	if f.path.text != "-" {
		file, err := os.Open(f.path.text)
		if err != nil {
			return nil, fmt.Errorf("--matroid: %w", err)
		}
		defer file.Close()
		from = file
	}
	return instance.ReadMatroid(from, ForJSON(), in.data.Rows)
}

// tableCells loads the columns that a plugin asks for, for every row.
func tableCells(in input, plugin *host.Plugin) (map[string][]string, error) {
	data, err := in.table.Load(in.ctx, pluginflags.Requests(plugin)...)
	if err != nil {
		return nil, err
	}
	if data.Units < data.Rows {
		return nil, fmt.Errorf("every row is an element, but the plugin's column %s has missing cells: fill them, or use --plugin",
			table.Quote(data.Missing[0].Column))
	}
	return pluginflags.Cells(plugin, data), nil
}

func (f *expressionFamily) subjects() []*plugincheck.Subject { return f.matroid.Subjects }

func (f *expressionFamily) Close() error {
	if f.matroid != nil {
		f.matroid.Close()
	}
	return nil
}
