//go:build unix

package host

import (
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
)

var _ interface {
	framework.RemoteCeiling
	framework.CeilingProxy
	framework.Counter
} = (*Ceiling)(nil)

func noRepeats(t *testing.T) []Config {
	args := map[string]string{"class": "a"}
	return []Config{{Path: fake.Path(t, "no-repeats"), Args: args}, {Path: "../../examples/plugins/no_repeats.py", Args: args}}
}

func TestCeilingAnswersAreThoseOfTheServedCeiling(t *testing.T) {
	const rows, sets = 400, 300
	table := randomTable(rows, 4, 1)
	truth := fake.NoRepeats(table["a"])
	lists := randomLists(rand.New(rand.NewPCG(1, 1)), sets, 4, rows)
	for _, config := range noRepeats(t) {
		p := start(t, config)
		_, err := p.Load(rows, table)
		expectError(t, config.Path, err, "is a ceiling, but only a matroid")
		_, err = p.LoadRule(rows, table)
		expectError(t, config.Path, err, "is a ceiling, not a rule")
		c, err := p.LoadCeiling(rows, table)
		if err != nil {
			t.Fatal(err)
		}
		ask := func(view framework.Ceiling) int64 {
			before := c.Asked()
			for i := range lists.Len() {
				if list := lists.At(i); view.Fits(list) != truth.Fits(list) {
					t.Errorf("%s: the wrong answer about %v", config.Path, list)
				}
			}
			return c.Asked().Minus(before).Tests
		}
		if first, again, direct := ask(c), ask(c), ask(c.Direct()); first > sets/2 || again > first/4 || direct != sets {
			t.Errorf("%s ran %d tests at first, %d again, and %d directly", config.Path, first, again, direct)
		}
		p.Close()
		if c.Fits(nil) || c.Err() == nil {
			t.Errorf("%s still answers after its end", config.Path)
		}
	}
}
