package size

import (
	"cmp"
	"sort"
)

// quotas ask for need[c] units of each class c, and for the instance's sizes.
type quotas struct {
	*Problem
	class []int32 // by unit
	need  []int
	fixed int // the sum of need
}

func newQuotas(p *Problem, class []int32, needs []int64) quotas {
	q := quotas{Problem: p, class: class}
	for _, need := range needs {
		q.need, q.fixed = append(q.need, int(need)), q.fixed+int(need)
	}
	return q
}

// A census counts some units by class. They make b blocks just when b is from
// [census.fewest] to [census.most]: deal out the needs, and then the rest.
type census struct {
	*quotas
	all, required []int // by class
	size          int
}

func (q *quotas) census(units []int32) census {
	counts := make([]int, 2*len(q.need))
	c := census{quotas: q, all: counts[:len(q.need)], required: counts[len(q.need):]}
	for _, u := range units {
		c.add(u, 1)
	}
	return c
}

// add counts u once more, or once less if times is -1.
func (c *census) add(u int32, times int) {
	c.size += times
	c.all[c.class[u]] += times
	if c.Needs(u) {
		c.required[c.class[u]] += times
	}
}

// over returns how many required units that many blocks have no room for. It is
// negative if there is room to spare.
func (c *census) over(blocks int) int {
	over := -blocks * cmp.Or(c.maxSize, c.Len())
	for class, need := range c.need {
		over += max(c.required[class], blocks*need)
	}
	return over
}

// fewest returns the fewest blocks with room for the required units, or more than
// there are units if no number has.
func (c *census) fewest() int {
	return sort.Search(c.size+1, func(blocks int) bool { return c.over(blocks) <= 0 })
}

// most returns the most blocks that the units can fill, and the class that runs out
// first, or -1 if the least size is what limits them.
func (c *census) most() (blocks, scarce int) {
	blocks, scarce = c.size/c.Rank, -1
	for class, need := range c.need {
		if need > 0 && c.all[class]/need <= blocks {
			blocks, scarce = c.all[class]/need, class
		}
	}
	return blocks, scarce
}
