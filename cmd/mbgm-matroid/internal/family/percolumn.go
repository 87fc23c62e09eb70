package family

import (
	"context"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// perColumn is a family whose flag takes a list of COL=N. Each is a part of its own, on
// the labels of that column.
type perColumn struct {
	flag, help, example string
	part                func(in input, n int) (Part, error)

	request counts
}

func (f *perColumn) addFlags(flags *pflag.FlagSet) { flags.Var(&f.request, f.flag, f.help) }

func (f *perColumn) split() (each []family) {
	if f.request.hasBare {
		return []family{f} // which open refuses
	}
	for _, item := range f.request.named {
		one := *f
		one.request = counts{named: []count{item}}
		each = append(each, &one)
	}
	return each
}

func (f *perColumn) open(context.Context, hclog.Logger) ([]table.Request, error) {
	if f.request.hasBare || f.request.named[0].n == 0 {
		return nil, usage.Errorf("--%s takes a column and a count of at least 1, as in --%[1]s %s", f.flag, f.example)
	}
	return []table.Request{label(f.request.named[0].name)}, nil
}

func (f *perColumn) build(in input) (Part, error) { return f.part(in, f.request.named[0].n) }
