package oracletest

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A law tests a rule on two lists, each of distinct elements. It passes lists
// that do not meet its premise, so that a shrinker can try any.
type law func(c *checker, a, b []int) *Counterexample

// A failure is a law with lists that break it.
type failure struct {
	law   law
	a, b  []int
	found *Counterexample
}

// A checker puts questions to one oracle, from one goroutine.
type checker struct {
	ctx     context.Context
	oracle  framework.Oracle
	rule    framework.Rule // if not nil, oracle is its plain question; see also [overflow]
	random  *rand.Rand
	spent   int      // in questions
	known   *minor   // if not nil, answers the plain question in the oracle's place
	history []answer // to be asked again at the end
}

type answer struct {
	set         []int
	independent bool
}

func (c *checker) interrupted() error {
	if err := c.ctx.Err(); err != nil {
		return err
	}
	return framework.Err(c.oracle)
}

// valid returns what was just found, unless the checker was interrupted or the
// oracle failed. Either answers no to everything, which proves nothing.
func (c *checker) valid(found *Counterexample) *Counterexample {
	if found != nil && c.interrupted() == nil {
		return found
	}
	return nil
}

func (c *checker) try(l law, a, b []int) *failure {
	if found := c.valid(l(c, a, b)); found != nil {
		return &failure{l, a, b, found}
	}
	return nil
}

// repeat is try for lists that have just broken the law. If they do not again, the
// oracle has changed an answer.
func (c *checker) repeat(l law, a, b []int) *failure {
	if failed := c.try(l, a, b); failed != nil || c.interrupted() != nil {
		return failed
	}
	return &failure{steadiness, b, nil, broken(Determinism, "the answers about A or B change from one time to the next", a, b)}
}

// charge counts a question about so many elements.
func (c *checker) charge(elements int) { c.spent += 1 + elements/64 }

// ask is the plain question about the lists together.
func (c *checker) ask(lists ...[]int) bool {
	set := slices.Concat(lists...)
	if c.known != nil {
		return c.known.lookUp(set)
	}
	c.charge(len(set))
	return c.ctx.Err() == nil && c.oracle.Independent(set)
}

// greedy returns the greedy basis of list, by the plain question.
func (c *checker) greedy(list []int) []int {
	var basis []int
	// What a basis refuses stays refused. So a remote oracle is offered several
	// elements at once, twice as many each time that it refuses them all.
	for ahead := 1; len(list) > 0 && c.interrupted() == nil; {
		tried := head(list, ahead)
		at := slices.Index(c.askAll(len(tried), func(i int) []int { return slices.Concat(basis, tried[i:i+1]) }), true)
		if at >= 0 {
			basis, list, ahead = append(basis, list[at]), list[at+1:], 1
		} else if list = list[len(tried):]; c.remote() && c.known == nil {
			ahead *= 2
		}
	}
	return basis
}

func (c *checker) shuffled(list []int) []int {
	list = slices.Clone(list)
	c.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

// stretch returns n elements in a row.
func stretch(first, n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = first + i
	}
	return list
}

// without returns the elements of list that are not in gone.
func without(list, gone []int) []int {
	sorted := slices.Sorted(slices.Values(gone))
	return slices.DeleteFunc(slices.Clone(list), func(e int) bool {
		_, found := slices.BinarySearch(sorted, e)
		return found
	})
}

func head(list []int, n int) []int { return list[:min(n, len(list))] }

// verdict words an answer to the plain question.
func (c *checker) verdict(yes bool) string {
	switch {
	case c.ceiling() != nil && yes:
		return "over the ceiling"
	case c.ceiling() != nil:
		return "within the ceiling"
	case c.rule != nil && yes:
		return "enough"
	case c.rule != nil:
		return "not enough"
	case yes:
		return "independent"
	}
	return "dependent"
}
