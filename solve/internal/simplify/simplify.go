// Package simplify merges the parts of a floor, and drops those that others imply.
package simplify

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// A part is a matroid to span, or else a rule.
type part struct {
	Oracle framework.Oracle
	Rule   framework.Rule
}

func (p part) len() int {
	if p.Oracle != nil {
		return p.Oracle.Len()
	}
	return p.Rule.Len()
}

// sum is [framework.SumHolder.Sum] for any part.
func (p part) sum() (amounts []int64, least int64, ok bool) {
	if holder, is := p.Rule.(framework.SumHolder); is {
		return holder.Sum()
	}
	return nil, 0, false
}

// Parts returns rules that, with the least size, are met by just the same sets as the given
// ones, and are one matroid where it can tell that they are. The solver then promises a
// factor of 2 in place of 4. The first class quotas stay first, as the arms of a study.
//
// It leaves plugins as they are: one that is no matroid would mislead it, and another
// constraint would be lost.
func Parts(rules []framework.Rule, minSize int) ([]framework.Rule, error) {
	var parts []part
	var simple, plugins []framework.Rule
	for _, rule := range rules {
		if framework.RuleInFlight(rule) > 0 {
			plugins = append(plugins, rule)
		} else if oracle, ok := framework.MatroidOf(rule); ok {
			parts = append(parts, part{Oracle: oracle})
		} else {
			p, err := sumAsQuota(part{Rule: rule})
			if err != nil {
				return nil, err
			}
			parts = append(parts, p)
		}
	}
	drop := func(parts []part) ([]part, error) { return dropImplied(parts, minSize) }
	// Merged quotas may imply more than each did.
	for _, step := range []func([]part) ([]part, error){drop, mergeQuotas, drop, mergeDisjoint} {
		var err error
		if parts, err = step(parts); err != nil {
			return nil, err
		}
	}
	for _, p := range parts {
		if p.Oracle != nil {
			p.Rule = framework.Spanning(p.Oracle)
		}
		simple = append(simple, p.Rule)
	}
	return append(simple, plugins...), nil
}

// sumAsQuota returns a least total as a matroid if only the number of positive
// amounts in a set matters, as with a column of 0 and 1.
func sumAsQuota(p part) (part, error) {
	amounts, least, ok := p.sum()
	if !ok {
		return p, nil
	}
	positive := slices.DeleteFunc(slices.Clone(amounts), func(amount int64) bool { return amount == 0 })
	slices.Sort(positive)
	most := reaching(positive, least)
	slices.Reverse(positive)
	need := reaching(positive, least)
	if need < most || need > len(positive) {
		return p, nil
	}
	class := make([]int, len(amounts))
	for unit, amount := range amounts {
		if amount == 0 {
			class[unit] = 1
		}
	}
	oracle, err := treatment.New(class, []int{need, 0}, 0)
	return part{Oracle: oracle}, err
}

// reaching returns how many of the first amounts make least, or one more than there are.
func reaching(amounts []int64, least int64) (count int) {
	for ; least > 0 && count < len(amounts); count++ {
		least -= amounts[count]
	}
	if least > 0 {
		count++
	}
	return count
}

// mergeDisjoint joins matroids that have no unit in common but their loops. Their
// union is then a direct sum, which a set spans just when it spans each.
func mergeDisjoint(parts []part) ([]part, error) {
	if len(parts) < 2 || slices.ContainsFunc(parts, func(p part) bool { return p.Oracle == nil }) {
		return parts, nil
	}
	oracles, empty := make([]framework.Oracle, len(parts)), make([]framework.Set, len(parts))
	for at, p := range parts {
		oracles[at], empty[at] = p.Oracle, framework.NewSet(p.Oracle)
	}
	for unit := range oracles[0].Len() {
		uses := 0
		for _, set := range empty {
			if set.Accepts(unit) {
				uses++
			}
		}
		if uses > 1 {
			return parts, nil
		}
	}
	union, err := framework.Union(oracles...)
	return []part{{Oracle: union}}, err
}
