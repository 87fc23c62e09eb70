// Package maxsum is the ceiling of a largest total: a set fits when its elements'
// amounts add up to no more than a limit, as in "at most 420 customers".
//
// Sums are exact, so three amounts of 0.1 fit in 0.3 in any order.
package maxsum

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/exact"
)

// A Ceiling is a largest total. It is a [framework.BinHolder], and spends constant time
// on each element of a question.
type Ceiling struct {
	// The amounts and the limit as whole numbers on one scale. An amount above the limit
	// is held as limit+1.
	scaled []int64
	limit  int64

	// If no scale holds the amounts exactly, scaled is rounded down, and these decide the
	// sums that the rounding leaves in doubt.
	amounts []*big.Rat
	most    *big.Rat
}

// New returns the ceiling that the amounts of a set's elements total at most most. No
// number may be negative. Elements may share a *big.Rat, and the caller must not change
// any afterwards.
func New(amounts []*big.Rat, most *big.Rat) (*Ceiling, error) {
	if err := exact.Check(amounts, most); err != nil {
		return nil, fmt.Errorf("maxsum: %w", err)
	}
	scaled, limit, whole := exact.Scale(amounts, most)
	c := &Ceiling{scaled: scaled, limit: limit}
	if !whole {
		// Every limit above the total says the same, and the total may have fewer digits.
		if total := exact.Total(amounts, exact.Elements(len(amounts))); total.Cmp(most) < 0 {
			return New(amounts, total)
		}
		c.amounts, c.most = slices.Clone(amounts), most
	}
	for e, amount := range amounts {
		if scaled[e] == limit && amount.Cmp(most) > 0 {
			scaled[e]++
		}
	}
	return c, nil
}

// FromInts is [New] for whole numbers.
func FromInts(amounts []int64, most int64) (*Ceiling, error) {
	return New(exact.FromInts(amounts), new(big.Rat).SetInt64(most))
}

// Len returns the number of elements.
func (c *Ceiling) Len() int { return len(c.scaled) }

// Fits reports whether the amounts of set are within the largest total.
func (c *Ceiling) Fits(set []int) bool {
	room := c.limit
	for _, e := range set {
		room -= c.scaled[e]
		if room < 0 {
			return false
		}
	}
	inDoubt := c.amounts != nil && room < int64(len(set)) // rounding took less than 1 from each
	return !inDoubt || exact.Total(c.amounts, set).Cmp(c.most) <= 0
}

// Bins implements [framework.BinHolder], in one pass over the elements. It reports false
// if the amounts have too many digits for their total to be a whole number of 63 bits.
func (c *Ceiling) Bins() (framework.Bins, bool) {
	room := int64(math.MaxInt64)
	for _, amount := range c.scaled {
		room -= amount
		if room < 0 {
			break
		}
	}
	if c.amounts != nil || room < 0 {
		return framework.Bins{}, false
	}
	return framework.Bins{Amount: c.scaled, Most: []int64{c.limit}}, true
}
