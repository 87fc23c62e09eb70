package plugincheck

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// Interchange is the rule that a plugin takes on by declaring that rows with
// equal cells are interchangeable.
const Interchange oracletest.Rule = "interchangeable rows"

// twins returns, for each of the wanted rows, the rows whose cells equal its own,
// itself among them.
func (s *Subject) twins(wanted []int) func(row int) []int {
	var columns [][]string
	for _, name := range s.Plugin.Columns() {
		columns = append(columns, s.Cells[name])
	}
	var key []byte
	keyOf := func(row int) []byte {
		key = key[:0]
		for _, cells := range columns {
			key = append(binary.AppendUvarint(key, uint64(len(cells[row]))), cells[row]...)
		}
		return key
	}
	groups := map[string]*[]int{}
	for _, row := range wanted {
		groups[string(keyOf(row))] = new([]int)
	}
	for row := range s.Rows {
		if group := groups[string(keyOf(row))]; group != nil {
			*group = append(*group, row)
		}
	}
	return func(row int) []int { return *groups[string(keyOf(row))] }
}

// A swap is a set of rows with one more, for which a twin can stand.
type swap struct {
	rest      []int
	row, twin int
}

// checkInterchange tries each of alone against its first twin, and then swaps some
// rows of each set for random twins.
func checkInterchange(ctx context.Context, t tester, twins func(row int) []int, alone []int, sets [][]int, random *rand.Rand) *oracletest.Counterexample {
	var swaps []swap
	for _, row := range alone {
		if twin := twins(row)[0]; twin != row {
			swaps = append(swaps, swap{nil, row, twin})
		}
	}
	const swapsPerSet = 3
	for _, set := range sets {
		for range min(len(set), swapsPerSet) {
			at := random.IntN(len(set))
			group := twins(set[at])
			if twin := group[random.IntN(len(group))]; !slices.Contains(set, twin) {
				swaps = append(swaps, swap{slices.Delete(slices.Clone(set), at, at+1), set[at], twin})
			}
		}
	}
	differs := func(s swap) bool { return t.test(with(s.rest, s.row)) != t.test(with(s.rest, s.twin)) }
	at := t.first(ctx, len(swaps), func(i int) bool { return differs(swaps[i]) })
	if at < 0 {
		return nil
	}
	s := swaps[at]
	rest := shrink(ctx, s.rest, func(rest []int) bool { return differs(swap{rest, s.row, s.twin}) })
	if !t.test(with(rest, s.row)) {
		s.row, s.twin = s.twin, s.row
	}
	return &oracletest.Counterexample{
		Rule: Interchange,
		Reason: fmt.Sprintf("A is %s and B is not, though they differ only in rows with equal cells; "+
			"if that is meant, the plugin must not declare its rows interchangeable", t.yes),
		Sets: []oracletest.Set{{Name: "A", Elements: with(rest, s.row)}, {Name: "B", Elements: with(rest, s.twin)}},
	}
}
