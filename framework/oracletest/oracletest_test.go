package oracletest_test

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// residues is a sound matroid: at most one element of each residue.
func residues(n, modulus int) framework.Oracle {
	return framework.Func(n, func(set []int) bool {
		seen := map[int]bool{}
		for _, e := range set {
			seen[e%modulus] = true
		}
		return len(seen) == len(set)
	})
}

func counterexample(t *testing.T, o framework.Oracle) *oracletest.Counterexample {
	t.Helper()
	err := oracletest.Check(t.Context(), o, oracletest.Options{})
	found, ok := errors.AsType[*oracletest.Counterexample](err)
	if !ok {
		t.Fatalf("got %v, want a counterexample", err)
	}
	return found
}

func TestSoundOraclesPass(t *testing.T) {
	for _, n := range []int{0, 1, 2, 12, 13, 1000, 10_000_000} {
		oracletest.Test(t, residues(n, 5))
	}
	oracletest.Test(t, framework.Func(5000, func([]int) bool { return true }))
	oracletest.Test(t, framework.Func(50, func(set []int) bool { return len(set) == 0 }))
}

// There are 68 matroids on four labelled elements (OEIS A058673).
func TestAcceptsExactlyTheMatroids(t *testing.T) {
	accepted := 0
	for family := 1; family < 1<<16; family += 2 {
		o := framework.Func(4, func(set []int) bool {
			mask := 0
			for _, e := range set {
				mask |= 1 << e
			}
			return family>>mask&1 == 1
		})
		if oracletest.Check(t.Context(), o, oracletest.Options{}) == nil {
			accepted++
		}
	}
	if accepted != 68 {
		t.Errorf("accepted %d set systems, want 68", accepted)
	}
}

func TestBrokenPlainQuestions(t *testing.T) {
	tests := []struct {
		name        string
		independent func(set []int) bool
		rule        oracletest.Rule
		elements    int // in a smallest counterexample
	}{
		{"at least one", func(set []int) bool { return len(set) > 0 }, oracletest.Empty, 0},
		{"skips a size", func(set []int) bool { return len(set) <= 1 || len(set) == 3 }, oracletest.Heredity, 3},
		{"all of one parity", func(set []int) bool {
			return !slices.ContainsFunc(set, func(e int) bool { return e%2 != set[0]%2 })
		}, oracletest.Exchange, 3},
		{"two partitions at once", func(set []int) bool {
			thirds := make([]int, len(set))
			for i, e := range set {
				thirds[i] = e / 3
			}
			return residues(0, 3).Independent(set) && residues(0, 4).Independent(thirds)
		}, oracletest.Exchange, 3},
		{"wants sorted input", slices.IsSorted[[]int], oracletest.Determinism, 2},
		{"sorts its argument", func(set []int) bool { slices.Sort(set); return true }, oracletest.Arguments, 2},
	}
	for _, test := range tests {
		for _, n := range []int{10, 100_000} {
			t.Run(fmt.Sprint(test.name, "/", n), func(t *testing.T) {
				found := counterexample(t, framework.Func(n, test.independent))
				if found.Rule != test.rule || len(found.Elements()) != test.elements {
					t.Errorf("got %v\nwant %s on %d elements", found, test.rule, test.elements)
				}
			})
		}
	}
}

func TestFaultThatNeedsLargeSets(t *testing.T) {
	budget := framework.Func(5000, func(set []int) bool {
		total := 0
		for _, e := range set {
			total += 1 + bits.OnesCount(uint(e))%2
		}
		return total <= 60
	})
	found := counterexample(t, budget)
	if found.Rule != oracletest.Exchange {
		t.Fatalf("got %v", found)
	}
	a, b := found.Sets[0].Elements, found.Sets[1].Elements
	if !budget.Independent(a) || !budget.Independent(b) || len(b) != len(a)+1 {
		t.Errorf("not two independent sets, one larger by one: %v", found)
	}
	for _, e := range b {
		if !slices.Contains(a, e) && budget.Independent(append(a, e)) {
			t.Errorf("%d can join A: %v", e, found)
		}
	}
	if diff := cmp.Diff(found, counterexample(t, budget)); diff != "" {
		t.Errorf("a second check differs:\n%s", diff)
	}
}

func TestChangingAnswers(t *testing.T) {
	for _, n := range []int{8, 1000} {
		var calls atomic.Int64
		flaky := framework.Func(n, func(set []int) bool { return len(set) <= 1 || len(set) == 2 && calls.Add(1)%7 != 0 })
		if found := counterexample(t, flaky); found.Rule != oracletest.Determinism {
			t.Errorf("%d elements: got %v", n, found)
		}
	}
}

func TestSharedScratch(t *testing.T) {
	var size atomic.Int64
	shared := framework.Func(100, func(set []int) bool {
		size.Store(int64(len(set)))
		runtime.Gosched()
		return size.Load() <= 3
	})
	if found := counterexample(t, shared); found.Rule != oracletest.Concurrency {
		t.Errorf("got %v", found)
	}
}

// dying is a remote oracle that fails after some questions.
type dying struct {
	framework.Oracle
	left atomic.Int64
}

var errDied = errors.New("died")

func (d *dying) InFlight() int { return 1 }

func (d *dying) Independent(set []int) bool { return d.left.Add(-1) >= 0 && d.Oracle.Independent(set) }

func (d *dying) Err() error {
	if d.left.Load() < 0 {
		return errDied
	}
	return nil
}

func TestFailureIsNoCounterexample(t *testing.T) {
	for _, n := range []int{10, 1000} {
		for _, life := range []int64{0, 1, 100, 3000} {
			remote := &dying{Oracle: residues(n, 3)}
			remote.left.Store(life)
			if err := oracletest.Check(t.Context(), remote, oracletest.Options{}); !errors.Is(err, errDied) {
				t.Errorf("%d elements, dead after %d: got %v", n, life, err)
			}
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	o := framework.Func(1000, func(set []int) bool {
		if calls++; calls == 500 {
			cancel()
		}
		return len(set) < 4
	})
	if err := oracletest.Check(ctx, o, oracletest.Options{}); !errors.Is(err, context.Canceled) || calls > 510 {
		t.Errorf("got %v after %d questions", err, calls)
	}
}

type recorder struct{ message string }

func (*recorder) Helper()                             {}
func (r *recorder) Fatalf(format string, args ...any) { r.message = fmt.Sprintf(format, args...) }

func TestTestFails(t *testing.T) {
	var r recorder
	oracletest.Test(&r, framework.Func(3, func(set []int) bool { return len(set) != 1 }))
	if !strings.Contains(r.message, "heredity") || !strings.Contains(r.message, "A = [0 1]") {
		t.Errorf("got %q", r.message)
	}
}
