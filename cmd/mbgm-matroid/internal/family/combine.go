package family

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
)

// Join returns what asks a block for all of parts, as they stand: their one matroid,
// or else a rule. Both are nil for no parts.
func Join(parts []Part) (framework.Oracle, framework.Rule) {
	switch {
	case len(parts) == 0:
		return nil, nil
	case len(parts) == 1 && parts[0].Oracle != nil:
		return parts[0].Oracle, nil
	}
	rules := make([]framework.Rule, len(parts))
	for at, part := range parts {
		if rules[at] = part.Rule; part.Oracle != nil {
			rules[at] = framework.Spanning(part.Oracle)
		}
	}
	return nil, framework.All(rules[0], rules[1:]...)
}

// Simplify returns parts that, with the least size, are met by just the same sets
// as the given ones, and are one matroid where it can tell that they are. The solver
// then promises a factor of 2 in place of 4. The results are for [Join] alone.
//
// It leaves plugins as they are: one that is no matroid would mislead it, and
// another constraint would be lost in silence.
func Simplify(parts []Part, minSize int) ([]Part, error) {
	if len(parts) == 1 && parts[0].Oracle != nil {
		return parts, nil
	}
	var builtIn, plugins []Part
	for _, part := range parts {
		if part.Plugin != "" {
			plugins = append(plugins, part)
			continue
		}
		part, err := sumAsQuota(part)
		if err != nil {
			return nil, err
		}
		builtIn = append(builtIn, part)
	}
	// The solver takes the first class quotas for the arms of a study.
	if at := slices.IndexFunc(builtIn, Part.IsTreatment); at > 0 {
		builtIn[0], builtIn[at] = builtIn[at], builtIn[0]
	}
	builtIn, err := dropImplied(builtIn, minSize)
	if err == nil {
		builtIn, err = mergeQuotas(builtIn)
	}
	if err == nil {
		builtIn, err = dropImplied(builtIn, minSize) // merged quotas may imply more than each did
	}
	if err == nil {
		builtIn, err = mergeDisjoint(builtIn)
	}
	return append(builtIn, plugins...), err
}

// sumAsQuota returns a least total as a matroid if only the number of positive
// amounts in a set matters, as with a column of 0 and 1.
func sumAsQuota(part Part) (Part, error) {
	amounts, least, ok := part.sum()
	if !ok {
		return part, nil
	}
	descending := positiveDescending(amounts)
	need := fewestReaching(descending, least)
	slices.Reverse(descending)
	if fewestReaching(descending, least) > need {
		return part, nil
	}
	class := make([]int, len(amounts))
	for unit, amount := range amounts {
		if amount == 0 {
			class[unit] = 1
		}
	}
	oracle, err := treatment.New(class, []int{need, 0}, 0)
	return Part{Oracle: oracle}, err
}

// mergeDisjoint joins matroids that have no unit in common but their loops. Their
// union is then a direct sum, which a set spans just when it spans each.
func mergeDisjoint(parts []Part) ([]Part, error) {
	if len(parts) < 2 || slices.ContainsFunc(parts, func(p Part) bool { return p.Oracle == nil }) {
		return parts, nil
	}
	oracles, empty := make([]framework.Oracle, len(parts)), make([]framework.Set, len(parts))
	for at, part := range parts {
		oracles[at], empty[at] = part.Oracle, framework.NewSet(part.Oracle)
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
	return []Part{{Oracle: union}}, err
}
