package family

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
)

func newDistinct() family {
	return &perColumn{
		flag: "distinct", example: "diagnosis=3", part: distinctPart,
		help: "every block has at least L different values of a column, given as `COL=L`",
	}
}

func distinctPart(in input, least int) (Part, error) {
	column := in.columns[0]
	values := len(column.Levels)
	if values < least {
		return Part{}, framework.Infeasiblef("column %s has %s, but --distinct asks for %d in every block",
			table.Quote(column.Name), words.Count(values, "different value"), least)
	}
	phrase := fmt.Sprintf("has at least %s of %s", words.Count(least, "different value"), table.Quote(column.Name))
	if values == least { // These are class quotas, which solve faster.
		part, err := in.quotas("value", "--distinct", slices.Repeat([]int{1}, values))
		part.Phrase = phrase
		return part, err
	}
	// The partition matroid truncated to rank L: one unit of a value, L in all.
	groups := slices.Repeat([]laminar.Group{{Parent: values, Capacity: 1}}, values)
	oracle, err := laminar.New(column.Codes, append(groups, laminar.Group{Parent: laminar.None, Capacity: least}))
	return Part{Oracle: oracle, Phrase: phrase}, err
}
