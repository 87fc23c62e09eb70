package family

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// asks says which flags ask for n units of something in one copy.
func (in input) asks(flag string, n int) string {
	if in.copies > 1 {
		return fmt.Sprintf("%s with --copies %d asks for %d in every block", flag, in.copies, int64(n)*int64(in.copies))
	}
	return fmt.Sprintf("%s asks for %d in every block", flag, n)
}

// quotas returns the part that asks for needs[l] units of each level l of the first
// column. It calls a level by noun.
func (in input) quotas(noun, flag string, needs []int) (Part, error) {
	if err := in.checkLevels(noun, flag, needs); err != nil {
		return Part{}, err
	}
	column := in.columns[0]
	oracle, err := treatment.New(column.Codes, needs, 0)
	return Part{
		Oracle: oracle, Phrase: hasLevels(column, needs),
		classes: &classNames{noun, column.Name, column.Levels, in.copies},
	}, err
}

const (
	fewLevels = 20 // a study has no more arms, so beyond it an id is a likely mistake
	// manyLevels is more than any measurement is rounded to on purpose, as a dose is.
	manyLevels = 1000
)

// doubtGroups returns a note if a column that was given as groups looks like an id or
// a measurement, and else "". That is a guess, so it refuses nothing.
func doubtGroups(flag string, column *table.Column, needs []int) string {
	var needed, single, fractions int
	for level, size := range levelSizes(column) {
		if needs[level] == 0 {
			continue
		}
		needed++
		if size == 1 {
			single++
		}
		if x, err := strconv.ParseFloat(column.Levels[level], 64); err == nil && x != math.Trunc(x) {
			fractions++
		}
	}
	likely := "an id or a measurement"
	switch {
	case needed <= fewLevels || column.IsCategorical():
		return ""
	case 2*fractions > needed && (needed > manyLevels || single > 0):
		likely = "a measurement"
	case 2*single <= needed:
		return ""
	}
	return fmt.Sprintf("%s asks every block for each of the %d values of column %s, which looks like %s (%s in one row only): "+
		"name a column of a few groups and give measurements to --covariates, or if these are groups, say so with --categorical",
		flag, needed, table.Quote(column.Name), likely, words.Count(single, "value"))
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
