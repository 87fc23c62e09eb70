package stats

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// controls are the usual names of the arm that others are compared with.
var controls = []string{"control", "controls", "ctrl", "placebo", "untreated", "none", "no", "false"}

// ArmOrder returns the positions of the arms' names in the order in which people
// expect them, whatever the order of the rows: a usual name for the controls
// first, then numbers by size, then other names alphabetically.
func ArmOrder(names []string) []int {
	type key struct {
		kind   int
		number float64
		text   string
	}
	keys, order := make([]key, len(names)), make([]int, len(names))
	for at, name := range names {
		order[at], keys[at] = at, key{kind: 2, text: strings.ToLower(name)}
		if number, err := strconv.ParseFloat(strings.Replace(name, ",", ".", 1), 64); err == nil {
			keys[at].kind, keys[at].number = 1, number
		} else if slices.Contains(controls, keys[at].text) {
			keys[at].kind = 0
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
