package family

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// Join returns what asks a block for all the floors among parts: their one matroid, or
// else a rule. Both are nil for no floors. The treatment comes first, since the solver
// takes the first class quotas for the arms of a study.
func Join(parts []Part) (framework.Oracle, framework.Rule) {
	parts = slices.DeleteFunc(slices.Clone(parts), func(p Part) bool { return !p.IsFloor() })
	switch {
	case len(parts) == 0:
		return nil, nil
	case len(parts) == 1 && parts[0].Oracle != nil:
		return parts[0].Oracle, nil
	}
	rules := make([]framework.Rule, len(parts))
	for at, part := range parts {
		rules[at] = part.Rule
		if part.Oracle != nil {
			rules[at] = framework.Spanning(part.Oracle)
		}
	}
	if at := slices.IndexFunc(parts, Part.IsTreatment); at > 0 {
		rules[0], rules[at] = rules[at], rules[0]
	}
	return nil, framework.All(rules[0], rules[1:]...)
}

// JoinCeilings returns what asks a block to fit all the ceilings among parts, or nil if
// there is none.
func JoinCeilings(parts []Part) framework.Ceiling {
	var ceilings []framework.Ceiling
	for _, part := range parts {
		if !part.IsFloor() {
			ceilings = append(ceilings, part.Ceiling)
		}
	}
	if ceilings == nil {
		return nil
	}
	return framework.AllCeilings(ceilings[0], ceilings[1:]...)
}

// CeilingAt returns the part that holds a ceiling of [JoinCeilings], by its index in
// [framework.CeilingsOf].
func CeilingAt(parts []Part, index int) Part {
	var owners []Part
	for _, part := range parts {
		owners = append(owners, slices.Repeat([]Part{part}, len(framework.CeilingsOf(part.Ceiling)))...)
	}
	return owners[index]
}
