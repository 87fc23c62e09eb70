package intersect

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A WeightedResult is a heaviest set that is independent in two matroids.
type WeightedResult struct {
	// Elements is the set, in increasing order, and Weight its total weight.
	Elements []int
	Weight   int64
	// First and Second are Frank's certificate. They split each element's weight
	// in two, so that no independent set of the first matroid outweighs Elements
	// under First, and none of the second under Second.
	First, Second []int64
	// Calls counts questions as [Result] does.
	Calls int
}

// Heaviest returns a set of the greatest total weight, of any size, that is
// independent in both matroids. There is one weight for each of the n elements.
// Weights are integers, so that the answer is exact, and lie within ±2⁶⁰/n. An
// element whose weight is not positive is never taken.
//
// It is Frank's algorithm (A weighted matroid intersection algorithm,
// J. Algorithms 2, 1981). For an answer of size r it asks O(n·r²) plain
// questions, and keeps two circuits an element. Errors are as in [Largest].
func Heaviest(ctx context.Context, first, second framework.Oracle, weights []int64) (*WeightedResult, error) {
	if err := sameGround(first, second); err != nil {
		return nil, err
	}
	if err := checkWeights(first.Len(), weights, 1); err != nil {
		return nil, err
	}
	s := newSplitting(newProbe(ctx, first), newProbe(ctx, second), weights)
	for s.gain > 0 {
		s.refresh()
		if err := interrupted(ctx, first, second); err != nil {
			return nil, err
		}
		if err := s.step(); err != nil {
			return nil, err
		}
	}
	result := &WeightedResult{
		Elements: s.members, First: s.sides[0].weight, Second: s.sides[1].weight,
		Calls: s.sides[0].probe.calls + s.sides[1].probe.calls,
	}
	for _, e := range s.members {
		result.Weight += weights[e]
	}
	if result.check(first, second, weights) != nil {
		return nil, blame(ErrNotMatroid, first, second)
	}
	return result, blame(nil, first, second)
}

// checkWeights refuses weights, past a multiple of the limit, whose sums could
// overflow.
func checkWeights(n int, weights []int64, multiple int64) error {
	if len(weights) != n {
		return fmt.Errorf("there are %d weights for %d elements", len(weights), n)
	}
	limit := multiple * (1 << 60 / int64(max(n, 1)))
	if e := slices.IndexFunc(weights, func(w int64) bool { return w > limit || w < -limit }); e >= 0 {
		return fmt.Errorf("element %d weighs %d, but with %d elements a weight lies within ±%d", e, weights[e], n, limit)
	}
	return nil
}

// Check returns nil if Elements is independent in both matroids, weighs Weight,
// and is proved heaviest by First and Second. Errors are as in [Result.Check].
func (r *WeightedResult) Check(first, second framework.Oracle, weights []int64) error {
	return blame(r.check(first, second, weights), first, second)
}

func (r *WeightedResult) check(first, second framework.Oracle, weights []int64) error {
	if err := checkCommon(first, second, r.Elements); err != nil {
		return err
	}
	for _, list := range [][]int64{weights, r.First, r.Second} {
		if err := checkWeights(first.Len(), list, 2); err != nil {
			return refuted("%v", err)
		}
	}
	for e, weight := range weights {
		if r.First[e]+r.Second[e] != weight {
			return refuted("it splits the weight %d of element %d into %d and %d", weight, e, r.First[e], r.Second[e])
		}
	}
	if weight := total(weights, r.Elements); weight != r.Weight {
		return refuted("the set weighs %d, not %d", weight, r.Weight)
	}
	if bound := mostWeight(first, r.First) + mostWeight(second, r.Second); bound != r.Weight {
		return refuted("it allows a weight of %d, but the set weighs %d", bound, r.Weight)
	}
	return nil
}

// mostWeight returns the weight of a heaviest independent set: the greedy one.
func mostWeight(o framework.Oracle, weights []int64) int64 {
	order := slices.DeleteFunc(upTo(o.Len()), func(e int) bool { return weights[e] <= 0 })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	return total(weights, framework.NewAsker(o).Greedy(nil, order, len(order)))
}

func total(weights []int64, set []int) (sum int64) {
	for _, e := range set {
		sum += weights[e]
	}
	return sum
}
