package simplify

import (
	"cmp"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

// dropImplied leaves out each part that every set meets which has minSize units and
// meets one of the other parts. Of two that imply each other it keeps class quotas,
// which solve faster.
func dropImplied(parts []part, minSize int) ([]part, error) {
	for _, quotas := range []bool{false, true} {
		for at := len(parts) - 1; at >= 0; at-- {
			if _, is := framework.QuotasOf(parts[at].Oracle); is != quotas {
				continue
			}
			others := slices.Concat(parts[:at], parts[at+1:])
			if implied, err := anyImplies(others, minSize, parts[at]); err != nil {
				return nil, err
			} else if implied {
				parts = others
			}
		}
	}
	return parts, nil
}

func anyImplies(parts []part, minSize int, weak part) (bool, error) {
	size, err := uniform.New(weak.len(), minSize)
	if err != nil {
		return false, err
	}
	if implies(size, weak) {
		return true, nil
	}
	for _, strong := range parts {
		if strong.Oracle == nil {
			continue
		}
		sized, err := framework.Elongate(strong.Oracle, minSize)
		if err != nil {
			return false, err
		}
		if implies(sized, weak) || impliesVariety(strong.Oracle, weak.Oracle) {
			return true, nil
		}
	}
	return false, nil
}

// implies reports whether every set that spans strong meets weak. It is exact where
// weak is class quotas or a total, and may otherwise miss that it does.
func implies(strong framework.Oracle, weak part) bool {
	basis := framework.Basis(strong)
	if weak.Oracle == nil {
		amounts, _, ok := weak.sum()
		return weak.Rule.Enough(nil) || ok && weak.Rule.Enough(basis) && weak.Rule.Enough(lightestBasis(strong, len(basis), amounts))
	}
	if !framework.Spans(weak.Oracle, basis) {
		return false
	}
	if q, ok := framework.QuotasOf(weak.Oracle); ok {
		return forcesQuotas(strong, len(basis), q)
	}
	q, ok := framework.QuotasOf(strong)
	return ok && classesSpan(q, weak.Oracle)
}

// lightestBasis returns a basis with the least total of amounts, which the greedy
// algorithm finds.
func lightestBasis(o framework.Oracle, rank int, amounts []int64) []int {
	order := make([]int, len(amounts))
	for unit := range order {
		order[unit] = unit
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(amounts[a], amounts[b]) })
	return framework.NewAsker(o).Greedy(nil, order, rank)
}

// forcesQuotas reports whether every basis of o, which has the given rank, meets q.
// A basis can do with as few of a class as the rank that the other units lack.
func forcesQuotas(o framework.Oracle, rank int, q framework.Quotas) bool {
	asker := framework.NewAsker(o)
	var outside []int
	for class, need := range q.Need {
		if need == 0 {
			continue
		}
		outside = outside[:0]
		for unit, own := range q.Class {
			if own != class {
				outside = append(outside, unit)
			}
		}
		if need > rank || len(asker.Greedy(nil, outside, rank-need+1)) > rank-need {
			return false
		}
	}
	return rank >= rankOf(q)
}

// classesSpan reports whether o is spanned by one unit of each class that q needs
// and whose units are all parallel in o, so that it does not matter which.
func classesSpan(q framework.Quotas, o framework.Oracle) bool {
	var stand []int
	for _, class := range quotasIn(q) {
		first := int(class.units[0])
		differs := func(unit int32) bool {
			return !o.Independent([]int{int(unit)}) || o.Independent([]int{first, int(unit)})
		}
		if !slices.ContainsFunc(class.units[1:], differs) {
			stand = append(stand, first)
		}
	}
	return framework.Spans(o, stand)
}

// A Varied matroid may ask only for some different values, as a laminar one can tell.
type Varied interface {
	Distinct() (values []int, least int, ok bool)
}

// variety returns each unit's value, and how many different ones a set that spans o holds.
// It also says whether that is all that o asks.
func variety(o framework.Oracle) (values []int, least int, whole bool) {
	if nested, ok := o.(Varied); ok {
		values, least, whole = nested.Distinct()
		if whole {
			return values, least, true
		}
	}
	q, _ := framework.QuotasOf(o)
	for _, need := range q.Need {
		least += min(need, 1)
	}
	return q.Class, least, false
}

// impliesVariety reports whether weak asks only for different values, and every set that
// spans strong has them. It does if too few of strong's values occur among any fewer of weak's.
func impliesVariety(strong, weak framework.Oracle) bool {
	wanted, want, whole := variety(weak)
	if !whole {
		return false
	}
	held, holds, _ := variety(strong)
	seen, beside := map[[2]int]bool{}, make([]int, slices.Max(wanted)+1)
	for unit, value := range held {
		if pair := [2]int{wanted[unit], value}; !seen[pair] {
			seen[pair] = true
			beside[wanted[unit]]++
		}
	}
	slices.Sort(beside)
	most := 0
	for _, values := range beside[len(beside)-want+1:] {
		most += values
	}
	return most < holds
}
