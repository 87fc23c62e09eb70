package plugincheck

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// twins returns, for each row, the rows whose cells equal its own, itself among
// them.
func (s Subject) twins() [][]int {
	columns := s.Plugin.Columns()
	groups := map[string][]int{}
	for row := range s.Rows {
		var key []byte
		for _, name := range columns {
			key = strconv.AppendQuote(key, s.Cells[name][row])
		}
		groups[string(key)] = append(groups[string(key)], row)
	}
	twins := make([][]int, s.Rows)
	for _, group := range groups {
		for _, row := range group {
			twins[row] = group
		}
	}
	return twins
}

// checkInterchange tries every row alone against its first twin, and then swaps
// some rows of each set for random twins.
func checkInterchange(ctx context.Context, o framework.Oracle, twins, sets [][]int, random *rand.Rand) *oracletest.Counterexample {
	var alone, kept framework.Lists
	for row := range twins {
		alone.Append([]int{row})
	}
	framework.NewAsker(o).GreedyBases(&kept, &alone, 1)
	for row, group := range twins {
		if len(kept.At(row)) != len(kept.At(group[0])) {
			return trySwap(o, nil, row, group[0])
		}
	}
	const swapsPerSet = 3
	for _, set := range sets {
		for range min(len(set), swapsPerSet) {
			at := random.IntN(len(set))
			group := twins[set[at]]
			if twin := group[random.IntN(len(group))]; !slices.Contains(set, twin) && ctx.Err() == nil {
				if found := trySwap(o, slices.Delete(slices.Clone(set), at, at+1), set[at], twin); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

// trySwap returns a counterexample if rest tells two twins apart.
func trySwap(o framework.Oracle, rest []int, row, twin int) *oracletest.Counterexample {
	with := func(rest []int, row int) []int { return append(slices.Clone(rest), row) }
	differs := func(rest []int) bool { return o.Independent(with(rest, row)) != o.Independent(with(rest, twin)) }
	if !differs(rest) {
		return nil
	}
	rest = shrink(rest, differs)
	if !o.Independent(with(rest, row)) {
		row, twin = twin, row
	}
	return &oracletest.Counterexample{
		Rule: Interchange,
		Reason: "A is independent and B is not, though they differ only in rows with equal cells; " +
			"if that is meant, the plugin must not declare its rows interchangeable",
		Sets: []oracletest.Set{{Name: "A", Elements: with(rest, row)}, {Name: "B", Elements: with(rest, twin)}},
	}
}
