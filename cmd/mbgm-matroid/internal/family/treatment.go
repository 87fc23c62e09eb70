package family

import (
	"context"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

type treatmentFamily struct {
	column                single
	perClass, maxPerClass counts
}

func (f *treatmentFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.column, "treatment", "every block has units of each class in column `COL`")
	flags.Var(&f.perClass, "per-class", "with --treatment, how many of each class: `N`, or a=2,b=1 (default 1)")
	flags.Var(&f.maxPerClass, "max-per-class", "with --treatment, the most of each class: `N`, or a=1,b=3 (default: no limit)")
}

func (f *treatmentFamily) split() []family {
	if f.maxPerClass.given == nil {
		return []family{f}
	}
	return []family{f, maxPerClassFamily{f}}
}

func (f *treatmentFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	return []table.Request{label(f.column.text)}, nil
}

func (f *treatmentFamily) build(in input) (Part, error) {
	column := in.columns[0]
	needs, err := f.perClass.perLevel("--per-class", column)
	if err != nil {
		return Part{}, err
	}
	flag := "--per-class"
	if f.perClass.given == nil {
		flag = "--treatment"
	}
	part, err := in.quotas("class", flag, needs)
	part.Note = doubtGroups("--treatment", column, needs)
	return part, err
}

// readTreatment reads the matroid from JSON.
func readTreatment(o instance.Fields, n int) (instance.Recipe, error) {
	perClass, err := o.Field("per_class").Counts()
	if err != nil {
		return nil, err
	}
	minSize := 0
	if o.Has("min_size") {
		if minSize, err = o.Field("min_size").Integer(0, n); err != nil {
			return nil, err
		}
	}
	classes, err := instance.List(o.Field("classes"), n, instance.Between(0, len(perClass)-1))
	return func() (framework.Oracle, error) { return treatment.New(classes, perClass, minSize) }, err
}
