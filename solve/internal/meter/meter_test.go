package meter

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
)

func TestMetersKeepTheAnswersAndCountEveryTest(t *testing.T) {
	const n, sets = 8, 50
	var tests int64
	atMostThree := func(set []int) bool { tests++; return len(set) <= 3 }
	oracle := Oracle(framework.Func(n, atMostThree))
	rule := Rule(framework.RuleFunc(n, func(set []int) bool { return !atMostThree(set) }))
	ceiling := Ceiling(framework.CeilingFunc(n, atMostThree))
	random := rand.New(rand.NewPCG(1, 1))
	for range sets {
		set := random.Perm(n)[:1+random.IntN(n)]
		if small := len(set) <= 3; oracle.Independent(set) != small || rule.Enough(set) == small || ceiling.Fits(set) != small {
			t.Fatalf("an answer about %v has changed", set)
		}
		var lists, bases framework.Lists
		lists.Append(set)
		oracle.(framework.Batcher).GreedyBases(&bases, &lists, n)
		if !slices.Equal(bases.At(0), set[:min(3, len(set))]) {
			t.Fatalf("the greedy basis of %v is %v", set, bases.At(0))
		}
	}
	got, _ := framework.Asked(oracle, rule)
	got = got.Plus(framework.CeilingsOf(ceiling)[0].(framework.Counter).Asked())
	if want := (framework.Questions{Plain: 3 * sets, Bases: sets, Tests: tests}); got != want {
		t.Errorf("counted %+v, want %+v", got, want)
	}
}

func TestNothingIsMeteredTwice(t *testing.T) {
	once := Oracle(framework.Func(1, func([]int) bool { return true }))
	if Oracle(once) != once || Oracle(nil) != nil || Rule(nil) != nil || Ceiling(nil) != nil {
		t.Error("a meter or nil was wrapped")
	}
}
