package problem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// explainMisfits names the units that break a ceiling alone. Its evidence has them all.
func (p *Problem) explainMisfits(ctx context.Context, misfits *solve.MisfitError) error {
	part, first := family.CeilingAt(p.Parts, misfits.Part), misfits.Units[:1]
	text := fmt.Sprintf("%s breaks %s even alone: it has %s", p.Name(ctx, first...), part.Flag, part.Exceeds(first))
	if others := misfits.Units[1:]; len(others) > 0 {
		text += "\nThe same goes for " + p.Name(ctx, others...) + "."
	}
	set := evidence.Set{Name: part.Flag}
	for _, unit := range misfits.Units {
		set.Rows = append(set.Rows, p.Row(unit))
	}
	err := framework.Infeasiblef("%s\nRaise that ceiling or remove such rows%s", text, p.orLeaveOut())
	return evidence.With(err, set)
}

// explainCount says which ceilings need more blocks than which floors allow, and how far
// either side must give way.
func (p *Problem) explainCount(ctx context.Context, count *solve.CountError) error {
	ceilings, floors := p.clashing(count)
	text := fmt.Sprintf("%sthe ceilings need at least %s, but the floors allow at most %d:",
		p.where(ctx, count.Units), words.Count(count.Fewest, "block"), count.Most)
	text += listCeilings(ceilings) + listFloors(floors)
	ways := slices.Concat(changes("raise", ceilings), changes("lower", floors))
	advice := cmp.Or(strings.Join(ways, ", or "), "loosen one side")
	if slices.ContainsFunc(p.Parts, family.Part.IsEven) {
		advice += ". The shares of --even are those of the whole table, so a part of it may need a higher percentage"
	}
	return framework.Infeasiblef("%s\nFor these counts to agree, %s%s", text, advice, p.orLeaveOut())
}

// countLongSums counts blocks in the whole table as the solver does, but also by the totals
// that have too many digits for it. It returns nil unless that rules out every partition.
func (p *Problem) countLongSums() error {
	mayClash, hasCaliper := p.Ceiling != nil || p.MaxSize > 0 || p.Blocks > 0, p.Caliper > 0 || len(p.CovariateCalipers) > 0
	if !mayClash || hasCaliper || !slices.ContainsFunc(p.Parts, family.Part.HasLongSum) {
		return nil
	}
	count := &solve.CountError{Units: make([]int, p.Data.Units), Fewest: math.MaxInt32}
	for unit := range count.Units {
		count.Units[unit] = unit
	}
	ceilings, floors := p.clashing(count) // all of them clash with such counts
	count.Fewest, count.Most = min(1, p.Blocks), math.MaxInt32
	for _, c := range ceilings {
		count.Fewest = max(count.Fewest, c.Blocks)
	}
	for _, c := range floors {
		count.Most = min(count.Most, c.Blocks)
	}
	misfit := func(unit int) bool {
		return p.Ceiling != nil && (p.Required == nil || p.Required[unit]) && !p.Ceiling.Fits([]int{unit})
	}
	allowed := count.Fewest <= count.Most && (p.Blocks == 0 || count.Fewest <= p.Blocks && p.Blocks <= count.Most)
	switch {
	case allowed || slices.ContainsFunc(count.Units, misfit): // the solver names misfits
		return nil
	case p.Blocks > 0:
		return &solve.BlocksError{Blocks: p.Blocks, Fewest: count.Fewest, Most: count.Most}
	}
	return count
}

func listCeilings(ceilings []family.Count) (lines string) {
	for _, c := range ceilings {
		lines += fmt.Sprintf("\n  %s needs %d, for %s", c.Flag, c.Blocks, c.Cause)
	}
	return lines
}

func listFloors(floors []family.Count) (lines string) {
	for _, c := range floors {
		lines += fmt.Sprintf("\n  %s allows %d, with %s", c.Flag, c.Blocks, c.Cause)
	}
	return lines
}

// clashing returns the ceilings that need more blocks than count allows, and the floors
// that allow fewer than it needs.
func (p *Problem) clashing(count *solve.CountError) (ceilings, floors []family.Count) {
	units := count.Units
	required := slices.DeleteFunc(slices.Clone(units), func(unit int) bool { return p.Required != nil && !p.Required[unit] })
	for _, part := range p.Parts {
		ceilings = append(ceilings, part.Needs(required, count.Most))
		floors = append(floors, part.Allows(units, count.Fewest))
	}
	if p.MaxSize > 0 {
		ceilings = append(ceilings, family.Count{
			Blocks: ceilDiv(len(required), p.MaxSize), Flag: "--max-size",
			Cause:  fmt.Sprintf("%s (a block may have %d)", words.Count(len(required), "unit"), p.MaxSize),
			Change: fmt.Sprint("--max-size to ", ceilDiv(len(required), max(1, count.Most))),
		})
	}
	if p.MinSize > 0 {
		size := family.Count{
			Blocks: len(units) / p.MinSize, Flag: "--min-size",
			Cause: fmt.Sprintf("%s (a block needs %d)", words.Count(len(units), "unit"), p.MinSize),
		}
		if lower := len(units) / count.Fewest; lower > 1 {
			size.Change = fmt.Sprint("--min-size to ", lower)
		}
		floors = append(floors, size)
	}
	return slices.DeleteFunc(ceilings, func(c family.Count) bool { return c.Blocks <= count.Most }),
		slices.DeleteFunc(floors, func(c family.Count) bool { return c.Blocks >= count.Fewest })
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// changes returns one sentence that changes all of counts, or none if some cannot change.
func changes(verb string, counts []family.Count) []string {
	var each []string
	for _, c := range counts {
		each = append(each, c.Change)
	}
	if each == nil || slices.Contains(each, "") {
		return nil
	}
	return []string{verb + " " + words.And(each)}
}

// where starts a sentence about units, which are all, a stratum or a component of the graph.
func (p *Problem) where(ctx context.Context, units []int) string {
	switch {
	case len(units) == p.Data.Units:
		return ""
	case p.Adjacency == nil && p.Strata != nil:
		return "in the stratum " + p.stratumName(units[0]) + ", "
	}
	return fmt.Sprintf("among the %s connected with %s, ", words.Count(len(units), "unit"), p.Name(ctx, units[0]))
}

// orLeaveOut ends a sentence of advice with the flags, if any, that would let some required
// units stay unassigned.
func (p *Problem) orLeaveOut() string {
	var flags []string
	if p.Target == nil && slices.ContainsFunc(p.Parts, family.Part.IsTreatment) {
		flags = append(flags, "--target")
	}
	if p.allowsCaliper() {
		flags = append(flags, "--caliper")
	}
	if flags == nil {
		return "."
	}
	return ", or let units stay unassigned with " + strings.Join(flags, " or ") + "."
}

// forbidsPairs reports whether some distance is infinite.
func (p *Problem) forbidsPairs() bool {
	matrix, ok := p.Space.(interface{ Forbids() bool })
	return ok && matrix.Forbids()
}

// forbiddenPair returns the first two of units that are infinitely far apart, if any.
func (p *Problem) forbiddenPair(units []int) []int {
	for at, a := range units {
		for _, b := range units[at+1:] {
			if math.IsInf(p.Space.Distance(a, b), 1) {
				return []int{a, b}
			}
		}
	}
	return nil
}
