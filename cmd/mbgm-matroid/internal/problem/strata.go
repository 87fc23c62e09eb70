package problem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// stratify numbers the combinations of the columns' labels in order of first
// appearance. It returns nil for no columns.
func stratify(columns []*table.Column) []int {
	if len(columns) == 0 {
		return nil
	}
	strata := columns[0].Codes
	for _, column := range columns[1:] {
		finer, seen := make([]int, len(strata)), map[[2]int]int{}
		for unit, code := range column.Codes {
			key := [2]int{strata[unit], code}
			stratum, ok := seen[key]
			if !ok {
				stratum, seen[key] = len(seen), len(seen)
			}
			finer[unit] = stratum
		}
		strata = finer
	}
	return strata
}

// without returns the problem in which the units of strata, which are sorted, need
// not be placed.
func (p *Problem) without(strata []int) solve.Problem {
	rest := p.Problem
	rest.Required = make([]bool, len(p.Strata))
	for unit, stratum := range p.Strata {
		_, excused := slices.BinarySearch(strata, stratum)
		rest.Required[unit] = !excused && (p.Required == nil || p.Required[unit])
	}
	return rest
}

// describeStrata names each infeasible stratum, and says what it is short of.
func (p *Problem) describeStrata(infeasible *solve.StrataError) (lines []string) {
	members := make(map[int][]int, len(infeasible.Strata))
	for _, stratum := range infeasible.Strata {
		members[stratum] = nil
	}
	for unit, stratum := range p.Strata {
		if units, ok := members[stratum]; ok {
			members[stratum] = append(units, unit)
		}
	}
	for at, stratum := range infeasible.Strata {
		units := members[stratum]
		labels := make([]string, len(p.exact))
		for c, column := range p.exact {
			labels[c] = table.Safe(column.Name) + "=" + table.Quote(column.Levels[column.Codes[units[0]]])
		}
		short := p.missingClasses(units)
		switch {
		case short != "":
		case infeasible.Ranks == nil:
			short = "too few units"
		case len(units) < infeasible.Need:
			short = fmt.Sprintf("%s (a block needs %d)", words.Count(len(units), "unit"), infeasible.Need)
		default:
			short = fmt.Sprintf("rank %d (a block needs %d)", infeasible.Ranks[at], infeasible.Need)
		}
		lines = append(lines, strings.Join(labels, ", ")+" has "+short)
	}
	return lines
}

// Shortfall says why units do not span the oracle. It continues the sentence
// "The block has …".
func (p *Problem) Shortfall(units []int) string {
	if short := p.missingClasses(units); short != "" {
		return short
	}
	if p.Oracle == nil {
		return "too few units"
	}
	return fmt.Sprintf("rank %d, but the whole table has rank %d", framework.RankOf(p.Oracle, units), framework.Rank(p.Oracle))
}

// missingClasses names the treatment classes of which units have too few, if any.
func (p *Problem) missingClasses(units []int) string {
	quotas, ok := framework.QuotasOf(p.Oracle)
	if !ok || p.Treatment == nil {
		return ""
	}
	have := make([]int, len(quotas.Need))
	for _, unit := range units {
		have[quotas.Class[unit]]++
	}
	var short []string
	for class, need := range quotas.Need {
		if have[class] < need {
			short = append(short, fmt.Sprintf("%s of class %s (a block needs %d)",
				words.Count(have[class], "unit"), table.Quote(p.Treatment.Levels[class]), need))
		}
	}
	return strings.Join(short, " and ")
}
