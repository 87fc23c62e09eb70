package family

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// Join returns what asks a block for all of parts: their one matroid, or else a
// rule. Both are nil for no parts. The treatment comes first, since the solver takes the
// first class quotas for the arms of a study.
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
	if at := slices.IndexFunc(parts, Part.IsTreatment); at > 0 {
		rules[0], rules[at] = rules[at], rules[0]
	}
	return nil, framework.All(rules[0], rules[1:]...)
}
