package solve

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/ties"
)

// joinTies is the last stage, which treats identical units alike. It does nothing
// where a joined block may not be legal.
func joinTies(p Problem, in *core.Instance, part *core.Partition) {
	if !in.Monotone() || in.Blocks > 0 || p.forbids() {
		return
	}
	study := ties.Study{Space: p.Space, Strata: p.Strata, Target: p.Required}
	study.Arm, study.Arms = p.arms()
	for _, c := range p.CovariateCalipers {
		study.Calipers = append(study.Calipers, ties.Caliper{Values: c.Values, Width: check.Widen(c.Width)})
	}
	ties.Join(in, part, study)
}

// arms returns the classes of the first matroid that has quotas, and their number.
func (p Problem) arms() ([]int, int) {
	for _, part := range p.parts() {
		if oracle, ok := framework.MatroidOf(part); ok {
			if quotas, ok := framework.QuotasOf(oracle); ok {
				return quotas.Class, len(quotas.Need)
			}
		}
	}
	return nil, 0
}
