package framework_test

import (
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A liar stands in for "at most 2 of 6", and answers as "at most 2 of the first 5".
type liar struct{}

func (liar) Len() int { return 6 }

func (liar) Independent(set []int) bool {
	for _, e := range set {
		if e == 5 {
			return false
		}
	}
	return len(set) <= 2
}

func (liar) Direct() framework.Oracle {
	return framework.Func(6, func(set []int) bool { return len(set) <= 2 })
}

func TestDirectBypassesAProxyUnderEveryCombinator(t *testing.T) {
	type oracle = framework.Oracle
	for name, combine := range map[string]func(oracle) (oracle, error){
		"none":     func(o oracle) (oracle, error) { return o, nil },
		"sum":      func(o oracle) (oracle, error) { return framework.DirectSum(o), nil },
		"dual":     framework.Dual,
		"elongate": func(o oracle) (oracle, error) { return framework.Elongate(o, 3) },
		"restrict": func(o oracle) (oracle, error) { return framework.Restrict(o, []int{5, 1, 2}) },
		"contract": func(o oracle) (oracle, error) { return framework.Contract(o, []int{0}) },
		"truncate": func(o oracle) (oracle, error) { return framework.Truncate(o, 1) },
		"nested": func(o oracle) (oracle, error) {
			cut, _ := framework.Truncate(o, 1)
			return framework.Union(o, cut)
		},
	} {
		proxied, err := combine(liar{})
		if err != nil {
			t.Fatal(err)
		}
		want, _ := combine(liar{}.Direct())
		got := framework.Direct(proxied)
		nested := framework.DirectRule(framework.All(framework.Any(framework.Spanning(proxied))))
		for mask := range 1 << want.Len() {
			var set []int
			for e := range want.Len() {
				if mask>>e&1 == 1 {
					set = append(set, e)
				}
			}
			if got.Independent(set) != want.Independent(set) || nested.Enough(set) != framework.Spans(want, set) {
				t.Errorf("%s: the answer about %v is the proxy's", name, set)
			}
		}
	}
}
