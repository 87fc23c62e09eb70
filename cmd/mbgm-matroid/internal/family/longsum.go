package family

import (
	"math"
	"math/big"
	"strconv"
)

// A longSum is a limit on a total whose amounts have too many digits for the solver to
// count with, such as floats written in full. It counts in exact fractions instead.
type longSum struct {
	column string
	limit  *big.Rat // above 0
	total  func(units []int) *big.Rat
}

// newLongSum returns nil for a limit of 0, which sets no number of blocks.
func newLongSum(column string, limit *big.Rat, total func(units []int) *big.Rat) *longSum {
	if limit.Sign() == 0 {
		return nil
	}
	return &longSum{column, limit, total}
}

// HasLongSum reports whether [Part.Needs] and [Part.Allows] count what the solver cannot.
func (p Part) HasLongSum() bool { return p.long != nil }

// countLongSum is [Part.Needs] for a largest total, and [Part.Allows] for a least one.
func (p Part) countLongSum(units []int, wanted int) Count {
	total, up := p.long.total(units), !p.IsFloor()
	count := Count{Blocks: math.MaxInt32, Flag: p.Flag}
	if blocks := rounded(new(big.Rat).Quo(total, p.long.limit), up); blocks.BitLen() < 32 {
		count.Blocks = int(blocks.Int64())
	}
	if up {
		count.Cause = p.exceeds(units)
	} else {
		count.Cause = p.lacks(units)
	}
	if wanted > 0 && total.Sign() > 0 {
		share := new(big.Rat).Quo(total, big.NewRat(int64(wanted), 1))
		count.Change = p.Flag + " to " + assignment(p.long.column, decimal(shortened(share, up)))
	}
	return count
}

// rounded rounds a number from 0 up to a whole one, upwards or downwards.
func rounded(x *big.Rat, up bool) *big.Int {
	whole := new(big.Int).Quo(x.Num(), x.Denom())
	if up && !x.IsInt() {
		whole.Add(whole, big.NewInt(1))
	}
	return whole
}

// shortened rounds a positive number to five or six digits, upwards or downwards.
func shortened(x *big.Rat, up bool) *big.Rat {
	const digits = 6
	magnitude := len(x.Num().String()) - len(x.Denom().String())
	step, _ := new(big.Rat).SetString("1e" + strconv.Itoa(magnitude-digits+1))
	return step.Mul(step, new(big.Rat).SetInt(rounded(new(big.Rat).Quo(x, step), up)))
}
