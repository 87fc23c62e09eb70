package intersect

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// copies is the direct sum of one matroid for each pool, and a set that is
// independent in it. A copy is a position in pools.Items. Every question
// concerns one pool, so its size does not grow with the number of pools.
type copies struct {
	probe   *probe
	pools   *framework.Lists
	rank    int     // the most members that a pool takes
	members [][]int // for each pool, its copies in the set, in increasing order

	elements []int // scratch
}

func newCopies(p *probe, rank int, pools *framework.Lists) *copies {
	c := &copies{probe: p, pools: pools, rank: rank, members: make([][]int, pools.Len())}
	store := make([]int, min(len(pools.Items), rank*pools.Len()))
	for pool := range c.members {
		room := min(rank, len(pools.At(pool)))
		c.members[pool], store = store[:0:room], store[room:]
	}
	return c
}

// span returns the first copy of pool, and the first after it.
func (c *copies) span(pool int) (start, end int) {
	end = c.pools.Ends[pool]
	return end - len(c.pools.At(pool)), end
}

func (c *copies) poolOf(x int) int {
	pool, _ := slices.BinarySearch(c.pools.Ends, x+1)
	return pool
}

func (c *copies) full(pool int) bool { return len(c.members[pool]) >= c.rank }

// flip takes x out of the set if it is in, and otherwise puts it in.
func (c *copies) flip(x int) {
	members := &c.members[c.poolOf(x)]
	if at, in := slices.BinarySearch(*members, x); in {
		*members = slices.Delete(*members, at, at+1)
	} else {
		*members = slices.Insert(*members, at, x)
	}
}

// appendElements appends to dst the element of which each of xs is a copy.
func (c *copies) appendElements(dst, xs []int) []int {
	for _, x := range xs {
		dst = append(dst, c.pools.Items[x])
	}
	return dst
}

// offer asks which of xs are independent of kept, all being of one pool. The
// probe collects the answers.
func (c *copies) offer(kept, xs []int) {
	c.elements = c.appendElements(c.elements[:0], kept)
	c.probe.offer(c.elements, xs, c.pools.Items)
}

// replaceable appends to dst the members of pool that x can replace, given that
// x cannot simply join them.
func (c *copies) replaceable(dst []int, pool, x int) []int {
	members := c.members[pool]
	c.elements = c.appendElements(c.elements[:0], members)
	c.probe.circuits(c.elements, c.pools.Items[x:x+1], func(_ int, circuit []int) {
		if len(circuit) == 0 && c.full(pool) {
			circuit = c.elements // only the limit on rank keeps x out
		}
		dst = matching(dst, members, c.elements, circuit)
	})
	return dst
}

// sets returns each pool's members as elements.
func (c *copies) sets() framework.Lists {
	sets := framework.Lists{
		Items: make([]int, 0, min(len(c.pools.Items), c.rank*len(c.members))),
		Ends:  make([]int, 0, len(c.members)),
	}
	for _, members := range c.members {
		sets.Items = c.appendElements(sets.Items, members)
		sets.End()
	}
	return sets
}
