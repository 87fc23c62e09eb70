package oracletest_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

func odd(set []int) (count int) {
	for _, e := range set {
		count += e % 2
	}
	return count
}

func TestSoundRulesPass(t *testing.T) {
	for _, n := range []int{0, 1, 12, 13, 1000, 1_000_000} {
		for _, least := range []int{0, 2, 3000} {
			oracletest.TestRule(t, framework.RuleFunc(n, func(set []int) bool { return odd(set) >= least }))
		}
	}
	oracletest.TestRule(t, framework.Spanning(residues(100, 5)))
}

// There are 168 monotone Boolean functions of four variables (OEIS A000372).
func TestAcceptsExactlyTheMonotoneRules(t *testing.T) {
	accepted := 0
	for family := range 1 << 16 {
		r := framework.RuleFunc(4, func(set []int) bool {
			mask := 0
			for _, e := range set {
				mask |= 1 << e
			}
			return family>>mask&1 == 1
		})
		if oracletest.CheckRule(t.Context(), r, oracletest.Options{}) == nil {
			accepted++
		}
	}
	if accepted != 168 {
		t.Errorf("accepted %d functions, want 168", accepted)
	}
}

func TestFindsAnUpperLimitOnTheSize(t *testing.T) {
	for _, c := range []struct{ n, least, most int }{{1000, 50, 55}, {5000, 1500, 1500}, {200_000, 10_000, 10_100}} {
		r := framework.RuleFunc(c.n, func(set []int) bool { return c.least <= len(set) && len(set) <= c.most })
		found, ok := errors.AsType[*oracletest.Counterexample](oracletest.CheckRule(t.Context(), r, oracletest.Options{Questions: 200}))
		if !ok || !r.Enough(found.Sets[0].Elements) || len(found.Sets[1].Elements) != c.most+1 {
			t.Errorf("%+v: got %.200v", c, found)
		}
	}
}

// keepsAll is a rule whose Reduce drops nothing.
type keepsAll struct{ framework.Rule }

func (k keepsAll) Reduce(dst, lists *framework.Lists) {
	for i := range lists.Len() {
		if k.Enough(lists.At(i)) {
			dst.Items = append(dst.Items, lists.At(i)...)
		}
		dst.End()
	}
}

// countsAll is a rule whose Sum counts every element.
type countsAll struct{ framework.Rule }

func (c countsAll) Sum() ([]int64, int64, bool) { return slices.Repeat([]int64{1}, c.Len()), 1, true }

func TestBrokenRules(t *testing.T) {
	for _, n := range []int{10, 5000} {
		rule := func(enough func([]int) bool) framework.Rule { return framework.RuleFunc(n, enough) }
		anyOdd := rule(func(set []int) bool { return odd(set) > 0 })
		for name, test := range map[string]struct {
			rule     framework.Rule
			broken   oracletest.Rule
			elements int // in a smallest counterexample
		}{
			"balanced":     {rule(func(set []int) bool { return len(set) > 0 && 2*odd(set) == len(set) }), oracletest.Monotonicity, 3},
			"a mean":       {rule(func(set []int) bool { return 2*odd(set) > len(set) }), oracletest.Monotonicity, 2},
			"a cap":        {rule(func(set []int) bool { return len(set) > 0 && len(set) <= n/10 }), oracletest.Monotonicity, n/10 + 1},
			"by order":     {rule(func(set []int) bool { return len(set) > 2 || len(set) == 2 && set[0] < set[1] }), oracletest.Determinism, 2},
			"wrong Reduce": {keepsAll{anyOdd}, oracletest.Capability, 2},
			"wrong Sum":    {countsAll{anyOdd}, oracletest.Capability, 1},
		} {
			found, ok := errors.AsType[*oracletest.Counterexample](oracletest.CheckRule(t.Context(), test.rule, oracletest.Options{}))
			if !ok || found.Rule != test.broken || len(found.Elements()) != test.elements {
				t.Errorf("%s on %d: got %.300v\nwant %s on %d elements", name, n, found, test.broken, test.elements)
			}
		}
	}
}

// crowded is an oracle that asks for many goroutines at once.
type crowded struct {
	framework.Oracle
	inFlight int
}

func (crowded) Err() error      { return nil }
func (c crowded) InFlight() int { return c.inFlight }

func TestRemoteOracleGetsOneVerdictFromAnyNumberOfGoroutines(t *testing.T) {
	for _, n := range []int{10, 1000} {
		oracletest.Test(t, crowded{residues(n, 5), 64})
		oneParity := framework.Func(n, func(set []int) bool { return odd(set) == 0 || odd(set) == len(set) })
		found := counterexample(t, crowded{oneParity, 2})
		if diff := cmp.Diff(found, counterexample(t, crowded{oneParity, 200})); diff != "" || found.Rule != oracletest.Exchange {
			t.Errorf("got %v\n%s", found, diff)
		}
	}
}

func ExampleTestRule() {
	// A mean is no rule: one more unit can pull it down.
	scores := []int{9, 2, 7}
	mean := framework.RuleFunc(len(scores), func(set []int) bool {
		excess := 0
		for _, e := range set {
			excess += scores[e] - 6
		}
		return excess > 0
	})
	var t recorder // a *testing.T in a real test
	oracletest.TestRule(&t, mean)
	fmt.Println(t.message)
	// Output:
	// oracletest: monotonicity: A is enough, but B, which holds all of A, is not
	//   A = [0]
	//   B = [0 1]
}
