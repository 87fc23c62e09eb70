// Package minsum is the rule of a least total: a set is enough when its
// elements' amounts add up to a threshold, as in "at least 50,000 people".
//
// It is a [framework.Rule] and no matroid. Sums are exact, so ten amounts of 0.1
// reach 1 in any order.
package minsum

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// scaleBits is the most bits in a scaled threshold. Two amounts of that size add
// up within an int64.
const scaleBits = 62

// A Rule is a least total. It is a [framework.SumHolder] and a
// [framework.Reducer], and spends constant time on each element of a question.
type Rule struct {
	// The amounts and the threshold as whole numbers on one scale. No amount is
	// above the threshold.
	scaled    []int64
	threshold int64

	// If no scale of scaleBits holds the amounts exactly, scaled is rounded down,
	// and these decide the sums that the rounding leaves in doubt.
	amounts []*big.Rat
	least   *big.Rat
}

// New returns the rule that the amounts of a set's elements total at least least.
// No number may be negative. Elements may share a *big.Rat, and the caller must
// not change any afterwards.
//
// If all the amounts together fall short, the error matches
// [framework.ErrInfeasible].
func New(amounts []*big.Rat, least *big.Rat) (*Rule, error) {
	if least == nil || least.Sign() < 0 {
		return nil, errors.New("minsum: the least total is missing or negative")
	}
	if e := slices.IndexFunc(amounts, func(a *big.Rat) bool { return a == nil || a.Sign() < 0 }); e >= 0 {
		return nil, fmt.Errorf("minsum: the amount of element %d is missing or negative", e)
	}
	r := &Rule{scaled: make([]int64, len(amounts))}
	scale, exact := commonScale(amounts, least)
	if !exact {
		r.amounts, r.least = slices.Clone(amounts), least
	}
	threshold := new(big.Rat).Mul(least, scale).Num()
	r.threshold = threshold.Int64()
	var top, bottom big.Int
	for e, amount := range amounts {
		top.Mul(amount.Num(), scale.Num())
		top.Quo(&top, bottom.Mul(amount.Denom(), scale.Denom()))
		if r.scaled[e] = r.threshold; top.Cmp(threshold) < 0 {
			r.scaled[e] = top.Int64()
		}
	}
	all := make([]int, len(amounts))
	for e := range all {
		all[e] = e
	}
	if !r.Enough(all) {
		return nil, framework.Infeasiblef("every block must total %s, but all the amounts total only %s",
			least.RatString(), total(amounts, all).RatString())
	}
	return r, nil
}

// FromInts is [New] for whole numbers.
func FromInts(amounts []int64, least int64) (*Rule, error) {
	exact := make([]*big.Rat, len(amounts))
	for e, amount := range amounts {
		exact[e] = new(big.Rat).SetInt64(amount)
	}
	return New(exact, new(big.Rat).SetInt64(least))
}

// commonScale returns the least factor that makes whole numbers of least and of
// every amount below it. If least would then take more than scaleBits, it returns
// instead a factor with which least just fits, and false.
func commonScale(amounts []*big.Rat, least *big.Rat) (_ *big.Rat, exact bool) {
	scale := new(big.Rat).SetInt(least.Denom())
	fits := func() bool { return new(big.Rat).Mul(least, scale).Num().BitLen() <= scaleBits }
	exact = fits()
	var rest big.Int
	for _, amount := range amounts {
		if !exact {
			break
		}
		if !amount.IsInt() && rest.Rem(scale.Num(), amount.Denom()).Sign() != 0 && amount.Cmp(least) < 0 {
			scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(amount, scale).Denom()))
			exact = fits()
		}
	}
	if !exact {
		scale.Quo(big.NewRat(1<<(scaleBits-1), 1), least)
	}
	return scale, exact
}

func total(amounts []*big.Rat, sets ...[]int) *big.Rat {
	sum := new(big.Rat)
	for _, set := range sets {
		for _, e := range set {
			sum.Add(sum, amounts[e])
		}
	}
	return sum
}

// Len returns the number of elements.
func (r *Rule) Len() int { return len(r.scaled) }

// Enough reports whether the amounts of set reach the least total.
func (r *Rule) Enough(set []int) bool {
	prefix, sum := r.fill(set)
	return r.reaches(sum, prefix, nil)
}

// Sum implements [framework.SumHolder]. It reports false if the amounts have too
// many digits to be whole numbers of 62 bits.
func (r *Rule) Sum() (amounts []int64, least int64, ok bool) {
	if r.amounts != nil {
		return nil, 0, false
	}
	return r.scaled, r.threshold, true
}

// Reduce implements [framework.Reducer], in two passes over each list.
func (r *Rule) Reduce(dst, lists *framework.Lists) {
	for i := range lists.Len() {
		start := len(dst.Items)
		if prefix, sum := r.fill(lists.At(i)); r.reaches(sum, prefix, nil) {
			for at, e := range slices.Backward(prefix) {
				if r.reaches(sum-r.scaled[e], prefix[:at], dst.Items[start:]) {
					sum -= r.scaled[e]
				} else {
					dst.Items = append(dst.Items, e)
				}
			}
			slices.Reverse(dst.Items[start:])
		}
		dst.End()
	}
}

// fill returns the shortest prefix of list whose scaled amounts reach the
// threshold, or else all of list, and their sum.
func (r *Rule) fill(list []int) (prefix []int, sum int64) {
	for at, e := range list {
		if sum >= r.threshold {
			return list[:at], sum
		}
		sum += r.scaled[e]
	}
	return list, sum
}

// reaches reports whether two disjoint sets are enough together, given the sum of
// their scaled amounts. Rounding took less than 1 from each amount.
func (r *Rule) reaches(sum int64, first, second []int) bool {
	if sum >= r.threshold {
		return true
	}
	inDoubt := r.amounts != nil && sum+int64(len(first)+len(second)) > r.threshold
	return inDoubt && total(r.amounts, first, second).Cmp(r.least) >= 0
}
