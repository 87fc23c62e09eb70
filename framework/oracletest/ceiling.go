package oracletest

import (
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// TestCeiling runs [CheckCeiling] with the default options, and fails t with what it finds.
func TestCeiling(t TB, c framework.Ceiling) {
	t.Helper()
	if err := CheckCeiling(context.Background(), c, Options{}); err != nil {
		t.Fatalf("oracletest: %v", err)
	}
}

// CheckCeiling is [Check] for a ceiling: it tests that the empty set fits, that a set
// that fits still does when elements leave, that c keeps to its answers, and that its
// [framework.Bins] agree with the plain question.
func CheckCeiling(ctx context.Context, c framework.Ceiling, opts Options) error {
	rule := overflow{c}
	return check(&checker{ctx: ctx, oracle: ruleOracle{rule}, rule: rule}, opts)
}

// An overflow is the rule that a set does not fit. It stays met when elements are added
// exactly if the ceiling stays met when they leave, so the tests of a rule serve for both.
type overflow struct{ ceiling framework.Ceiling }

func (o overflow) Len() int              { return o.ceiling.Len() }
func (o overflow) Enough(set []int) bool { return !o.ceiling.Fits(set) }
func (o overflow) Err() error            { return framework.CeilingErr(o.ceiling) }
func (o overflow) InFlight() int         { return framework.CeilingInFlight(o.ceiling) }

// ceiling returns the ceiling that is being checked, or nil.
func (c *checker) ceiling() framework.Ceiling {
	o, _ := c.rule.(overflow)
	return o.ceiling
}

func (c *checker) checkEmptyFits() *Counterexample {
	if c.ask() {
		return broken(Empty, "the empty set does not fit")
	}
	return nil
}

// checkBinRanges holds the bins, if there are any, to what [framework.Bins] demands.
func (c *checker) checkBinRanges() *Counterexample {
	bins, ok := framework.BinsOf(c.ceiling())
	n := c.oracle.Len()
	switch {
	case !ok:
		return nil
	case bins.Bin != nil && len(bins.Bin) != n:
		return broken(Capability, fmt.Sprintf("the Bins give a bin for %d elements of %d", len(bins.Bin), n))
	case bins.Amount != nil && len(bins.Amount) != n:
		return broken(Capability, fmt.Sprintf("the Bins give an amount for %d elements of %d", len(bins.Amount), n))
	case slices.ContainsFunc(bins.Most, func(most int64) bool { return most < 0 }):
		return broken(Capability, "the Bins have a negative limit, which not even the empty set is within")
	}
	var total int64
	for e := range n {
		bin, amount := binOf(bins, e)
		total += amount
		switch {
		case bin < 0 || bin >= len(bins.Most):
			return broken(Capability, fmt.Sprintf("the Bins put A in bin %d, but have limits for %d", bin, len(bins.Most)), []int{e})
		case amount < 0:
			return broken(Capability, fmt.Sprintf("the Bins give A the negative amount %d", amount), []int{e})
		case total < 0:
			return broken(Capability, "the amounts of the Bins add up to 2⁶³ or more")
		}
	}
	return nil
}

func binOf(bins framework.Bins, e int) (bin int, amount int64) {
	amount = 1
	if bins.Bin != nil {
		bin = bins.Bin[e]
	}
	if bins.Amount != nil {
		amount = bins.Amount[e]
	}
	return bin, amount
}

// binning is the law that the bins and the plain question agree on a, on a without its
// last element, and on b.
func binning(c *checker, a, b []int) *Counterexample {
	bins, ok := framework.BinsOf(c.ceiling())
	if !ok {
		return nil
	}
	for _, set := range [][]int{a, head(a, max(0, len(a)-1)), b} {
		totals, over := map[int]int64{}, false
		for _, e := range set {
			bin, amount := binOf(bins, e)
			totals[bin] += amount
			over = over || totals[bin] > bins.Most[bin]
		}
		if c.ask(set) != over {
			return broken(Capability, fmt.Sprintf("A is %s by the Bins, but %s by the plain question", c.verdict(over), c.verdict(!over)), set)
		}
	}
	return nil
}
