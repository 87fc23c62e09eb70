package oracletest

import (
	"math/bits"
	"slices"
	"sync"
)

const (
	shortestSample    = 8
	longestSample     = 1024
	longestRuleSample = 1 << 16
	historyLimit      = 256
	replayers         = 4
)

// sampleSize makes lists of twice the length come half as often, so that each
// length gets about the same share of the work.
func sampleSize(round int) int {
	return min(shortestSample<<bits.TrailingZeros(uint(round)), longestSample)
}

// sample checks every law of a matroid on one random list.
func (c *checker) sample(round int) *failure {
	list := c.draw(min(sampleSize(round), c.oracle.Len()))
	basis, other := c.greedy(list), c.greedy(c.shuffled(list))
	if len(other) < len(basis) {
		basis, other = other, basis
	}
	rest := c.shuffled(without(list, basis))
	// A greedy search never meets an independent set with dependent subsets.
	blind := head(c.shuffled(list), c.random.IntN(2*len(basis)+4))

	// Faults gather where sets turn dependent. So fix all of a basis but a few
	// members, and try every way to fill their places.
	mixed := c.shuffled(basis)
	loose := head(mixed, 1+c.random.IntN(3))
	fixed, free := mixed[len(loose):], slices.Concat(loose, head(rest, 6-len(loose)))

	for _, set := range [][]int{basis, slices.Concat(basis, head(rest, 1)), blind} {
		if failed := c.try(steadiness, set, nil); failed != nil {
			return failed
		}
		c.history = append(c.history, answer{set, c.ask(set)})
		if failed := c.try(heredity, set, head(c.shuffled(set), c.random.IntN(len(set)+1))); failed != nil {
			return failed
		}
	}
	if failed := c.try(exchange, basis, other); failed != nil {
		return failed
	}
	if failed := c.checkAxioms(c.tabulate(fixed, free)); failed != nil {
		return failed
	}
	a := list
	if round%4 == 1 {
		a = fixed // so that some elements close no circuit
	}
	return c.tryCapabilities(a, head(c.shuffled(list), shortestSample/2))
}

// draw returns size distinct elements in random order. Half the time they are
// neighbours, since in a large table related rows tend to lie together, and a
// scattered sample may have no dependent subset at all.
func (c *checker) draw(size int) []int {
	n := c.oracle.Len()
	switch {
	case c.random.IntN(2) == 0:
		return c.shuffled(stretch(c.random.IntN(n-size+1), size))
	case n < 2*size:
		return c.random.Perm(n)[:size]
	}
	list, seen := make([]int, 0, size), map[int]bool{}
	for len(list) < size {
		if e := c.random.IntN(n); !seen[e] {
			list, seen[e] = append(list, e), true
		}
	}
	return list
}

// replay asks earlier questions again, first alone and then from several
// goroutines at once.
func (c *checker) replay() *Counterexample {
	for i, independent := range c.askAll(len(c.history), func(i int) []int { return c.history[i].set }) {
		if past := c.history[i]; independent != past.independent {
			return c.unsteady(past.set)
		}
	}
	if c.remote() {
		return nil // it has been asked that way all along
	}
	found := make([]*Counterexample, replayers)
	var group sync.WaitGroup
	for i := range found {
		group.Go(func() {
			turn := i * len(c.history) / replayers
			rival := checker{ctx: c.ctx, oracle: c.oracle, rule: c.rule}
			found[i] = rival.race(slices.Concat(c.history[turn:], c.history[:turn]))
		})
	}
	group.Wait()
	for _, first := range found {
		if first != nil {
			first.Rule, first.Reason = Concurrency, "while other goroutines were asking, "+first.Reason
			return first
		}
	}
	return nil
}

// race is one goroutine's part in a replay.
func (c *checker) race(history []answer) *Counterexample {
	for i, past := range history {
		if c.ask(past.set) != past.independent {
			return broken(Concurrency, "A was called "+c.verdict(!past.independent)+", which it is not at other times", past.set)
		}
		list := head(past.set, shortestSample)
		if found := capabilities[i%len(capabilities)](c, list[:len(list)/2], list); found != nil {
			return found
		}
	}
	return nil
}
