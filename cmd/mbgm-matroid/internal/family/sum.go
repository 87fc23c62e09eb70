package family

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/minsum"
)

type sumFamily struct{ thresholds thresholds }

// A threshold is the COL=T of --min-sum or --max-sum.
type threshold struct {
	column string
	total  *big.Rat
}

// thresholds is the value of such a flag, a list as [counts] is.
type thresholds []threshold

func (t *thresholds) Type() string   { return "string" }
func (t *thresholds) String() string { return "" }

// plainDecimal keeps out what else big.Rat reads, such as 0x10, and exponents that
// would take it long.
var plainDecimal = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?$`)

func (t *thresholds) Set(text string) error {
	items, err := SplitList(text)
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		column, number := strings.TrimSpace(item[:max(at, 0)]), strings.TrimSpace(item[at+1:])
		if column == "" || !plainDecimal.MatchString(number) {
			return errors.New("give a column and a total from 0 up, with no thousands separator, as in people=50000")
		}
		total, _ := new(big.Rat).SetString(number)
		*t = append(*t, threshold{column, total})
	}
	return err
}

// requests asks for the column of the first threshold.
func (t *thresholds) requests() []table.Request {
	return []table.Request{{Name: (*t)[0].column, Kind: table.Exact}}
}

func (f *sumFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.thresholds, "min-sum", "every block has a total of at least T in a column of amounts, given as `COL=T`")
}

func (f *sumFamily) split() (each []family) {
	for _, t := range f.thresholds {
		each = append(each, &sumFamily{thresholds{t}})
	}
	return each
}

func (f *sumFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	return f.thresholds.requests(), nil
}

func (f *sumFamily) build(in input) (Part, error) {
	column, least := in.columns[0], f.thresholds[0].total
	name := table.Quote(column.Name)
	amounts, err := in.amounts("--min-sum")
	if err != nil {
		return Part{}, err
	}
	rule, err := minsum.New(amounts, least)
	if errors.Is(err, framework.ErrInfeasible) {
		total := new(big.Rat)
		for _, amount := range amounts {
			total.Add(total, amount)
		}
		return Part{}, framework.Infeasiblef("column %s totals %s, but --min-sum asks for %s in every block, which is %s more",
			name, decimal(total), decimal(least), decimal(new(big.Rat).Sub(least, total)))
	} else if err != nil {
		return Part{}, err
	}
	part := Part{Rule: rule, Summed: column, Phrase: fmt.Sprintf("has a total of at least %s in %s", decimal(least), name)}
	amountOf := func(unit int) *big.Rat { return amounts[unit] }
	scaled, threshold, isShort := rule.Sum()
	if isShort { // A set that falls short has no capped amount, and these take less memory.
		amountOf = func(unit int) *big.Rat { return new(big.Rat).Mul(least, big.NewRat(scaled[unit], threshold)) }
		columnName := column.Name // not the column, whose memory the solver needs
		part.setting = func(limits []int64) string {
			return assignment(columnName, decimal(new(big.Rat).Mul(least, big.NewRat(limits[0], threshold))))
		}
	}
	sumOf := func(units []int) *big.Rat {
		total := new(big.Rat)
		for _, unit := range units {
			total.Add(total, amountOf(unit))
		}
		return total
	}
	part.lacks = func(units []int) string {
		return fmt.Sprintf("a total of %s (a block needs %s) in %s", decimal(sumOf(units)), decimal(least), name)
	}
	if !isShort {
		part.long = newLongSum(column.Name, least, sumOf)
	}
	return part, nil
}

// amounts reads each unit's number in the first column, which flag adds up.
func (in input) amounts(flag string) ([]*big.Rat, error) {
	column := in.columns[0]
	name := table.Quote(column.Name)
	if !column.Numeric || column.Date {
		return nil, fmt.Errorf("%s adds up numbers, but column %s holds text or dates: name a column of amounts", flag, name)
	}
	levels, err := exactNumbers(flag, column)
	if err != nil {
		return nil, err
	}
	amounts := make([]*big.Rat, len(column.Codes))
	for unit, level := range column.Codes {
		amounts[unit] = levels[level]
		if levels[level].Sign() < 0 {
			return nil, fmt.Errorf("%s, column %s: the amount %s is negative, but %s needs amounts from 0 up; "+
				"correct it, or pass it to --na if it means missing", in.data.Where(unit), name, decimal(levels[level]), flag)
		}
	}
	return amounts, nil
}

// positiveDescending returns the amounts above 0, largest first.
func positiveDescending(amounts []int64) []int64 {
	positive := slices.DeleteFunc(slices.Clone(amounts), func(amount int64) bool { return amount == 0 })
	slices.Sort(positive)
	slices.Reverse(positive)
	return positive
}

// fewestReaching returns how many of the first amounts it takes to total least.
func fewestReaching(amounts []int64, least int64) (count int) {
	for ; least > 0; count++ {
		least -= amounts[count]
	}
	return count
}

// decimal writes every digit of a number that has a finite decimal form.
func decimal(x *big.Rat) string {
	places, _ := x.FloatPrec()
	return x.FloatString(places)
}
