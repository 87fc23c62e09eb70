package framework_test

import (
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
)

type counter struct {
	framework.Oracle
	asked framework.Questions
}

func (c *counter) Asked() framework.Questions { return c.asked }

func TestAskedCountsEachCounterOnce(t *testing.T) {
	free := framework.Func(3, func([]int) bool { return true })
	a := &counter{free, framework.Questions{Plain: 1, Tests: 5}}
	b := &counter{free, framework.Questions{Bases: 2, Tests: 7}}
	copies, err := framework.Union(a, a, free)
	if err != nil {
		t.Fatal(err)
	}
	got, counted := framework.Asked(copies, framework.All(framework.Spanning(a), framework.Any(framework.Spanning(b))))
	if want := (framework.Questions{Plain: 1, Bases: 2, Tests: 12}); got != want || !counted || got.Minus(b.asked) != a.asked {
		t.Errorf("got %+v and %v, want %+v", got, counted, want)
	}
	if _, counted := framework.Asked(free, nil); counted {
		t.Error("an oracle with no counter is counted")
	}
}
