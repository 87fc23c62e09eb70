package minsum_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/minsum"
)

func numbers(texts ...string) (all []*big.Rat) {
	for _, text := range texts {
		x, _ := new(big.Rat).SetString(text)
		all = append(all, x)
	}
	return all
}

func sumOf(amounts []*big.Rat, set []int) *big.Rat {
	sum := new(big.Rat)
	for _, e := range set {
		sum.Add(sum, amounts[e])
	}
	return sum
}

// The threshold is the total of some subset, so that ties are common.
func TestAgreesWithExactSums(t *testing.T) {
	pools := [][]*big.Rat{
		numbers("0", "0.1", "0.2", "0.3", "0.7", "5", "1/3"),
		numbers("0", "0.1", "0.3", "1e-30", "3e-30", "0.299999999999999999999999999999"),
		numbers("1", "2", "4611686018427387903", "4611686018427387904", "1e40"),
	}
	random, held := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for round := range 600 {
		pool, amounts := pools[round%len(pools)], make([]*big.Rat, 8)
		for e := range amounts {
			amounts[e] = pool[random.IntN(len(pool))]
		}
		someUnits := func() []int { return random.Perm(len(amounts))[:random.IntN(len(amounts)+1)] }
		least := sumOf(amounts, someUnits())
		rule, err := minsum.New(amounts, least)
		if err != nil {
			t.Fatal(err)
		}
		truth := framework.RuleFunc(len(amounts), func(set []int) bool { return sumOf(amounts, set).Cmp(least) >= 0 })
		scaled, threshold, ok := rule.Sum()
		held[ok]++
		for range 30 {
			set := someUnits()
			want := truth.Enough(set)
			if rule.Enough(set) != want {
				t.Fatalf("%v of %v reach %v: got %t", set, amounts, least, !want)
			}
			if ok {
				left := threshold
				for _, e := range set {
					left = max(0, left-scaled[e])
				}
				if (left == 0) != want || slices.Max(scaled) > threshold {
					t.Fatalf("%v and %v are scaled to %v and %d", amounts, least, scaled, threshold)
				}
			}
			lists := framework.Lists{Items: set}
			lists.End()
			var fast, plain framework.Lists
			rule.Reduce(&fast, &lists)
			framework.Reduce(truth, &plain, &lists)
			if diff := cmp.Diff(plain.At(0), fast.At(0), cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("the minimal subset of %v of %v for %v:\n%s", set, amounts, least, diff)
			}
		}
	}
	if held[true] < 100 || held[false] < 100 {
		t.Errorf("rules by whether they fit whole numbers: %v", held)
	}
}

func TestRefusals(t *testing.T) {
	if _, err := minsum.FromInts([]int64{1, 2}, 4); !errors.Is(err, framework.ErrInfeasible) {
		t.Errorf("a total of 3 for 4: %v", err)
	}
	for _, bad := range [][]*big.Rat{numbers("1", "-1", "5"), numbers("-1", "1"), {big.NewRat(1, 1), nil}, {nil}} {
		if _, err := minsum.New(bad[1:], bad[0]); err == nil || errors.Is(err, framework.ErrInfeasible) {
			t.Errorf("%v for %v: %v", bad[1:], bad[0], err)
		}
	}
}
