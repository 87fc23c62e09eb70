package intersect_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/intersect"
)

// randomWeights are below most, and a few are negative.
func randomWeights(rng *rand.Rand, n int, most int64) []int64 {
	weights := make([]int64, n)
	for e := range weights {
		weights[e] = rng.Int64N(most+most/8) - most/8
	}
	return weights
}

func TestHeaviestMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	for trial := range 1500 {
		n := rng.IntN(11)
		first, second := randomMatroid(rng, n, 1+rng.IntN(6)), randomMatroid(rng, n, 1+rng.IntN(6))
		weights := randomWeights(rng, n, []int64{3, 20, 1 << 60 / 10}[trial%3])
		var want int64
		for mask := range 1 << n {
			var weight int64
			for _, e := range subset(mask) {
				weight += weights[e]
			}
			if weight > want && first.Independent(subset(mask)) && second.Independent(subset(mask)) {
				want = weight
			}
		}
		got := must(intersect.Heaviest(t.Context(), first, second, weights))
		if err := got.Check(first, second, weights); err != nil || got.Weight != want {
			t.Fatalf("trial %d: got a weight of %d, want %d; Check: %v", trial, got.Weight, want, err)
		}
	}
}

func TestHeaviestIgnoresCapabilities(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	for trial := range 60 {
		first, second := randomMatroid(rng, 60, 30), randomMatroid(rng, 60, 30)
		weights := randomWeights(rng, 60, 2+rng.Int64N(30))
		want := must(intersect.Heaviest(t.Context(), first, second, weights))
		got := must(intersect.Heaviest(t.Context(), plain(first), &remote{inner: second}, weights))
		got.Calls = want.Calls
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("trial %d (-want +got):\n%s", trial, diff)
		}
	}
}

func TestWeightedCheckRejectsForgeries(t *testing.T) {
	left, right := paths(1, 1) // edge 0 meets edges 1 and 2
	weights, zeros := []int64{5, 2, 2}, []int64{0, 0, 0}
	for name, forge := range map[string]func(*intersect.WeightedResult){
		"lighter set":  func(r *intersect.WeightedResult) { r.Elements, r.Weight = []int{1, 2}, 4 },
		"wrong weight": func(r *intersect.WeightedResult) { r.Elements = []int{1, 2} },
		"dependent": func(r *intersect.WeightedResult) {
			r.Elements, r.Weight, r.First, r.Second = []int{0, 2}, 7, weights, zeros
		},
		"loose split": func(r *intersect.WeightedResult) { r.First, r.Second = weights, zeros },
		"no split":    func(r *intersect.WeightedResult) { r.First, r.Second = []int64{5, 0, 0}, zeros },
		"short split": func(r *intersect.WeightedResult) { r.First = nil },
		"overflow":    func(r *intersect.WeightedResult) { r.First[1], r.Second[1] = math.MinInt64, math.MinInt64+2 },
	} {
		result := must(intersect.Heaviest(t.Context(), left, right, weights))
		forge(result)
		if err := result.Check(left, right, weights); !errors.Is(err, intersect.ErrCertificate) {
			t.Errorf("%s: Check = %v", name, err)
		}
	}
}

func TestHeaviestRefusesBadWeights(t *testing.T) {
	left, right := paths(1, 1)
	for _, weights := range [][]int64{{1, 2}, {1, 2, 1 << 60}, {1, 2, math.MinInt64}} {
		if _, err := intersect.Heaviest(t.Context(), left, right, weights); err == nil || errors.Is(err, intersect.ErrNotMatroid) {
			t.Errorf("weights %v: got %v", weights, err)
		}
	}
}

func BenchmarkTwoGraphs(b *testing.B) {
	rng := rand.New(rand.NewPCG(15, 15))
	first, second, weights := randomGraph(rng, 2000, 1000), randomGraph(rng, 2000, 1000), randomWeights(rng, 2000, 1000)
	b.Run("Largest", func(b *testing.B) {
		for b.Loop() {
			must(intersect.Largest(b.Context(), first, second))
		}
	})
	b.Run("Heaviest", func(b *testing.B) {
		for b.Loop() {
			must(intersect.Heaviest(b.Context(), first, second, weights))
		}
	})
}
