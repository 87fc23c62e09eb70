package check

import (
	"math/bits"

	"github.com/mbgm/mbgm-matroid/framework"
)

// MostBlocks returns a number of blocks that no partition exceeds. In each stratum or
// component, it counts how often the units can supply the least size, and each quota and sum.
func (c *Checker) MostBlocks() (total int) {
	components := c.components()
	for i := range components.Len() {
		units := components.At(i)
		most := len(units)
		for _, m := range c.matroids {
			most = min(most, len(units)/max(1, m.size))
			if quotas, ok := framework.QuotasOf(m.given); ok {
				most = min(most, suppliedByClasses(quotas, units))
			}
		}
		for _, r := range c.rules {
			if holder, ok := r.Rule.(framework.SumHolder); ok {
				most = min(most, suppliedBySum(holder, units))
			}
		}
		total += most
	}
	return total
}

func suppliedByClasses(quotas framework.Quotas, units []int) int {
	most, sizes := len(units), map[int]int{}
	for _, u := range units {
		sizes[quotas.Class[u]]++
	}
	for class, need := range quotas.Need {
		if need > 0 {
			most = min(most, sizes[class]/need)
		}
	}
	return most
}

func suppliedBySum(holder framework.SumHolder, units []int) int {
	amounts, least, ok := holder.Sum()
	if !ok || least == 0 {
		return len(units)
	}
	var high, low, carry uint64
	for _, u := range units {
		low, carry = bits.Add64(low, uint64(min(least, amounts[u])), 0)
		high += carry
	}
	times, _ := bits.Div64(high, low, uint64(least))
	return int(times)
}

// components returns the groups of units that no block crosses.
func (c *Checker) components() *framework.Lists {
	label, count := make([]int, c.Space.Len()), 0 // labels count from 1
	byStratum := map[int]int{}
	for u := range label {
		switch {
		case c.graph == nil:
			if byStratum[c.stratum(u)] == 0 {
				count++
				byStratum[c.stratum(u)] = count
			}
			label[u] = byStratum[c.stratum(u)]
		case label[u] == 0:
			count++
			label[u] = count
			c.reach(u, func(_, v int) bool {
				enters := label[v] == 0 && c.stratum(v) == c.stratum(u)
				if enters {
					label[v] = count
				}
				return enters
			})
		}
	}
	return listsBy(count, func(add func(list, item int)) {
		for u, l := range label {
			add(l-1, u)
		}
	})
}
