package problem

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// explainSize names the stratum in which a largest size leaves units over, and the
// ways out.
func (p *Problem) explainSize(size *solve.SizeError) error {
	var units []int
	for unit := range p.Data.Units {
		if size.Stratum < 0 || p.Strata[unit] == size.Stratum {
			units = append(units, unit)
		}
	}
	where := ""
	if size.Stratum >= 0 {
		where = "in the stratum " + p.stratumName(units[0]) + ", "
	}
	if short := p.shortControls(units); short != "" {
		return framework.Infeasiblef("%s%s", where, short)
	}
	reason := size.Reason
	if class := family.Scarcest(p.Parts, units); class != "" {
		reason += "\nThe scarcest class is " + class + "."
	}
	remedy := "Raise --max-size"
	switch {
	case p.pairsOnly:
		remedy = "Raise --max-size and give --distances a square matrix"
	case p.forbidsPairs() || p.Ceiling != nil:
		remedy += " or loosen the other ceilings"
	}
	return framework.Infeasiblef("%s%s\n%s%s", where, reason, remedy, p.orLeaveOut())
}

// shortControls says which class outside the target has too few of units for the blocks
// that the target needs, and what to do. It returns "" if there is none. A higher
// largest size is not advised as the fix, since targets would then share their controls.
func (p *Problem) shortControls(units []int) string {
	if p.Target == nil {
		return ""
	}
	arms := p.Parts[slices.IndexFunc(p.Parts, family.Part.IsTreatment)]
	supplies := arms.Supplies(units)
	targets, blocks := p.blocksForTarget(supplies)
	for class, s := range supplies {
		if p.Target[class] || s.Units >= s.Need*blocks {
			continue
		}
		text := fmt.Sprintf("the controls are short: class %s has %s, but the target's %s need %d of them, %d in each of %s",
			table.Quote(s.Label), words.Count(s.Units, "unit"), words.Count(targets, "unit"), s.Need*blocks, s.Need, words.Count(blocks, "block"))
		copies := p.constraint.Copies()
		if perCopy := p.mostControls(arms, class) / copies; perCopy > 0 {
			text += fmt.Sprintf("\nTo take at least %d and up to %d a block, give --per-class %s=%d --max-per-class %s. "+
				"Leave out --target as well to place every control, and not only those that widen no block.",
				perCopy*copies, s.Need, table.Safe(s.Label), perCopy, p.placesByClass(supplies))
		} else if !p.pairsOnly {
			text += "\nTo let units of the target share controls, which is another design, raise --max-size."
		}
		if p.allowsCaliper() {
			text += "\nTo leave some of the target unassigned instead, add --caliper."
		}
		return text
	}
	return ""
}

// placesByClass writes, as for --max-per-class, the most units of each class that the
// largest size leaves room for.
func (p *Problem) placesByClass(supplies []family.Supply) string {
	spare := p.MaxSize
	for _, s := range supplies {
		spare -= s.Need
	}
	items := make([]string, len(supplies))
	for class, s := range supplies {
		items[class] = fmt.Sprintf("%s=%d", table.Safe(s.Label), s.Need+spare)
	}
	return strings.Join(items, ",")
}

// blocksForTarget counts the units of the target, and the blocks that they need at least.
func (p *Problem) blocksForTarget(supplies []family.Supply) (targets, blocks int) {
	room, spare := p.MaxSize, p.MaxSize // places in a block: for the target, and for no class in particular
	for class, s := range supplies {
		spare -= s.Need
		if p.Target[class] {
			targets += s.Units
		} else {
			room -= s.Need
		}
	}
	atLeast := func(units, places int) { blocks = max(blocks, ceilDiv(units, max(1, places))) }
	atLeast(targets, room)
	for class, s := range supplies {
		if p.Target[class] {
			atLeast(s.Units, s.Need+spare)
		}
	}
	return targets, blocks
}

// mostControls returns how many units of class every stratum can give each of its blocks.
func (p *Problem) mostControls(arms family.Part, class int) int {
	strata := map[int][]int{}
	for unit := range p.Data.Units {
		stratum := 0
		if p.Strata != nil {
			stratum = p.Strata[unit]
		}
		strata[stratum] = append(strata[stratum], unit)
	}
	most := p.MaxSize
	for _, units := range strata {
		supplies := arms.Supplies(units)
		if _, blocks := p.blocksForTarget(supplies); blocks > 0 {
			most = min(most, supplies[class].Units/blocks)
		}
	}
	return most
}
