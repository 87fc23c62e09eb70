package family

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/maxsum"
	"github.com/mbgm/mbgm-matroid/oracles/minsum"
)

// An evenFamily is --even. Each item of its list splits into a floor and a ceiling.
type evenFamily struct {
	margins margins
	ceiling bool // this is the upper half of its one margin
}

// A margin is the COL=P% of --even. Without a column, every unit counts as 1.
type margin struct {
	column  string
	percent *big.Rat
}

// margins is the value of --even, a list as [thresholds] is.
type margins []margin

func (m *margins) Type() string   { return "string" }
func (m *margins) String() string { return "" }

func (m *margins) Set(text string) error {
	items, err := SplitList(text)
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		column := strings.TrimSpace(item[:max(at, 0)])
		number, isPercent := strings.CutSuffix(strings.TrimSpace(item[at+1:]), "%")
		number = strings.TrimSpace(number)
		if at >= 0 && column == "" || !isPercent || !plainDecimal.MatchString(number) {
			return errors.New("give a column and a percentage, as in people=5%, or 5% alone to count units")
		}
		percent, _ := new(big.Rat).SetString(number)
		*m = append(*m, margin{column, percent})
	}
	return err
}

func (f *evenFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.margins, "even", "with --blocks K, every total is within P% of a Kth of the table's, given as `COL=P%`; P% alone counts units")
}

func (f *evenFamily) split() (each []family) {
	for _, m := range f.margins {
		each = append(each, &evenFamily{margins{m}, false}, &evenFamily{margins{m}, true})
	}
	return each
}

func (f *evenFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	if f.margins[0].column == "" {
		return nil, nil
	}
	return []table.Request{{Name: f.margins[0].column, Kind: table.Exact}}, nil
}

func (f *evenFamily) build(in input) (Part, error) {
	if in.copies > 1 {
		return Part{}, usage.Errorf("--copies does not go with --even, whose totals follow from --blocks: leave one of them out")
	}
	amounts := slices.Repeat([]*big.Rat{big.NewRat(1, 1)}, in.data.Units)
	var column *table.Column
	if in.columns != nil {
		var err error
		column = in.columns[0]
		if amounts, err = in.amounts("--even"); err != nil {
			return Part{}, err
		}
	}
	s := newShares(amounts, in.blocks)
	least, most := s.limits(f.margins[0].percent)
	// compare words the total of some units beside a limit.
	compare := func(verb string, limit *big.Rat) func([]int) string {
		return func(units []int) string {
			if column == nil {
				return fmt.Sprintf("%s (a block %s %s)", words.Count(len(units), "unit"), verb, decimal(limit))
			}
			return fmt.Sprintf("a total of %s (a block %s %s) in %s", decimal(totalOf(column, units)), verb, decimal(limit), table.Quote(column.Name))
		}
	}
	if f.ceiling {
		ceiling, err := maxsum.New(amounts, most)
		part := Part{Ceiling: ceiling, exceeds: compare("may have", most)}
		part.Infeasible = f.margins[0].refuse(in, s, part)
		return part, err
	}
	span := decimal(least) + " to " + decimal(most)
	if least.Cmp(most) == 0 {
		span = "exactly " + decimal(most)
	}
	phrase := "has " + span + " units"
	if column != nil {
		phrase = fmt.Sprintf("has a total of %s in %s", span, table.Quote(column.Name))
	}
	rule, err := minsum.New(amounts, least)
	return Part{Rule: rule, Summed: column, lacks: compare("needs", least), Phrase: fmt.Sprintf("%s (even to %s%%)", phrase, decimal(f.margins[0].percent))}, err
}

// refuse says why counting rules the margin out, and which margin it allows. It returns
// nil if counting allows this one.
func (m margin) refuse(in input, s shares, ceiling Part) error {
	if in.blocks > in.data.Units {
		return framework.Infeasiblef("--blocks asks for %d blocks, but the table has only %s.", in.blocks, words.Count(in.data.Units, "unit"))
	}
	needed := s.leastPercent()
	if m.percent.Cmp(needed) >= 0 {
		return nil
	}
	setting, whole := decimal(roundUp(needed))+"%", words.Count(in.data.Units, "unit")
	if m.column != "" {
		setting = assignment(m.column, setting)
		whole = fmt.Sprintf("a total of %s in %s", decimal(s.total), table.Quote(m.column))
	}
	var misfits []int
	for unit := range in.data.Units {
		if !ceiling.Ceiling.Fits([]int{unit}) {
			misfits = append(misfits, unit)
		}
	}
	if misfits == nil {
		return framework.Infeasiblef("%s cannot be split into %d blocks that are even to %s%%, since no unit can be divided.\n"+
			"The least that the counts allow is --even %s.", whole, in.blocks, decimal(m.percent), setting)
	}
	slices.SortStableFunc(misfits, func(a, b int) int { return s.amounts[b].Cmp(s.amounts[a]) })
	text := fmt.Sprintf("%s alone exceeds its share under --even: it has %s.", in.name(misfits[0]), ceiling.Exceeds(misfits[:1]))
	if len(misfits) > 1 {
		text += "\nThe same goes for " + in.name(misfits[1:]...) + "."
	}
	return framework.Infeasiblef("%s\nThe least that the counts allow is --even %s. Or ask for fewer --blocks, or divide such units.", text, setting)
}

// roundUp rounds a positive percentage up to two decimals, or to two digits if that is finer.
func roundUp(percent *big.Rat) *big.Rat {
	step, ten := big.NewRat(1, 100), big.NewRat(10, 1)
	for new(big.Rat).Mul(step, ten).Cmp(percent) > 0 {
		step.Quo(step, ten)
	}
	return multipleAbove(percent, step)
}

// IsEven reports whether the part is the floor or the ceiling of --even.
func (p Part) IsEven() bool { return p.Flag == "--even" }

// Even reports whether --even was given.
func (f *Flags) Even() bool {
	return slices.ContainsFunc(f.chosen, func(u *use) bool { return u.chooser.Name == "even" })
}
