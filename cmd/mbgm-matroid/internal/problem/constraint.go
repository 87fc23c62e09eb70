package problem

import (
	"context"
	"fmt"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
)

// constrain sets what every block must meet, and words it.
func (p *Problem) constrain(ctx context.Context, t *table.Table, s *Spec) (err error) {
	name := func(units ...int) string { return p.Name(ctx, units...) }
	setting := family.Setting{Table: t, Data: p.Data, Blocks: p.Blocks, Verifying: s.Verifying, ID: p.IDColumn, Name: name}
	if p.Parts, err = p.constraint.Build(ctx, setting); err != nil {
		return err
	}
	if err := s.CheckFloor(p.Parts); err != nil {
		return err
	}
	for _, part := range p.Parts {
		if part.Note != "" {
			p.note("%s", part.Note)
		}
	}
	if p.MinSize > p.Data.Units {
		return framework.Infeasiblef("--min-size asks for %d units in every block, but the table has %s in all", p.MinSize, words.Count(p.Data.Units, "unit"))
	}
	p.Oracle, p.Rule = family.Join(p.Parts)
	p.Ceiling = family.JoinCeilings(p.Parts)
	p.Requirement = p.requirement()
	if p.Treatment != nil && len(p.Treatment.Levels) == 1 {
		p.note("column %s has only one class, %s", table.Quote(p.Treatment.Name), table.Quote(p.Treatment.Levels[0]))
	}
	if p.MaxSize == 0 {
		return nil
	}
	for _, part := range p.Parts {
		if fewest := part.FewestUnits(); fewest > p.MaxSize {
			return framework.Infeasiblef("every block %s, which takes at least %d units, but --max-size is %d",
				part.Phrase, fewest, p.MaxSize)
		}
	}
	return nil
}

func (p *Problem) phrases() (phrases []string) {
	for _, part := range p.Parts {
		if part.Phrase != "" {
			phrases = append(phrases, part.Phrase)
		}
	}
	return phrases
}

func (p *Problem) requirement() string {
	phrases := p.phrases()
	switch least := words.Count(max(1, p.MinSize), "unit"); {
	case p.MaxSize > 0 && p.MaxSize == p.MinSize:
		return strings.Join(append(phrases, "has exactly "+least), ", and ")
	case phrases == nil:
		phrases = []string{"has at least " + least}
	case p.MinSize > 1 && p.Oracle == nil && p.Rule == nil:
		phrases = append([]string{"has at least " + least}, phrases...)
	case p.MinSize > 1:
		phrases = append(phrases, "has at least "+least+" in all")
	}
	if p.MaxSize > 0 {
		phrases = append(phrases, "has at most "+words.Count(p.MaxSize, "unit"))
	}
	return strings.Join(phrases, ", and ")
}

// Assumption continues the sentence "The lower bound assumes that …". It is "" if
// the bound rests on no plugin.
func (p *Problem) Assumption() string {
	var claims []string
	for _, part := range p.Parts {
		switch {
		case part.Plugin == "":
		case part.Oracle != nil:
			claims = append(claims, "plugin "+part.Plugin+" is a matroid")
		case part.Ceiling != nil:
			claims = append(claims, "plugin "+part.Plugin+" is a ceiling that stays met when units leave")
		default:
			claims = append(claims, "plugin "+part.Plugin+" is a rule that stays met when units are added")
		}
	}
	return strings.Join(claims, ", and that ")
}

// shortfall says by how much units fall short of a block. It continues the sentence
// "The block has …", and is "" if they do not.
func (p *Problem) shortfall(units []int) string {
	var short []string
	for _, part := range p.Parts {
		if lacks := part.Lacks(units); lacks != "" {
			short = append(short, lacks)
		}
	}
	if len(units) < p.MinSize {
		short = append(short, fmt.Sprintf("%s (a block needs %d)", words.Count(len(units), "unit"), p.MinSize))
	}
	return strings.Join(short, ", and ")
}
