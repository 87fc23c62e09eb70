package oracletest

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// Each of these laws passes an oracle that lacks its capability.
var capabilities = []law{growing, batching, circuits, quotas, reducing, summing, binning}

func (c *checker) tryCapabilities(a, b []int) *failure {
	for _, l := range capabilities {
		if failed := c.try(l, a, b); failed != nil {
			return failed
		}
	}
	return nil
}

// growing is the law that a Set keeps the greedy basis of a, when it is new and
// again after it has read b and been reset.
func growing(c *checker, a, b []int) *Counterexample {
	grower, ok := c.oracle.(framework.Grower)
	if !ok {
		return nil
	}
	want, set := c.greedy(a), grower.NewSet()
	if at, fault := c.grow(set, a, want); fault != "" {
		return broken(Capability, "a new Set was offered A in order, and for the last of them "+fault, a[:at+1])
	}
	set.Reset()
	for _, e := range b {
		set.Add(e)
	}
	set.Reset()
	if at, fault := c.grow(set, a, want); fault != "" {
		return broken(Capability, "a Set was offered A, reset, offered B, reset, and offered C, and for the last of them "+fault, a, b, a[:at+1])
	}
	return nil
}

// grow offers list to set, which must keep just want. If it does not, grow
// returns where in list it went wrong, and how.
func (c *checker) grow(set framework.Set, list, want []int) (at int, fault string) {
	c.charge(len(list))
	for i, e := range list {
		fits := len(want) > 0 && want[0] == e
		if fits {
			want = want[1:]
		}
		if set.Accepts(e) != fits {
			return i, fmt.Sprintf("Accepts said %t, where the plain question says %t", !fits, fits)
		}
		if set.Add(e) != fits {
			return i, fmt.Sprintf("Add said %t, where the plain question says %t", !fits, fits)
		}
	}
	return 0, ""
}

// batching is the law that GreedyBases finds the greedy bases of a batch that
// holds a and b, whatever the limit.
func batching(c *checker, a, b []int) *Counterexample {
	batcher, ok := c.oracle.(framework.Batcher)
	if !ok {
		return nil
	}
	lists := [][]int{a, nil, b}
	bases := [][]int{c.greedy(a), nil, c.greedy(b)}
	for _, limit := range []int{len(a) + len(b), len(bases[0]), len(bases[0]) / 2} {
		var batch framework.Lists
		for _, list := range lists {
			batch.Append(list)
		}
		c.charge(len(batch.Items))
		got, fault := appended(len(lists), func(dst *framework.Lists) { batcher.GreedyBases(dst, &batch, limit) })
		if fault != "" {
			return broken(Capability, "GreedyBases, given A, an empty list and B, "+fault, a, b)
		}
		if !slices.Equal(batch.Items, slices.Concat(a, b)) {
			return broken(Arguments, "GreedyBases changed its lists A and B", a, b)
		}
		for i, list := range lists {
			if want := head(bases[i], limit); !slices.Equal(got[i], want) {
				reason := fmt.Sprintf("GreedyBases of A with limit %d gave B, where the plain question gives C", limit)
				return broken(Capability, reason, list, got[i], want)
			}
		}
	}
	return nil
}

// circuits is the law that Circuits says how the elements of b depend on the
// greedy basis of a.
func circuits(c *checker, a, b []int) *Counterexample {
	finder, ok := c.oracle.(framework.CircuitFinder)
	if !ok {
		return nil
	}
	basis := c.greedy(a)
	elements := without(b, basis)
	givenBasis, givenElements := slices.Clone(basis), slices.Clone(elements)
	c.charge(len(basis))
	got, fault := appended(len(elements), func(dst *framework.Lists) { finder.Circuits(dst, givenBasis, givenElements) })
	if fault != "" {
		return broken(Capability, "Circuits, given the set A and the elements B, "+fault, basis, elements)
	}
	if !slices.Equal(givenBasis, basis) || !slices.Equal(givenElements, elements) {
		return broken(Arguments, "Circuits changed its set A or its elements B", basis, elements)
	}
	for i := range elements {
		var want []int
		if element := elements[i : i+1]; !c.ask(basis, element) {
			for at, member := range basis {
				if c.ask(basis[:at], element, basis[at+1:]) {
					want = append(want, member)
				}
			}
			want = append(want, elements[i])
		}
		if !slices.Equal(got[i], want) {
			const reason = "Circuits, given the set A and the elements B, gave C for the last of them, where the plain question gives D"
			return broken(Capability, reason, basis, elements[:i+1], got[i], want)
		}
	}
	return nil
}

// appended returns the n lists that call must append, or says how it did not.
func appended(n int, call func(dst *framework.Lists)) (lists [][]int, fault string) {
	var dst framework.Lists
	earlier := []int{0}
	dst.Append(earlier)
	call(&dst)
	switch {
	case dst.Len() == 0 || !slices.IsSorted(dst.Ends) || dst.Ends[dst.Len()-1] != len(dst.Items):
		return nil, "left dst with ends that do not match its items"
	case !slices.Equal(dst.At(0), earlier):
		return nil, "changed what dst already held"
	case dst.Len()-1 != n:
		return nil, fmt.Sprintf("appended %d lists in place of %d", dst.Len()-1, n)
	}
	for i := range n {
		lists = append(lists, dst.At(1+i))
	}
	return lists, ""
}

// quotas is the law that the quotas and the plain question agree on a, and on
// its greedy basis as it grows.
func quotas(c *checker, a, _ []int) *Counterexample {
	q, ok := framework.QuotasOf(c.oracle)
	if !ok {
		return nil
	}
	var set []int
	counts, beyond := map[int]int{}, 0
	for _, e := range a {
		class, over := q.Class[e], beyond
		if counts[class] >= q.Need[class] {
			over++
		}
		fits := c.ask(set, []int{e})
		if fits != (over <= q.Free) {
			reason := fmt.Sprintf("A is %s by the Quotas, but %s by the plain question", c.verdict(!fits), c.verdict(fits))
			return broken(Capability, reason, append(set, e))
		}
		if fits {
			set, beyond = append(set, e), over
			counts[class]++
		}
	}
	return nil
}

// checkQuotaRanges checks the limits that [framework.Quotas] sets on its fields.
func (c *checker) checkQuotaRanges() *Counterexample {
	q, ok := framework.QuotasOf(c.oracle)
	if !ok {
		return nil
	}
	left := c.oracle.Len()
	if len(q.Class) != left {
		return broken(Capability, fmt.Sprintf("the Quotas give a class for %d elements of %d", len(q.Class), left))
	}
	sizes := make([]int, len(q.Need))
	for e, class := range q.Class {
		if class < 0 || class >= len(sizes) {
			return broken(Capability, fmt.Sprintf("the Quotas put A in class %d, which has no need", class), []int{e})
		}
		sizes[class]++
	}
	for class, need := range q.Need {
		if need < 0 || need > sizes[class] {
			return broken(Capability, fmt.Sprintf("the Quotas need %d of class %d, which has %d", need, class, sizes[class]))
		}
		left -= need
	}
	if q.Free < 0 || q.Free > left {
		return broken(Capability, fmt.Sprintf("the Quotas have %d free places, with %d elements left to fill them", q.Free, left))
	}
	return nil
}
