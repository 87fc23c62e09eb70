//go:build unix

package host

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

var _ interface {
	framework.RemoteRule
	framework.Reducer
	framework.RuleProxy
	framework.Counter
} = (*Rule)(nil)

func leastSums(t *testing.T) []Config {
	return []Config{
		{Path: fake.Path(t, "least-sum")},
		{Path: "../../examples/plugins/least_sum.py", Args: map[string]string{"amount": "a", "least": "7"}},
	}
}

func TestRuleAnswersAreThoseOfTheServedRule(t *testing.T) {
	table := randomTable(400, 4, 1)
	truth := fake.LeastSum(table["a"])
	lists := randomLists(rand.New(rand.NewPCG(1, 1)), 300, 12, 400)
	var want framework.Lists
	framework.Reduce(truth, &want, lists)
	for _, config := range leastSums(t) {
		p := start(t, config)
		_, err := p.Load(400, table)
		expectError(t, config.Path, err, "is a rule")
		r, err := p.LoadRule(400, table)
		if err != nil {
			t.Fatal(err)
		}
		var asked []framework.Questions
		for _, view := range []framework.Rule{r, r, r.Direct()} {
			before := r.Asked()
			var got framework.Lists
			framework.Reduce(view, &got, lists)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s (-want +got):\n%s", config.Path, diff)
			}
			asked = append(asked, r.Asked().Minus(before))
			for i := range lists.Len() {
				if list := lists.At(i); view.Enough(list) != truth.Enough(list) {
					t.Errorf("%s: the wrong answer about %v", config.Path, list)
				}
			}
		}
		if first, again, direct := asked[0], asked[1], asked[2]; again.Reductions > first.Reductions/4 || direct.Reductions > 0 || direct.Plain < 300 {
			t.Errorf("%s was asked %+v at first, %+v again, and %+v directly", config.Path, first, again, direct)
		}
	}
}

func TestRulesAndCeilingsRefuseAHostThatKnowsNone(t *testing.T) {
	for _, config := range append(leastSums(t), noRepeats(t)...) {
		p := start(t, config)
		stream, err := p.service.Load(p.calls)
		if err == nil {
			err = stream.Send(&wire.TableChunk{})
		}
		if err != nil {
			t.Fatal(err)
		}
		_, err = stream.CloseAndRecv()
		expectError(t, config.Path, err, "it is a "+p.kind()+", which needs a later")
	}
}
