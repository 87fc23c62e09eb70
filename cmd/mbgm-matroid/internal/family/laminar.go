package family

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
)

type laminarFamily struct{ quotas counts }

func (f *laminarFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.quotas, "laminar", "nested `QUOTAS`, outermost first: with region=3,site=1 every block has 3 units of each region, counting at most 1 a site")
}

// continues is false for quotas that cannot lie within these, since they repeat a column
// or the quota for the whole block.
func (f *laminarFamily) continues(next string) bool {
	var more counts
	_ = more.Set(next) // The flag's own Set reports a fault.
	if more.hasBare && f.quotas.hasBare {
		return false
	}
	return !slices.ContainsFunc(more.named, func(inner count) bool {
		return slices.ContainsFunc(f.quotas.named, func(outer count) bool { return strings.EqualFold(inner.name, outer.name) })
	})
}

func (f *laminarFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	if f.quotas.named == nil {
		return nil, usage.Errorf("--laminar needs a column, as in --laminar region=3,site=1: for size alone, use --min-size")
	}
	if f.quotas.hasBare && f.quotas.bare == 0 || slices.ContainsFunc(f.quotas.named, func(c count) bool { return c.n == 0 }) {
		return nil, usage.Errorf("--laminar: each quota must be at least 1")
	}
	var requests []table.Request
	for _, quota := range f.quotas.named {
		requests = append(requests, label(quota.name))
	}
	return requests, nil
}

func (f *laminarFamily) build(in input) (Part, error) {
	// Each tier's groups follow those of the tier around it. A group is a value
	// within its outer group, so two regions may each have a site "1".
	var groups []laminar.Group
	group := slices.Repeat([]int{laminar.None}, in.data.Units)
	if f.quotas.hasBare {
		groups = []laminar.Group{{Parent: laminar.None, Capacity: f.quotas.bare}}
		clear(group)
	}
	for tier, column := range in.columns {
		if tier > 0 && splits(in.columns[tier-1], column) {
			return Part{}, usage.Errorf("--laminar takes the outermost column first, but each value of %s lies within one of %s: swap them",
				table.Quote(in.columns[tier-1].Name), table.Quote(column.Name))
		}
		inner, n := cross(group, column.Codes)
		first := len(groups)
		groups = append(groups, make([]laminar.Group, n)...)
		for unit, g := range inner {
			groups[first+g] = laminar.Group{Parent: group[unit], Capacity: f.quotas.named[tier].n}
			group[unit] = first + g
		}
	}
	if err := f.checkSupply(in, group, groups); err != nil {
		return Part{}, err
	}
	oracle, err := laminar.New(group, groups)
	goal := words.Count(f.quotas.bare, "unit")
	if !f.quotas.hasBare {
		goal = fmt.Sprintf("%s of each value of %s", words.Count(f.quotas.named[0].n, "unit"), table.Quote(in.columns[0].Name))
	}
	part := Part{Oracle: oracle, Phrase: "has at least " + goal + f.caps(in)}
	if len(f.quotas.given) > 1 {
		part.Note = "the lists of --laminar are joined into one nest, " + table.Safe(f.quotas.String()) +
			"; to keep them apart, start each with a number of units for the whole block"
	}
	return part, err
}

// splits reports whether fine is a strictly finer grouping than coarse.
func splits(fine, coarse *table.Column) bool {
	if len(fine.Levels) <= len(coarse.Levels) {
		return false
	}
	_, pairs := cross(fine.Codes, coarse.Codes)
	return pairs == len(fine.Levels)
}

// caps describes the quotas within the outermost.
func (f *laminarFamily) caps(in input) string {
	var items []string
	for tier, column := range in.columns {
		if tier > 0 || f.quotas.hasBare {
			items = append(items, fmt.Sprintf("%d of any one %s", f.quotas.named[tier].n, table.Quote(column.Name)))
		}
	}
	if items == nil {
		return ""
	}
	return ", counting at most " + words.And(items)
}

// checkSupply refuses a table that cannot fill each outermost quota. The
// outermost groups come first, in the order of the first column's levels.
func (f *laminarFamily) checkSupply(in input, group []int, groups []laminar.Group) error {
	supply := make([]int, len(groups))
	for _, g := range group {
		supply[g]++
	}
	var short []string
	for g, info := range slices.Backward(groups) {
		switch {
		case info.Parent != laminar.None:
			supply[info.Parent] += min(supply[g], info.Capacity)
		case supply[g] >= info.Capacity:
		case f.quotas.hasBare:
			return framework.Infeasiblef("--laminar asks for %d units in every block, but the table has only %d%s", info.Capacity, supply[g], f.caps(in))
		default:
			short = append(short, fmt.Sprintf("%s has %d", table.Quote(in.columns[0].Levels[g]), supply[g]))
		}
	}
	if short == nil {
		return nil
	}
	slices.Reverse(short)
	return framework.Infeasiblef("--laminar asks for %d units of each value of %s in every block%s, but %s",
		f.quotas.named[0].n, table.Quote(in.columns[0].Name), f.caps(in), words.And(short))
}

// readLaminar reads the matroid from JSON.
func readLaminar(o instance.Fields, n int) (instance.Recipe, error) {
	capacity, err := o.Field("capacity").Counts()
	if err != nil {
		return nil, err
	}
	group := instance.Between(laminar.None, len(capacity)-1)
	parents, err := instance.List(o.Field("parents"), len(capacity), group)
	if err != nil {
		return nil, err
	}
	groups := make([]laminar.Group, len(capacity))
	for g := range groups {
		groups[g] = laminar.Group{Parent: parents[g], Capacity: capacity[g]}
	}
	innermost, err := instance.List(o.Field("groups"), n, group)
	return func() (framework.Oracle, error) { return laminar.New(innermost, groups) }, err
}
