package family

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
)

// asks says which flags ask for n units of something in one copy.
func (in input) asks(flag string, n int) string {
	if in.copies > 1 {
		return fmt.Sprintf("%s with --copies %d asks for %d in every block", flag, in.copies, int64(n)*int64(in.copies))
	}
	return fmt.Sprintf("%s asks for %d in every block", flag, n)
}

// checkLevels refuses needs that the levels of the first column cannot meet in
// every copy. It calls a level by noun.
func (in input) checkLevels(noun, flag string, needs []int) error {
	column := in.columns[0]
	var short []string
	more := 0
	for level, size := range levelSizes(column) {
		switch {
		case size/in.copies >= needs[level]:
		case len(short) == words.MostListed:
			more++
		default:
			short = append(short, fmt.Sprintf("%s %s has %s, but %s",
				noun, table.Quote(column.Levels[level]), words.Count(size, "unit"), in.asks(flag, needs[level])))
		}
	}
	if more > 0 {
		short = append(short, fmt.Sprintf("and so for %d more of the %d values of %s", more, len(needs), table.Quote(column.Name)))
	}
	if short != nil {
		return framework.Infeasiblef("%s", strings.Join(short, "; "))
	}
	return nil
}

// hasLevels is the phrase for a block that has needs[l] units of each level l.
func hasLevels(column *table.Column, needs []int) string {
	if slices.Min(needs) == slices.Max(needs) && len(needs) > 1 {
		return fmt.Sprintf("has at least %s of each of the %d values of %s", words.Count(needs[0], "unit"), len(needs), table.Quote(column.Name))
	}
	var items []string
	for level, need := range needs {
		if need > 0 {
			items = append(items, fmt.Sprintf("%d of %s", need, table.Quote(column.Levels[level])))
		}
	}
	if items == nil {
		return "has at least 1 unit"
	}
	return fmt.Sprintf("has, in %s, at least %s", table.Quote(column.Name), words.And(items))
}
