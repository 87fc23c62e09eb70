package family

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/atmost"
)

func newAtMost() family {
	return &perColumn{
		flag: "at-most", example: "household=1", part: atMostPart,
		help: "no block has more than N units with one value of a column, given as `COL=N`",
	}
}

func atMostPart(in input, most int) (Part, error) {
	column := in.columns[0]
	part, err := limitLevels(column, "value", slices.Repeat([]int{most}, len(column.Levels)))
	part.Phrase = fmt.Sprintf("has at most %s with any one value of %s", words.Count(most, "unit"), table.Quote(column.Name))
	part.setting = func(limits []int64) string { return assignment(column.Name, slices.Max(limits)) }
	return part, err
}

const maxPerClassFlag = "--max-per-class"

// maxPerClassFamily is the ceiling that an option adds to a use of --treatment, whose
// flags and column it shares.
type maxPerClassFamily struct{ *treatmentFamily }

func (f maxPerClassFamily) build(in input) (Part, error) {
	const unlimited = largestCount
	column := in.columns[0]
	most, err := f.maxPerClass.perLevelOr(unlimited, maxPerClassFlag, column)
	if err != nil {
		return Part{}, err
	}
	needs, err := f.perClass.perLevel("--per-class", column)
	if err != nil {
		return Part{}, err
	}
	var items []string
	for class, label := range column.Levels {
		if most[class] == unlimited {
			continue
		}
		if most[class]/in.copies < needs[class] {
			return Part{}, usage.Errorf("--max-per-class allows %s of class %s, but %s: raise the one or lower the other",
				words.Count(most[class], "unit"), table.Quote(label), in.asks("--per-class", needs[class]))
		}
		items = append(items, fmt.Sprintf("%d of %s", most[class], table.Quote(label)))
	}
	part, err := limitLevels(column, "class", most)
	part.Flag = maxPerClassFlag
	part.Phrase = fmt.Sprintf("has, in %s, at most %s", table.Quote(column.Name), words.And(items))
	if slices.Min(most) == slices.Max(most) {
		part.Phrase = fmt.Sprintf("has at most %s of each value of %s", words.Count(most[0], "unit"), table.Quote(column.Name))
	}
	part.setting = func(limits []int64) string { return changedLevels(column.Levels, most, limits) }
	return part, err
}

// limitLevels returns the part, without a phrase, that allows most[l] units of each level
// l of column. It calls a level by noun.
func limitLevels(column *table.Column, noun string, most []int) (Part, error) {
	ceiling, err := atmost.New(column.Codes, most)
	exceeds := func(units []int) string {
		bins, _ := ceiling.Bins()
		totals := binTotals(bins, units)
		level, _ := fullestBin(bins, totals)
		return fmt.Sprintf("%s of %s %s (a block may have %d) in %s",
			words.Count(int(totals[level]), "unit"), noun, table.Quote(column.Levels[level]), most[level], table.Quote(column.Name))
	}
	return Part{Ceiling: ceiling, exceeds: exceeds}, err
}

// LimitsToOneEach reports whether the part allows only one unit of each level of column.
func (p Part) LimitsToOneEach(column *table.Column) bool {
	bins, ok := framework.BinsOf(p.Ceiling)
	return ok && bins.Amount == nil && slices.Max(bins.Most) == 1 && slices.Equal(bins.Bin, column.Codes)
}
