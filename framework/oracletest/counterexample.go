package oracletest

import (
	"fmt"
	"slices"
	"strings"
)

// A Rule is something that every oracle must do, or every [framework.Rule] or
// [framework.Ceiling].
type Rule string

const (
	// Empty is the first axiom: the empty set is independent, or fits a ceiling.
	Empty Rule = "empty set"
	// Heredity is the second: a subset of an independent set is independent. Likewise
	// a subset of a set that fits a ceiling fits it.
	Heredity Rule = "heredity"
	// Exchange is the third: an independent set can take an element from any
	// larger one and stay independent.
	Exchange Rule = "exchange"
	// Monotonicity is a rule's one axiom: a set that is enough stays so when
	// elements are added.
	Monotonicity Rule = "monotonicity"
	// Determinism is that a set always gets the same answer, in any order.
	Determinism Rule = "determinism"
	// Concurrency is that answers stay the same when goroutines ask at once.
	Concurrency Rule = "concurrency"
	// Arguments is that an oracle does not change its arguments.
	Arguments Rule = "arguments"
	// Capability is that each faster question agrees with the plain one.
	Capability Rule = "capability"
)

// A Counterexample shows how an oracle breaks a rule.
type Counterexample struct {
	Rule Rule
	// Reason says what is wrong. It speaks of elements only through the names
	// of Sets, so a caller can show them in its own terms.
	Reason string
	Sets   []Set
}

// A Set is a list of elements that a [Counterexample] speaks of.
type Set struct {
	Name     string // a capital letter
	Elements []int
}

func broken(rule Rule, reason string, sets ...[]int) *Counterexample {
	c := &Counterexample{Rule: rule, Reason: reason}
	for i, set := range sets {
		c.Sets = append(c.Sets, Set{Name: string(rune('A' + i)), Elements: append([]int{}, set...)})
	}
	return c
}

// Elements returns the elements of all the sets, once each, in increasing order.
func (c *Counterexample) Elements() []int {
	var all []int
	for _, set := range c.Sets {
		all = append(all, set.Elements...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Error gives the rule and the reason, then the sets, one a line.
func (c *Counterexample) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s", c.Rule, c.Reason)
	for _, set := range c.Sets {
		fmt.Fprintf(&text, "\n  %s = %v", set.Name, set.Elements)
	}
	return text.String()
}
