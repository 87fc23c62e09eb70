package oracletest_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// binned is a ceiling with the given bins, whatever its plain question says.
type binned struct {
	framework.Ceiling
	bins framework.Bins
}

func (b binned) Bins() (framework.Bins, bool) { return b.bins, true }

// fewOdd allows most odd elements, and claims to allow the given number.
func fewOdd(n, most int, claimed int64) binned {
	amounts := make([]int64, n)
	for e := range amounts {
		amounts[e] = int64(e % 2)
	}
	plain := framework.CeilingFunc(n, func(set []int) bool { return odd(set) <= most })
	return binned{plain, framework.Bins{Amount: amounts, Most: []int64{claimed}}}
}

func refute(t *testing.T, c framework.Ceiling) *oracletest.Counterexample {
	t.Helper()
	found, ok := errors.AsType[*oracletest.Counterexample](oracletest.CheckCeiling(t.Context(), c, oracletest.Options{}))
	if !ok {
		t.Fatal("no counterexample was found")
	}
	return found
}

func TestSoundCeilingsPass(t *testing.T) {
	for _, n := range []int{0, 1, 12, 13, 1000, 100_000} {
		for _, most := range []int{0, 2, 3000} {
			oracletest.TestCeiling(t, fewOdd(n, most, int64(most)))
		}
	}
	oracletest.TestCeiling(t, framework.Independence(residues(100, 5)))
}

// Of the 20 monotone Boolean functions of three variables (OEIS A000372), one refuses
// the empty set.
func TestAcceptsExactlyTheCeilings(t *testing.T) {
	accepted := 0
	for family := range 1 << 8 {
		fits := func(set []int) bool {
			bit := family
			for _, e := range set {
				bit >>= 1 << e
			}
			return bit&1 == 1
		}
		if oracletest.CheckCeiling(t.Context(), framework.CeilingFunc(3, fits), oracletest.Options{}) == nil {
			accepted++
		}
	}
	if accepted != 19 {
		t.Errorf("accepted %d functions, want 19", accepted)
	}
}

func TestABrokenCeilingGetsASmallCounterexample(t *testing.T) {
	for name, c := range map[string]struct {
		fits     func(set []int) bool
		elements int
	}{
		"a balance":    {func(set []int) bool { return 2*odd(set) <= len(set) }, 2},
		"a least size": {func(set []int) bool { return len(set) == 0 || len(set) >= 4 && len(set) <= 8 }, 4},
		"a gap":        {func(set []int) bool { return len(set) != 5 && len(set) <= 20 }, 6},
	} {
		found := refute(t, framework.CeilingFunc(5000, c.fits))
		if found.Rule != oracletest.Heredity || len(found.Elements()) != c.elements ||
			!c.fits(found.Sets[0].Elements) || c.fits(found.Sets[1].Elements) {
			t.Errorf("%s: got %v, want a breach of heredity on %d elements", name, found, c.elements)
		}
	}
}

func TestWrongBinsAreFound(t *testing.T) {
	free := framework.CeilingFunc(2, func([]int) bool { return true })
	for want, c := range map[string]binned{
		"over the ceiling by the Bins":   fewOdd(500, 3, 2),
		"within the ceiling by the Bins": fewOdd(500, 3, 4),
		"a bin for 1 elements":           {free, framework.Bins{Bin: []int{0}, Most: []int64{2}}},
		"an amount for 1 elements":       {free, framework.Bins{Amount: []int64{0}, Most: []int64{2}}},
		"in bin 1":                       {free, framework.Bins{Bin: []int{0, 1}, Most: []int64{2}}},
		"negative amount":                {free, framework.Bins{Amount: []int64{0, -1}, Most: []int64{2}}},
		"negative limit":                 {free, framework.Bins{Most: []int64{2, -1}}},
		"add up to":                      {free, framework.Bins{Amount: slices.Repeat([]int64{math.MaxInt64}, 2), Most: []int64{2}}},
	} {
		if found := refute(t, c); !strings.Contains(found.Reason, want) || len(found.Elements()) > 4 {
			t.Errorf("got %v, want %q on at most 4 elements", found, want)
		}
	}
}
