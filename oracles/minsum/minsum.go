// Package minsum is the rule of a least total: a set is enough when its
// elements' amounts add up to a threshold, as in "at least 50,000 people".
//
// It is a [framework.Rule] and no matroid. Sums are exact, so ten amounts of 0.1
// reach 1 in any order.
package minsum

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/exact"
)

// A Rule is a least total. It is a [framework.SumHolder] and a
// [framework.Reducer], and spends constant time on each element of a question.
type Rule struct {
	// The amounts and the threshold as whole numbers on one scale. No amount is
	// above the threshold.
	scaled    []int64
	threshold int64

	// If no scale holds the amounts exactly, scaled is rounded down,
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
	if err := exact.Check(amounts, least); err != nil {
		return nil, fmt.Errorf("minsum: %w", err)
	}
	scaled, threshold, whole := exact.Scale(amounts, least)
	r := &Rule{scaled: scaled, threshold: threshold}
	if !whole {
		r.amounts, r.least = slices.Clone(amounts), least
	}
	all := exact.Elements(len(amounts))
	if !r.Enough(all) {
		return nil, framework.Infeasiblef("every block must total %s, but all the amounts total only %s",
			least.RatString(), exact.Total(amounts, all).RatString())
	}
	return r, nil
}

// FromInts is [New] for whole numbers.
func FromInts(amounts []int64, least int64) (*Rule, error) {
	return New(exact.FromInts(amounts), new(big.Rat).SetInt64(least))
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
	return inDoubt && exact.Total(r.amounts, first, second).Cmp(r.least) >= 0
}
