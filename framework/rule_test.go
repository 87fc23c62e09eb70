package framework_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
)

func sumsTo(amounts []int, least int) framework.Rule {
	return framework.RuleFunc(len(amounts), func(set []int) bool {
		total := 0
		for _, e := range set {
			total += amounts[e]
		}
		return total >= least
	})
}

// dropBackwards is the definition of a list's minimal subset.
func dropBackwards(r framework.Rule, list []int) []int {
	if !r.Enough(list) {
		return nil
	}
	for i := len(list) - 1; i >= 0; i-- {
		if rest := slices.Delete(slices.Clone(list), i, i+1); r.Enough(rest) {
			list = rest
		}
	}
	return list
}

func TestReduceFollowsItsDefinition(t *testing.T) {
	const n = 30
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		amounts, labels := make([]int, n), make([]int, n)
		for e := range n {
			amounts[e], labels[e] = random.IntN(3)*random.IntN(9), random.IntN(5)
		}
		classes, err := partition.FromLabels(labels, 1)
		if err != nil {
			t.Fatal(err)
		}
		sum, spans := sumsTo(amounts, random.IntN(40)), framework.Spanning(classes)
		for _, r := range []framework.Rule{sum, spans, framework.All(sum, spans), framework.Any(sum, spans)} {
			var lists, got framework.Lists
			lists.Append(random.Perm(n)[:random.IntN(n+1)])
			framework.Reduce(r, &got, &lists)
			if diff := cmp.Diff(dropBackwards(r, lists.At(0)), got.At(0), cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%T on %v (-want +got):\n%s", r, lists.At(0), diff)
			}
		}
	}
}

func TestRulesOnDifferentElementsAreAnError(t *testing.T) {
	if framework.RuleErr(framework.All(sumsTo([]int{1}, 1), sumsTo([]int{1, 2}, 1))) == nil {
		t.Error("no error")
	}
}

func ExampleAll() {
	arms, _ := partition.FromLabels([]string{"treated", "control", "control"}, 1)
	people := sumsTo([]int{400, 100, 700}, 1000)
	rule := framework.All(framework.Spanning(arms), people)
	fmt.Println(rule.Enough([]int{0, 1}), rule.Enough([]int{0, 2}))
	// Output: false true
}
