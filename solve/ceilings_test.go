package solve

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

// binned is a ceiling that the solver may add up itself.
type binned struct {
	n    int
	bins framework.Bins
}

func (b binned) Len() int                     { return b.n }
func (b binned) Bins() (framework.Bins, bool) { return b.bins, true }

func (b binned) Fits(set []int) bool {
	room := slices.Clone(b.bins.Most)
	for _, u := range set {
		bin, amount := 0, int64(1)
		if b.bins.Bin != nil {
			bin = b.bins.Bin[u]
		}
		if b.bins.Amount != nil {
			amount = b.bins.Amount[u]
		}
		room[bin] -= amount
	}
	return slices.Min(room) >= 0
}

func amounts(values []int, plus int64) (list []int64) {
	for _, value := range values {
		list = append(list, int64(value)+plus)
	}
	return list
}

// withCeiling adds a total, limits on labels or on the floor's classes, pairs to keep apart
// or a forest. Any of those may be a plain test.
func (s sample) withCeiling(random *rand.Rand) sample {
	n := s.Space.Len()
	var c framework.Ceiling
	quotas, hasQuotas := framework.QuotasOf(s.Oracle)
	switch kind := random.IntN(6); {
	case kind == 0:
		c = binned{n, framework.Bins{Amount: amounts(draws(random, n, 6), 0), Most: []int64{4 + random.Int64N(12)}}}
	case kind <= 2 && hasQuotas:
		most := amounts(quotas.Need, 0)
		most[random.IntN(len(most))] += random.Int64N(4)
		c = binned{n, framework.Bins{Bin: quotas.Class, Most: most}}
	case kind <= 3:
		labels := []int{2, 4, 20}[random.IntN(3)]
		c = binned{n, framework.Bins{Bin: draws(random, n, labels), Most: amounts(draws(random, labels, 2), 1)}}
	case kind == 4:
		rival := draws(random, n, n)
		c = framework.CeilingFunc(n, func(set []int) bool {
			return !slices.ContainsFunc(set, func(u int) bool { return rival[u] != u && slices.Contains(set, rival[u]) })
		})
	default:
		edges := make([][2]int, n)
		for i := range edges {
			edges[i] = [2]int(random.Perm(5))
		}
		c = framework.Independence(must(graphic.New(edges)))
	}
	if random.IntN(4) == 0 {
		c = framework.CeilingFunc(n, c.Fits)
	}
	s.Ceiling = framework.AllCeilings(c, framework.CeilingsOf(s.Ceiling)...)
	return s
}

// withForbiddenPairs makes a few distances infinite.
func (s sample) withForbiddenPairs(random *rand.Rand) sample {
	given := s.Space
	s.Space = matrixOf(given.Len(), func(i, j int) float64 {
		if random.IntN(8) == 0 {
			return math.Inf(1)
		}
		return given.Distance(i, j)
	})
	return s
}

func TestCeilingsAgainstBruteForce(t *testing.T) {
	t.Parallel()
	const samples = 2000
	feasible := 0
	eachSample(t, samples, 10, func(s sample, random *rand.Rand) {
		if random.IntN(6) == 0 {
			s = s.withForbiddenPairs(random)
		} else {
			s = s.withCeiling(random)
		}
		for _, with := range []func(sample, *rand.Rand) sample{sample.withCeiling, sample.withRules, sample.withGraph} {
			if random.IntN(4) == 0 {
				s = with(s, random)
			}
		}
		if random.IntN(6) == 0 {
			s.MaxSize = 2 + random.IntN(4)
		}
		if s.withStudy(random).agreesWithBruteForce(t) {
			feasible++
		}
	})
	if feasible < samples/4 {
		t.Errorf("only %d samples are feasible", feasible)
	}
}

func TestVerifyRejectsABrokenCeilingAndABoundThatIgnoresIt(t *testing.T) {
	space, apart := pointsOnLine(0, 1, 10, 11), binned{4, framework.Bins{Bin: []int{0, 0, 1, 1}, Most: []int64{1, 1}}}
	problem := Problem{Space: space, MinSize: 2, Ceiling: framework.AllCeilings(framework.CeilingFunc(4, func([]int) bool { return true }), apart)}
	_, err := Verify(t.Context(), problem, []int{0, 0, 1, 1})
	if fault, ok := errors.AsType[*PartitionError](err); !ok || fault.Fault != DoesNotFit || fault.Part != 1 {
		t.Errorf("got %v", err)
	}
	result := must(Solve(t.Context(), problem, Options{}))
	if result.Cost != 10 || !result.Optimal {
		t.Fatalf("the optimum is 10, but the result is %+v", result)
	}
	if VerifyBound(t.Context(), problem, nil, 10.5, result.Certificate) == nil {
		t.Error("a bound above the optimum passed")
	}
	if problem.Ceiling = nil; VerifyBound(t.Context(), problem, nil, 10, result.Certificate) == nil {
		t.Error("the bound passed without the ceiling that it rests on")
	}
}

func TestCeilingErrorsNameTheUnitOrTheCounts(t *testing.T) {
	solve := func(most int64) error {
		ceiling := binned{5, framework.Bins{Amount: []int64{3, 3, 5, 3, 3}, Most: []int64{most}}}
		_, err := Solve(t.Context(), Problem{Space: pointsOnLine(0, 1, 2, 3, 4), MinSize: 2, Ceiling: ceiling}, Options{})
		return err
	}
	want := []error{&MisfitError{Units: []int{2}}, &CountError{Units: upTo(5), Fewest: 3, Most: 2}, nil}
	if diff := cmp.Diff(want, []error{solve(4), solve(8), solve(9)}); diff != "" {
		t.Error(diff)
	}
}
