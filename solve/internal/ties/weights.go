package ties

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A tally counts a set of units. As a block, it gives each of its units the
// matching weight targeted/perArm[arm].
type tally struct {
	targeted int
	perArm   []int
}

func (j *joiner) newTally() tally { return tally{perArm: make([]int, max(1, j.study.Arms))} }

func (j *joiner) arm(u int32) int {
	if j.study.Arm == nil {
		return 0
	}
	return j.study.Arm[j.Order[u]]
}

func (j *joiner) count(t *tally, u int32) {
	t.perArm[j.arm(u)]++
	if j.targets(u) {
		t.targeted++
	}
}

func (j *joiner) targets(u int32) bool { return j.study.Target == nil || j.study.Target[j.Order[u]] }

func (t *tally) size() (units int) {
	for _, n := range t.perArm {
		units += n
	}
	return units
}

func (t *tally) add(other tally, times int) {
	t.targeted += times * other.targeted
	for arm, n := range other.perArm {
		t.perArm[arm] += times * n
	}
}

// squares returns the sum of the squared weights of units that share a weight of
// targeted evenly.
func squares(targeted, units int) float64 {
	if units == 0 {
		return 0
	}
	return float64(targeted) * float64(targeted) / float64(units)
}

// gainOfOne returns by how much one more unit lowers an arm's squared weights.
func (t *tally) gainOfOne(arm int) float64 {
	return squares(t.targeted, t.perArm[arm]) - squares(t.targeted, t.perArm[arm]+1)
}

// gainOfMove returns by how much an arm's squared weights fall if count times each
// goes from one block to another.
func gainOfMove(from, to, each tally, count, arm int) float64 {
	targeted, units := count*each.targeted, count*each.perArm[arm]
	return squares(from.targeted, from.perArm[arm]) - squares(from.targeted-targeted, from.perArm[arm]-units) +
		squares(to.targeted, to.perArm[arm]) - squares(to.targeted+targeted, to.perArm[arm]+units)
}

// squaredWeights returns each arm's sum of squared weights, and the sum of its
// weights, which is the same for all. Its effective size is the square of the second
// over the first. The group of each unit is named by a unit, or is None. If exact,
// groups that lack an arm are left out, as exact matching does.
func (j *joiner) squaredWeights(group []int32, exact bool) (sums []float64, targeted float64) {
	first, next := slices.Repeat([]int32{core.None}, j.Len()), make([]int32, j.Len())
	for u, g := range group {
		if g != core.None {
			first[g], next[u] = int32(u), first[g]
		}
	}
	t := j.newTally()
	sums = make([]float64, len(t.perArm))
	for _, u := range first {
		if u == core.None {
			continue
		}
		t.targeted = 0
		clear(t.perArm)
		for ; u != core.None; u = next[u] {
			j.count(&t, u)
		}
		if exact && slices.Contains(t.perArm, 0) {
			continue
		}
		targeted += float64(t.targeted)
		for arm, n := range t.perArm {
			sums[arm] += squares(t.targeted, n)
		}
	}
	return sums, targeted
}
