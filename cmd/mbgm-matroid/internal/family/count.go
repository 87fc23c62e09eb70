package family

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
)

// A Count is a limit that one flag puts on the number of blocks.
type Count struct {
	Blocks int
	Flag   string
	// Cause says what the units have too much or too little of.
	Cause string
	// Change is the least change that would allow another number of blocks, such as
	// "--max-sum to load=500". It is "" if none is known.
	Change string
}

// Needs returns the fewest blocks that hold units under the part, and the change with
// which wanted blocks would. It returns no blocks unless the part is a ceiling on totals.
func (p Part) Needs(units []int, wanted int) Count {
	if p.long != nil && !p.IsFloor() {
		return p.countLongSum(units, wanted)
	}
	bins, ok := framework.BinsOf(p.Ceiling)
	if !ok {
		return Count{}
	}
	totals := binTotals(bins, units)
	_, blocks := fullestBin(bins, totals)
	count := Count{Blocks: blocks, Flag: p.Flag}
	if blocks <= max(1, wanted) {
		return count
	}
	count.Cause = p.Exceeds(units)
	if p.setting != nil && wanted > 0 {
		for bin, total := range totals {
			totals[bin] = max(bins.Most[bin], 1+(total-1)/int64(wanted))
		}
		count.Change = p.Flag + " to " + p.setting(totals)
	}
	return count
}

// binTotals returns what units put in each bin.
func binTotals(bins framework.Bins, units []int) []int64 {
	totals := make([]int64, len(bins.Most))
	for _, unit := range units {
		bin, amount := 0, int64(1)
		if bins.Bin != nil {
			bin = bins.Bin[unit]
		}
		if bins.Amount != nil {
			amount = bins.Amount[unit]
		}
		totals[bin] += amount
	}
	return totals
}

// fullestBin returns the bin whose total takes the most blocks, and how many.
func fullestBin(bins framework.Bins, totals []int64) (fullest, blocks int) {
	for bin, total := range totals {
		need := int64(math.MaxInt32)
		if most := bins.Most[bin]; most > 0 {
			need = min(need, 1+(total-1)/most)
		}
		if total > 0 && int(need) > blocks {
			fullest, blocks = bin, int(need)
		}
	}
	return fullest, blocks
}

// Allows returns the most blocks that units can fill under the part, and the change with
// which they could fill wanted. It returns [math.MaxInt] blocks if counting sets no limit.
func (p Part) Allows(units []int, wanted int) Count {
	count := Count{Blocks: math.MaxInt, Flag: p.Flag}
	if supplies := p.Supplies(units); supplies != nil {
		return p.allowsByClass(supplies, wanted)
	}
	if p.long != nil && p.IsFloor() {
		return p.countLongSum(units, wanted)
	}
	if amounts, least, ok := p.sum(); ok && least > 0 {
		return p.allowsBySum(units, amounts, least, wanted)
	}
	if fewest := p.FewestUnits(); fewest > 0 {
		count.Blocks, count.Cause = len(units)/fewest, fmt.Sprintf("%s (a block needs %d)", words.Count(len(units), "unit"), fewest)
	}
	return count
}

func (p Part) allowsByClass(supplies []Supply, wanted int) Count {
	count := Count{Blocks: math.MaxInt, Flag: p.Flag}
	needs, lowered, possible := make([]int, len(supplies)), make([]int64, len(supplies)), true
	for class, s := range supplies {
		if s.Need > 0 && s.Units/s.Need < count.Blocks {
			count.Blocks = s.Units / s.Need
			count.Cause = p.classes.supply(class, s.Units, s.Need) + " in " + table.Quote(p.classes.column)
		}
		needs[class] = s.Need / p.classes.copies
		lowered[class] = int64(min(s.Need, s.Units/wanted) / p.classes.copies)
		possible = possible && (s.Need == 0 || lowered[class] > 0)
	}
	if possible && p.IsTreatment() {
		count.Change = "--per-class to " + changedLevels(p.classes.levels, needs, lowered)
	}
	return count
}

// allowsBySum takes every unit's scaled amount. None is above least.
func (p Part) allowsBySum(units []int, scaled []int64, least int64, wanted int) Count {
	amounts := make([]int64, len(units))
	for at, unit := range units {
		amounts[at] = scaled[unit]
	}
	amounts = positiveDescending(amounts)
	total := new(big.Int)
	for _, amount := range amounts {
		total.Add(total, big.NewInt(amount))
	}
	share := func(parts int64) int64 { return new(big.Int).Quo(total, big.NewInt(parts)).Int64() }
	count := Count{Blocks: int(share(least)), Flag: p.Flag}
	if count.Blocks >= wanted || p.lacks == nil {
		return count
	}
	count.Cause = p.lacks(units)
	if slices.Contains(amounts, least) {
		count.Cause += ", counting no unit for more than a block needs"
	}
	if len(amounts) < wanted || p.setting == nil {
		return count
	}
	// An amount above an even share fills a block alone, and the rest share the others.
	left := int64(wanted)
	for _, amount := range amounts {
		if amount <= share(left) {
			break
		}
		total.Sub(total, big.NewInt(amount))
		left--
	}
	count.Change = p.Flag + " to " + p.setting([]int64{share(left)})
	return count
}

// assignment writes the NAME=VALUE of a flag.
func assignment(name string, value any) string { return fmt.Sprintf("%s=%v", table.Safe(name), value) }

// changedLevels writes the first few levels whose number changes, as in a=2,b=3.
func changedLevels(levels []string, before []int, after []int64) string {
	var items []string
	for level, name := range levels {
		if int64(before[level]) != after[level] {
			items = append(items, assignment(name, after[level]))
		}
	}
	if len(items) > words.MostListed {
		items = append(items[:words.MostListed], "…")
	}
	return strings.Join(items, ",")
}
