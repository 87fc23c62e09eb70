package family

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/adjacency"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/oracles/apart"
)

type apartFamily struct{ path single }

func (f *apartFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.path, "apart", "no block holds both units of a pair in `FILE`, a table of pairs of ids")
}

func (f *apartFamily) open(context.Context, hclog.Logger) ([]table.Request, error) { return nil, nil }

func (f *apartFamily) build(in input) (Part, error) {
	if in.id == "" {
		return Part{}, usage.Errorf(`--apart names rows by their ids, but the table has no column "id": name its column of ids with --id`)
	}
	pairs, notes, err := adjacency.ReadPairs(in.ctx, f.path.text, in.data, in.id)
	if err != nil {
		return Part{}, fmt.Errorf("--apart: %w", err)
	}
	name := table.Safe(f.path.text)
	if len(pairs) == 0 {
		notes = append(notes, name+" has no pair of two different units, so --apart rules out no block")
	}
	ceiling, err := apart.New(in.data.Units, pairs)
	nameUnits := in.name // not all of in, whose memory the solver needs
	exceeds := func(units []int) string {
		pair, _ := ceiling.Clash(units)
		return fmt.Sprintf("units that %s keeps apart, such as %s", name, nameUnits(pair[:]...))
	}
	return Part{Ceiling: ceiling, Phrase: "holds no pair listed in " + name, Note: strings.Join(notes, "; "), exceeds: exceeds}, err
}
