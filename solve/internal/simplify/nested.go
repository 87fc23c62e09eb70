package simplify

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// A quota asks a block for some of a group of units.
type quota struct {
	units []int32
	need  int
}

// mergeQuotas joins the parts that are class quotas into one matroid, if any two of
// their classes are nested or disjoint.
func mergeQuotas(parts []part) ([]part, error) {
	var classed []framework.Quotas
	var others []part
	for _, p := range parts {
		if q, ok := framework.QuotasOf(p.Oracle); ok {
			classed = append(classed, q)
		} else {
			others = append(others, p)
		}
	}
	if len(classed) < 2 {
		return parts, nil
	}
	var quotas []quota
	leastSize := 0
	for _, q := range classed {
		quotas, leastSize = append(quotas, quotasIn(q)...), max(leastSize, rankOf(q))
	}
	tree, ok := nest(len(classed[0].Class), leastSize, quotas)
	if !ok {
		return parts, nil
	}
	oracle, err := tree.matroid()
	return append([]part{{Oracle: oracle}}, others...), err
}

func rankOf(q framework.Quotas) int {
	rank := q.Free
	for _, need := range q.Need {
		rank += need
	}
	return rank
}

// quotasIn lists the classes of which q needs any.
func quotasIn(q framework.Quotas) []quota {
	all := make([]quota, len(q.Need))
	for unit, class := range q.Class {
		all[class].need = q.Need[class]
		if q.Need[class] > 0 {
			all[class].units = append(all[class].units, int32(unit))
		}
	}
	return slices.DeleteFunc(all, func(q quota) bool { return q.need == 0 })
}

// A quotaTree is nested quotas. Group 0 holds every unit, and each other group
// comes after its parent.
type quotaTree struct {
	innermost    []int // by unit
	parent, need []int // by group
}

// nest arranges quotas on n units in a tree, or reports that two of them overlap.
func nest(n, leastSize int, quotas []quota) (quotaTree, bool) {
	slices.SortStableFunc(quotas, func(a, b quota) int { return len(b.units) - len(a.units) })
	t := quotaTree{innermost: make([]int, n), parent: []int{0}, need: []int{leastSize}}
	for _, q := range quotas {
		around := t.innermost[q.units[0]]
		for _, unit := range q.units {
			if t.innermost[unit] != around {
				return t, false
			}
			t.innermost[unit] = len(t.parent)
		}
		t.parent, t.need = append(t.parent, around), append(t.need, q.need)
	}
	return t, true
}

// matroid returns the matroid that a set spans just when it meets every quota.
//
// Give each group as many places as it needs beyond those of the groups within it,
// and let a unit take a place of any group around it. That is a transversal matroid.
// If no unit has a choice of groups, but for group 0, it is plain class quotas,
// which solve faster.
func (t quotaTree) matroid() (framework.Oracle, error) {
	places, within := make([]int, len(t.need)), make([]int, len(t.need))
	for group := len(t.need) - 1; group > 0; group-- {
		places[group] = max(0, t.need[group]-within[group])
		within[t.parent[group]] += within[group] + places[group]
	}
	places[0] = max(0, t.need[0]-within[0])

	open, flat := make([][]int, len(places)), true // by group: where its units have places, outermost first
	open[0] = []int{0}
	for group := 1; group < len(places); group++ {
		open[group] = open[t.parent[group]]
		if places[group] > 0 {
			open[group] = append(slices.Clip(open[group]), group)
		}
		flat = flat && len(open[group]) <= 2
	}
	if flat {
		class := make([]int, len(t.innermost))
		for unit, group := range t.innermost {
			class[unit] = open[group][len(open[group])-1]
		}
		return treatment.New(class, append([]int{0}, places[1:]...), within[0]+places[0])
	}
	roles := make([][]int, len(t.innermost))
	for unit, group := range t.innermost {
		roles[unit] = open[group]
	}
	return transversal.New(roles, places)
}
