package problem

import (
	"errors"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A fickle rule is met by all of its units until it is told to refuse every set.
type fickle struct {
	units   int
	refuses bool
}

func (f *fickle) Len() int              { return f.units }
func (f *fickle) Enough(set []int) bool { return !f.refuses && len(set) == f.units }

func TestAContradictionIsOurBugUnlessThereIsAPlugin(t *testing.T) {
	for _, plugin := range []string{"", "mine.py"} {
		rule := &fickle{units: 4}
		p := Problem{
			Problem:    solve.Problem{Space: metric.FromFunc(rule.units, func(i, j int) float64 { return float64(max(i-j, j-i)) }), Rule: rule},
			Parts:      []family.Part{{Rule: rule, Plugin: plugin}},
			constraint: &family.Constraint{},
		}
		turn := func(progress solve.Progress) { rule.refuses = rule.refuses || progress.Answered }
		_, err := p.Solve(t.Context(), solve.Options{Threads: 1, Progress: turn})
		if err == nil {
			t.Fatal("the contradiction was not noticed")
		}
		ours := strings.Contains(err.Error(), "a bug in mbgm-matroid")
		theirs := errors.Is(err, framework.ErrNotRule) || strings.Contains(err.Error(), framework.ErrNotRule.Error())
		if ours != (plugin == "") || theirs == ours {
			t.Errorf("with the plugin %q: %v", plugin, err)
		}
	}
}
