package family

import (
	"context"
	"fmt"
	"math/big"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/oracles/maxsum"
)

type maxSumFamily struct{ thresholds thresholds }

func (f *maxSumFamily) addFlags(flags *pflag.FlagSet) {
	flags.Var(&f.thresholds, "max-sum", "every block has a total of at most T in a column of amounts, given as `COL=T`")
}

func (f *maxSumFamily) split() (each []family) {
	for _, t := range f.thresholds {
		each = append(each, &maxSumFamily{thresholds{t}})
	}
	return each
}

func (f *maxSumFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	return f.thresholds.requests(), nil
}

func (f *maxSumFamily) build(in input) (Part, error) {
	column, most := in.columns[0], f.thresholds[0].total
	amounts, err := in.amounts("--max-sum")
	if err != nil {
		return Part{}, err
	}
	ceiling, err := maxsum.New(amounts, most)
	if err != nil {
		return Part{}, err
	}
	part := Part{
		Ceiling: ceiling,
		Summed:  column,
		Phrase:  fmt.Sprintf("has a total of at most %s in %s", decimal(most), table.Quote(column.Name)),
		exceeds: func(units []int) string {
			return fmt.Sprintf("a total of %s (a block may have %s) in %s", decimal(totalOf(column, units)), decimal(most), table.Quote(column.Name))
		},
		setting: func(limits []int64) string {
			bins, _ := ceiling.Bins()
			return assignment(column.Name, decimal(new(big.Rat).Mul(most, big.NewRat(limits[0], bins.Most[0]))))
		},
	}
	if _, ok := ceiling.Bins(); !ok {
		part.long = newLongSum(column.Name, most, func(units []int) *big.Rat { return totalOf(column, units) })
	}
	return part, nil
}

// totalOf adds up some units in a column that [input.amounts] has accepted. It reads the
// numbers again, so that a solve need not hold them for the sake of a message.
func totalOf(column *table.Column, units []int) *big.Rat {
	total := new(big.Rat)
	for _, unit := range units {
		amount, _ := new(big.Rat).SetString(column.Levels[column.Codes[unit]])
		total.Add(total, amount)
	}
	return total
}
