// Package exact adds up fractions without rounding, for the packages that compare a
// total with a limit. It turns them into whole numbers on one scale where it can.
package exact

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// scaleBits is the most bits in a scaled limit. Two amounts of that size add up within
// an int64.
const scaleBits = 62

// Check refuses a number that is missing or negative.
func Check(amounts []*big.Rat, limit *big.Rat) error {
	bad := func(x *big.Rat) bool { return x == nil || x.Sign() < 0 }
	if bad(limit) {
		return errors.New("the total is missing or negative")
	}
	if e := slices.IndexFunc(amounts, bad); e >= 0 {
		return fmt.Errorf("the amount of element %d is missing or negative", e)
	}
	return nil
}

// Scale returns the amounts and the limit as whole numbers on one scale. An amount above
// the limit is lowered to it. If no scale of 62 bits holds them all, the amounts are
// rounded down, and whole is false.
func Scale(amounts []*big.Rat, limit *big.Rat) (scaled []int64, scaledLimit int64, whole bool) {
	scale, whole := commonScale(amounts, limit)
	threshold := new(big.Rat).Mul(limit, scale).Num()
	scaled, scaledLimit = make([]int64, len(amounts)), threshold.Int64()
	var top, bottom big.Int
	for e, amount := range amounts {
		top.Mul(amount.Num(), scale.Num())
		top.Quo(&top, bottom.Mul(amount.Denom(), scale.Denom()))
		scaled[e] = scaledLimit
		if top.Cmp(threshold) < 0 {
			scaled[e] = top.Int64()
		}
	}
	return scaled, scaledLimit, whole
}

// commonScale returns the least factor that makes whole numbers of limit and of
// every amount below it. If limit would then take more than scaleBits, it returns
// instead a factor with which limit just fits, and false.
func commonScale(amounts []*big.Rat, limit *big.Rat) (_ *big.Rat, whole bool) {
	scale := new(big.Rat).SetInt(limit.Denom())
	fits := func() bool { return new(big.Rat).Mul(limit, scale).Num().BitLen() <= scaleBits }
	whole = fits()
	var rest big.Int
	for _, amount := range amounts {
		if !whole {
			break
		}
		if !amount.IsInt() && rest.Rem(scale.Num(), amount.Denom()).Sign() != 0 && amount.Cmp(limit) < 0 {
			scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(amount, scale).Denom()))
			whole = fits()
		}
	}
	if !whole {
		scale.Quo(big.NewRat(1<<(scaleBits-1), 1), limit)
	}
	return scale, whole
}

// Total adds up the amounts of the elements of sets.
func Total(amounts []*big.Rat, sets ...[]int) *big.Rat {
	sum := new(big.Rat)
	for _, set := range sets {
		for _, e := range set {
			sum.Add(sum, amounts[e])
		}
	}
	return sum
}

// Elements returns the set of all n elements.
func Elements(n int) []int {
	all := make([]int, n)
	for e := range all {
		all[e] = e
	}
	return all
}

// FromInts returns whole numbers as fractions.
func FromInts(amounts []int64) []*big.Rat {
	fractions := make([]*big.Rat, len(amounts))
	for e, amount := range amounts {
		fractions[e] = new(big.Rat).SetInt64(amount)
	}
	return fractions
}
