package family

import (
	"context"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

type partitionFamily struct {
	column   single
	capacity counts
}

func (f *partitionFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.column, "partition", "every block has min(capacity, size) units of each part in column `COL`")
	flags.Var(&f.capacity, "capacity", "with --partition, each part's capacity: `N`, or a=2,b=1 (default 1)")
}

func (f *partitionFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	return []table.Request{label(f.column.text)}, nil
}

func (f *partitionFamily) build(in input) (Part, error) {
	column := in.columns[0]
	needs, err := f.capacity.perLevel("--capacity", column)
	if err != nil {
		return Part{}, err
	}
	for part, size := range levelSizes(column) {
		needs[part] = min(needs[part], size)
	}
	part, err := in.quotas("part", "--partition", needs)
	part.Note = doubtGroups("--partition", column, needs)
	return part, err
}

// readPartition reads the matroid from JSON.
func readPartition(o instance.Fields, n int) (instance.Recipe, error) {
	capacity, err := o.Field("capacity").Counts()
	if err != nil {
		return nil, err
	}
	parts, err := instance.List(o.Field("parts"), n, instance.Between(0, len(capacity)-1))
	return func() (framework.Oracle, error) { return partition.New(parts, capacity) }, err
}
