package oracletest

import (
	"fmt"
	"slices"
)

func (c *checker) checkEmpty() *Counterexample {
	if !c.ask() {
		return broken(Empty, "the empty set is called dependent")
	}
	return nil
}

// heredity is the law that if a is independent and holds b, so is b.
func heredity(c *checker, a, b []int) *Counterexample {
	if len(without(b, a)) > 0 || !c.ask(a) || c.ask(b) {
		return nil
	}
	return broken(Heredity, "A is independent, but its subset B is not", a, b)
}

// exchange is the law that if a and the larger b are independent, a can take an
// element of b.
func exchange(c *checker, a, b []int) *Counterexample {
	if len(a) >= len(b) || !c.ask(a) || !c.ask(b) {
		return nil
	}
	for _, e := range without(b, a) {
		if c.ask(a, []int{e}) {
			return nil
		}
	}
	return broken(Exchange, "A and the larger B are both independent, but no element of B can join A", a, b)
}

// steadiness is the law that a gets one answer, however often and in whatever
// order it is asked, and is left as it was.
func steadiness(c *checker, a, _ []int) *Counterexample {
	given := slices.Clone(a)
	c.charge(len(a))
	first := c.oracle.Independent(given)
	if !slices.Equal(given, a) {
		return broken(Arguments, "the test changed its argument from A to B", a, given)
	}
	reversed := slices.Clone(a)
	slices.Reverse(reversed)
	for _, order := range [][]int{a, reversed, slices.Sorted(slices.Values(a))} {
		if c.ask(order) == first {
			continue
		}
		if slices.Equal(order, a) || c.ask(order) == first || c.ask(a) != first {
			return c.unsteady(a)
		}
		return broken(Determinism, fmt.Sprintf("A is %s, but B, the same set in another order, is %s", c.verdict(first), c.verdict(!first)), a, order)
	}
	return nil
}

func (c *checker) unsteady(set []int) *Counterexample {
	return broken(Determinism, fmt.Sprintf("A was called %s at one time and %s at another", c.verdict(true), c.verdict(false)), set)
}
