package family

import (
	"cmp"
	"fmt"
	"math"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
)

// A Part is one thing that every block must meet: a matroid to span, a rule, or else a
// ceiling. The first two are floors.
type Part struct {
	Oracle  framework.Oracle
	Rule    framework.Rule
	Ceiling framework.Ceiling
	// Phrase continues the sentence "every block …". It is safe on a terminal. It is
	// empty if another part's speaks for both.
	Phrase string
	// Plugin names the program that answers, if one does. That it is a matroid, a
	// rule or a ceiling is then an assumption.
	Plugin string
	// Flag is the one that asked for the part, such as "--treatment".
	Flag string
	// Note, if not empty, warns that the part may not be what the user meant.
	Note string
	// Summed, if not nil, is the column whose total the part limits. Only a report needs it.
	Summed *table.Column
	// Infeasible, if not nil, says why no blocks that hold every unit meet the part.
	Infeasible error

	exceeds func(units []int) string // words a set that does not fit Ceiling; every ceiling has it

	// These are optional.
	classes *classNames              // if Oracle is class quotas
	long    *longSum                 // if Rule or Ceiling is a total that the solver cannot count with
	lacks   func(units []int) string // words a set that falls short of Rule
	// setting writes the flag's value for other limits: of the bins of Ceiling, or of the
	// sum of Rule, on their own scale.
	setting func(limits []int64) string
}

// classNames name the classes of an oracle's quotas.
type classNames struct {
	noun, column string
	levels       []string
	copies       int // the quotas are so many times those of the flag
}

// IsTreatment reports whether the part asks for the arms of a study.
func (p Part) IsTreatment() bool { return p.Flag == "--treatment" }

// IsFloor reports whether the part is a matroid or a rule.
func (p Part) IsFloor() bool { return p.Ceiling == nil }

// sum is [framework.SumHolder.Sum] for any part.
func (p Part) sum() (amounts []int64, least int64, ok bool) {
	if holder, is := p.Rule.(framework.SumHolder); is {
		return holder.Sum()
	}
	return nil, 0, false
}

// Err returns the first failure of the plugin behind the part, if any.
func (p Part) Err() error {
	return cmp.Or(framework.Err(p.Oracle), framework.RuleErr(p.Rule), framework.CeilingErr(p.Ceiling))
}

// FewestUnits returns a size below which no set meets the part.
func (p Part) FewestUnits() int {
	if p.Oracle != nil {
		return framework.Rank(p.Oracle)
	}
	amounts, least, _ := p.sum()
	return fewestReaching(positiveDescending(amounts), least)
}

// Lacks says by how much units fall short of the part, or returns "" if they meet
// it. It continues the sentence "The block has …". A plugin is asked itself.
func (p Part) Lacks(units []int) string {
	if p.Oracle == nil {
		switch {
		case p.Rule == nil || framework.DirectRule(p.Rule).Enough(units):
			return ""
		case p.lacks != nil:
			return p.lacks(units)
		}
		return fmt.Sprintf("%s, not enough for plugin %s", words.Count(len(units), "unit"), p.Plugin)
	}
	if quotas, ok := framework.QuotasOf(p.Oracle); ok && p.classes != nil {
		return p.classes.short(quotas, units)
	}
	if rank, need := framework.RankOf(framework.Direct(p.Oracle), units), framework.Rank(p.Oracle); rank < need {
		return fmt.Sprintf("rank %d (a block needs %d) under %s", rank, need, p.Flag)
	}
	return ""
}

// Exceeds says how units, which do not fit the part's ceiling, break it. It continues the
// sentence "The block has …".
func (p Part) Exceeds(units []int) string { return p.exceeds(units) }

// A Supply is how many units of a class there are, and how many each block needs.
type Supply struct {
	Label       string
	Units, Need int
}

// Supplies counts units by class. It returns nil if the part is no class quotas.
func (p Part) Supplies(units []int) (supplies []Supply) {
	if quotas, ok := framework.QuotasOf(p.Oracle); ok && p.classes != nil {
		for class, size := range classSizes(quotas, units) {
			supplies = append(supplies, Supply{p.classes.levels[class], size, quotas.Need[class]})
		}
	}
	return supplies
}

// Scarcest names the class, among those that parts ask for, that units can supply to
// the fewest blocks. It returns "" if they ask for none.
func Scarcest(parts []Part, units []int) (name string) {
	fewest := math.MaxInt
	for _, p := range parts {
		for _, s := range p.Supplies(units) {
			if s.Need > 0 && s.Units/s.Need < fewest {
				fewest = s.Units / s.Need
				name = fmt.Sprintf("%s in %s, with %s", table.Quote(s.Label), table.Quote(p.classes.column), words.Count(s.Units, "unit"))
			}
		}
	}
	return name
}

func classSizes(quotas framework.Quotas, units []int) []int {
	sizes := make([]int, len(quotas.Need))
	for _, unit := range units {
		sizes[quotas.Class[unit]]++
	}
	return sizes
}

// supply sets the units of a class beside a block's need.
func (c *classNames) supply(class, units, need int) string {
	return fmt.Sprintf("%s of %s %s (a block needs %d)", words.Count(units, "unit"), c.noun, table.Quote(c.levels[class]), need)
}

// short names the classes of which units have too few, if any.
func (c *classNames) short(quotas framework.Quotas, units []int) string {
	have := classSizes(quotas, units)
	var short []string
	for class, need := range quotas.Need {
		if have[class] < need {
			short = append(short, c.supply(class, have[class], need))
		}
	}
	if short == nil {
		return ""
	}
	return words.And(short) + " in " + table.Quote(c.column)
}
