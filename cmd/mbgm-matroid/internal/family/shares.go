package family

import (
	"math/big"
	"slices"
)

// shares is the exact arithmetic of dealing amounts evenly among blocks.
type shares struct {
	amounts []*big.Rat // by unit
	blocks  int
	total   *big.Rat
	grain   *big.Rat // the largest number of which every amount is a multiple, and so every total
}

func newShares(amounts []*big.Rat, blocks int) shares {
	total, divisor, denominator := new(big.Rat), new(big.Int), big.NewInt(1)
	var common big.Int
	for _, amount := range amounts {
		total.Add(total, amount)
		divisor.GCD(nil, nil, divisor, amount.Num())
		if !amount.IsInt() {
			common.GCD(nil, nil, denominator, amount.Denom())
			denominator.Mul(denominator.Quo(denominator, &common), amount.Denom())
		}
	}
	if divisor.Sign() == 0 {
		divisor.SetInt64(1)
	}
	return shares{amounts, blocks, total, new(big.Rat).SetFrac(divisor, denominator)}
}

// limits returns the least and the most that a block may total, to be within percent of an
// even share. Rounding them inwards to the grain rules out no block, and keeps them decimals.
func (s shares) limits(percent *big.Rat) (least, most *big.Rat) {
	share := divide(s.total, s.blocks)
	play := divide(new(big.Rat).Mul(share, percent), 100)
	least = new(big.Rat)
	if play.Cmp(share) < 0 {
		least = multipleAbove(least.Sub(share, play), s.grain)
	}
	return least, multipleBelow(new(big.Rat).Add(share, play), s.grain)
}

// leastPercent returns a percentage below which the totals cannot be even. The fullest block
// has at least a share and at least the largest amount. The emptiest has at most a share of
// what is left once the amounts above a share have a block each.
func (s shares) leastPercent() *big.Rat {
	if s.total.Sign() == 0 {
		return new(big.Rat)
	}
	share := divide(s.total, s.blocks)
	fullest, rest, others := multipleAbove(share, s.grain), new(big.Rat).Set(s.total), s.blocks
	for _, amount := range s.amounts {
		if amount.Cmp(share) > 0 {
			fullest = larger(fullest, amount)
			rest.Sub(rest, amount)
			others--
		}
	}
	emptiest := multipleBelow(divide(rest, others), s.grain)
	play := larger(new(big.Rat).Sub(fullest, share), new(big.Rat).Sub(share, emptiest))
	return play.Quo(play, divide(share, 100))
}

func larger(a, b *big.Rat) *big.Rat { return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp) }

func divide(x *big.Rat, parts int) *big.Rat { return new(big.Rat).Quo(x, big.NewRat(int64(parts), 1)) }

// multipleBelow returns the largest multiple of step that is at most x.
func multipleBelow(x, step *big.Rat) *big.Rat {
	steps := new(big.Rat).Quo(x, step)
	steps.SetInt(new(big.Int).Div(steps.Num(), steps.Denom()))
	return steps.Mul(steps, step)
}

// multipleAbove returns the least multiple of step that is at least x.
func multipleAbove(x, step *big.Rat) *big.Rat {
	below := multipleBelow(new(big.Rat).Neg(x), step)
	return below.Neg(below)
}
