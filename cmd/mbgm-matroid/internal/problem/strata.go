package problem

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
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

// membersOf returns the units of each of strata, which are sorted.
func (p *Problem) membersOf(strata []int) [][]int {
	members := make([][]int, len(strata))
	for unit, stratum := range p.Strata {
		if at, found := slices.BinarySearch(strata, stratum); found {
			members[at] = append(members[at], unit)
		}
	}
	return members
}

// stratumName gives the labels that a unit shares with its stratum.
func (p *Problem) stratumName(unit int) string {
	labels := make([]string, len(p.exact))
	for c, column := range p.exact {
		labels[c] = table.Safe(column.Name) + "=" + table.Quote(column.Levels[column.Codes[unit]])
	}
	return strings.Join(labels, ", ")
}

// describeStrata says what the first few of strata are short of, each on a line that
// starts with prefix, and counts the rest.
func (p *Problem) describeStrata(strata []int, prefix string) (lines []string) {
	named := strata[:min(words.MostListed, len(strata))]
	for _, units := range p.membersOf(named) {
		lines = append(lines, prefix+p.stratumName(units[0])+" has "+cmp.Or(p.shortfall(units), "no block that meets all of it"))
	}
	if more := len(strata) - len(named); more > 0 {
		lines = append(lines, words.Count(more, "more stratum"))
	}
	return lines
}

// explainStrata is the error for strata that cannot hold a block. Its evidence has
// the rows of all of them.
func (p *Problem) explainStrata(strata []int) error {
	sets := make([]evidence.Set, len(strata))
	for at, units := range p.membersOf(strata) {
		sets[at].Name = p.stratumName(units[0])
		for _, unit := range units {
			sets[at].Rows = append(sets[at].Rows, p.Row(unit))
		}
	}
	advice := "Merge strata or ask for less."
	if p.allowsCaliper() {
		advice += " With --caliper, such strata are left unassigned if any other is feasible."
	}
	err := framework.Infeasiblef("every block %s, which %s of --exact cannot meet:\n  %s\n%s",
		p.Requirement, words.Count(len(strata), "stratum"), strings.Join(p.describeStrata(strata, ""), "\n  "), advice)
	return evidence.With(err, sets...)
}
