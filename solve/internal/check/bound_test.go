package check

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

// ample is more work than any check here needs, and beyond more than any distance.
const ample, beyond = 1 << 30, 1e6

func proves(t *testing.T, c *Checker, bound float64, certificate Certificate) bool {
	t.Helper()
	err := c.Bound(t.Context(), make([]int, c.Space.Len()), min(bound, beyond), certificate, ample)
	if errors.Is(err, ErrUnfinished) {
		t.Fatal(err)
	}
	return err == nil
}

// above is the least bound that is false by more than the tolerance.
func above(optimum float64) float64 { return math.Nextafter(optimum*(1+2*Tolerance), math.Inf(1)) }

func TestSearchAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	eachSeed(t, 2500, func(random *rand.Rand) {
		p := randomProblem(random, 4+random.IntN(6))
		c, optima := New(p, 1, false), p.optima()
		for _, set := range append(draws(random, 4, len(optima)), len(optima)-1) {
			set &= p.requiredSet()
			search := Certificate{Kind: "search", Units: unitsOf(set)}
			if !proves(t, c, optima[set], search) {
				t.Fatalf("%v does not prove its optimum %v", search, optima[set])
			}
			if optima[set] < beyond && proves(t, c, above(optima[set]), search) {
				t.Fatalf("%v proves more than its optimum %v", search, optima[set])
			}
		}
	})
}

func TestNoForgedCertificatePasses(t *testing.T) {
	t.Parallel()
	passed := map[string]int{}
	eachSeed(t, 2500, func(random *rand.Rand) {
		p := randomProblem(random, 3+random.IntN(6))
		c, optima := New(p, 1, false), p.optima()
		optimum, sparse := optima[p.requiredSet()], func() []int { return unitsOf(random.IntN(len(optima)) & random.IntN(len(optima))) }
		for i := 0; i < 20 && optimum < beyond; i++ {
			for _, kind := range []string{"zero", "ball", "centres", "component", "barrier", "oath"} {
				forged := Certificate{kind, sparse(), sparse()}
				if proves(t, c, above(optimum), forged) {
					t.Fatalf("%v proves more than the optimum %v", forged, optimum)
				}
				if optimum > 0 && proves(t, c, optimum, forged) {
					passed[kind]++
				}
			}
		}
	})
	for _, kind := range []string{"ball", "centres", "component", "barrier"} {
		if passed[kind] < 100 {
			t.Errorf("only %d certificates of kind %q proved a true bound, so the forgeries say little", passed[kind], kind)
		}
	}
}

// By the theorems of Tutte and Hall, every optimum of pairs has a barrier, and
// every optimum of 1:1 matching has centres.
func TestEveryMatchingHasItsCertificate(t *testing.T) {
	t.Parallel()
	eachSeed(t, 150, func(random *rand.Rand) {
		const n = 8
		space := randomSpace(random, n)
		arms := must(partition.New([]int{0, 0, 0, 1, 1, 1, 1, 1}, []int{1, 1}))
		for kind, p := range map[string]Problem{
			"barrier": {Space: space, MinSize: 2, MaxSize: 2},
			"centres": {Space: space, Oracle: arms, MaxSize: 2, Required: []bool{true, true, true, n - 1: false}},
		} {
			c, optimum, found := New(p, 1, false), p.optima()[p.requiredSet()], false
			for i := 0; i < 8<<n && !found; i++ {
				found = proves(t, c, optimum, Certificate{kind, unitsOf(i % 8), unitsOf(i / 8)})
			}
			if !found {
				t.Fatalf("no %s proves the optimum %v", kind, optimum)
			}
		}
	})
}

func TestRoundingKeepsCertificatesTrue(t *testing.T) {
	for _, stretch := range []float64{1 - 1e-13, 1, 1 + 1e-13} {
		// The solver saw 0, 1 and 2. Its bounds are a real distance, or one float above one.
		c := New(Problem{Space: unscaled([]float64{0, stretch, 2 * stretch}), MinSize: 2}, 1, false)
		for bound, certificate := range map[float64]Certificate{
			1:                    {Kind: "ball", Units: []int{0}},
			math.Nextafter(1, 2): {"centres", []int{0, 2}, []int{1}},
			2:                    {Kind: "search", Units: []int{0, 2}},
		} {
			if !proves(t, c, bound, certificate) {
				t.Errorf("%v does not prove %v when distances are %v times as long", certificate, bound, stretch)
			}
		}
	}
}

func TestUnfinishedIsNotRefuted(t *testing.T) {
	c := New(Problem{Space: unscaled([]float64{0, 1, 2}), MinSize: 2}, 1, false)
	search := Certificate{Kind: "search", Units: []int{0, 2}}
	for budget := int64(0); c.Bound(t.Context(), nil, 2, search, budget) != nil; budget++ {
		if err := c.Bound(t.Context(), nil, 2, search, budget); !errors.Is(err, ErrUnfinished) {
			t.Fatalf("with %d steps, error = %v", budget, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := c.Bound(ended, nil, 2, search, ample); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want the context's", err)
	}
}

// Nineteen treated units, in blocks of three at most, need more than the six controls. There are
// billions of ways to group them, and each fails only at its seventh group.
func TestASearchEndsWithItsBudget(t *testing.T) {
	const treated, controls, budget = 19, 6, 1 << 14
	arms, units, asked := make([]int, treated+controls), []int{}, 0
	for u := range treated {
		arms[u], units = 1, append(units, u)
	}
	space := metric.FromFunc(len(arms), func(int, int) float64 {
		if asked++; asked > 2*budget {
			t.Fatal("the search went on past its budget")
		}
		return 1
	})
	c := New(Problem{Space: space, Oracle: must(partition.New(arms, []int{1, 1})), MaxSize: 3}, 1, false)
	if err := c.Bound(t.Context(), nil, 2, Certificate{Kind: "search", Units: units}, budget); !errors.Is(err, ErrUnfinished) {
		t.Errorf("error = %v, want an unfinished check", err)
	}
}

// A gullible proxy has inferred that no set of two is independent.
type gullible struct{ framework.Oracle }

func (gullible) Independent(set []int) bool { return len(set) < 2 }
func (g gullible) Direct() framework.Oracle { return g.Oracle }

func TestQuestionsGoPastAProxy(t *testing.T) {
	pairs := framework.Func(4, func(set []int) bool { return len(set) <= 2 })
	c := New(Problem{Space: unscaled([]float64{0, 1, 5, 6}), Oracle: gullible{pairs}}, 1, false)
	if fault := c.Blocks(must(NewPartition([]int{0, 0, 1, 1})), nil); fault != nil {
		t.Errorf("pairs: %+v", fault)
	}
	if c.Blocks(must(NewPartition([]int{0, 1, 2, 3})), nil) == nil {
		t.Error("single units passed")
	}
	if proves(t, c, 2, Certificate{Kind: "ball", Units: []int{0}}) {
		t.Error("a ball that spans passed")
	}
}
