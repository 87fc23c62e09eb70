package stats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// plainControls are the names that most surely mean the arm that others are compared
// with. They go before the other usual names, should a study have both.
var plainControls = []string{"control", "controls", "ctrl", "placebo", "untreated", "none", "no", "false"}

// controls are the usual names of that arm, in lower case and with only their letters.
var controls = slices.Concat(plainControls, []string{
	"ctl", "sham", "vehicle", "comparison", "comparator", "reference", "baseline", "holdout",
	"usual", "usualcare", "careasusual", "treatmentasusual", "tau", "businessasusual", "routinecare",
	"standard", "standardcare", "standardofcare", "soc", "waitlist", "waitlisted", "waitinglist",
	"unexposed", "unvaccinated",
})

// isControl reports whether a name, in lower case, is a usual one for the controls:
// one of [controls], perhaps before a word such as "group", or a negation, such as
// "no drug", or "uninsured" where "insured" is among all the names, which hold only
// their letters.
func isControl(name string, all map[string]bool) bool {
	words := wordsOf(name)
	if len(words) > 1 && slices.Contains([]string{"no", "non", "not", "never", "without"}, words[0]) {
		return true
	}
	for len(words) > 1 && slices.Contains([]string{"group", "arm", "condition", "control"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	joined := strings.Join(words, "")
	return slices.Contains(controls, joined) || slices.ContainsFunc([]string{"un", "non", "in"}, func(negation string) bool {
		other, negated := strings.CutPrefix(joined, negation)
		return negated && other != "" && all[other]
	})
}

func wordsOf(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
}

// ArmOrder returns the positions of the arms' names in the order in which people
// expect them, whatever the order of the rows: a usual name for the controls
// first, then numbers by size, then other names alphabetically.
func ArmOrder(names []string) []int {
	type key struct {
		kind   int
		number float64
		text   string
	}
	all := map[string]bool{}
	for _, name := range names {
		all[strings.Join(wordsOf(strings.ToLower(name)), "")] = true
	}
	keys, order := make([]key, len(names)), make([]int, len(names))
	for at, name := range names {
		order[at], keys[at] = at, key{kind: 3, text: strings.ToLower(name)}
		if number, err := strconv.ParseFloat(strings.Replace(name, ",", ".", 1), 64); err == nil {
			keys[at].kind, keys[at].number = 2, number
		} else if slices.Contains(plainControls, keys[at].text) {
			keys[at].kind = 0
		} else if isControl(keys[at].text, all) {
			keys[at].kind = 1
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(keys[a].kind, keys[b].kind), cmp.Compare(keys[a].number, keys[b].number),
			cmp.Compare(keys[a].text, keys[b].text), cmp.Compare(names[a], names[b]))
	})
	return order
}

// Reordered returns a copy of the design in which arm k is the one that was
// order[k].
func (d Design) Reordered(order []int) Design {
	out := Design{Block: d.Block, Arm: slices.Clone(d.Arm), Arms: d.Arms}
	moved := make([]int, d.Arms)
	for k, arm := range order {
		moved[arm] = k
		if d.Target != nil {
			out.Target = append(out.Target, d.Target[arm])
		}
	}
	for i, arm := range d.Arm {
		if arm >= 0 {
			out.Arm[i] = moved[arm]
		}
	}
	return out
}
