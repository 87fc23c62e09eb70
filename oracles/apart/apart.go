// Package apart is the ceiling of forbidden pairs: a set fits when it holds no pair of
// a list. In clustering these are known as cannot-link constraints.
package apart

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// smallSet is the size up to which a question allocates no memory.
const smallSet = 64

// A Ceiling is a list of forbidden pairs. It is a [framework.BinHolder].
type Ceiling struct {
	// The rivals of element e are rivals[start[e]:start[e+1]], in increasing order.
	start, rivals []int
}

// New returns the ceiling on n elements that no set holds both elements of one of pairs.
// A pair has no direction, and may be repeated.
func New(n int, pairs [][2]int) (*Ceiling, error) {
	if n < 0 {
		return nil, fmt.Errorf("apart: there cannot be %d elements", n)
	}
	arcs := make([][2]int, 0, 2*len(pairs))
	for at, pair := range pairs {
		a, b := pair[0], pair[1]
		if min(a, b) < 0 || max(a, b) >= n || a == b {
			return nil, fmt.Errorf("apart: pair %d is of %d and %d, but needs two different elements from 0 to %d", at, a, b, n-1)
		}
		arcs = append(arcs, pair, [2]int{b, a})
	}
	slices.SortFunc(arcs, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
	c := &Ceiling{start: make([]int, n+1)}
	for _, arc := range slices.Compact(arcs) {
		c.start[arc[0]+1]++
		c.rivals = append(c.rivals, arc[1])
	}
	for e := range n {
		c.start[e+1] += c.start[e]
	}
	return c, nil
}

func (c *Ceiling) rivalsOf(e int) []int { return c.rivals[c.start[e]:c.start[e+1]] }

// Len returns the number of elements.
func (c *Ceiling) Len() int { return len(c.start) - 1 }

// Fits reports whether set holds no forbidden pair.
func (c *Ceiling) Fits(set []int) bool {
	_, found := c.Clash(set)
	return !found
}

// Clash returns a forbidden pair within set, if there is one. Each element costs a binary
// search for each of its rivals, or for each member that has rivals if those are fewer.
func (c *Ceiling) Clash(set []int) (pair [2]int, found bool) {
	members := make([]int, 0, smallSet)
	for _, e := range set {
		if len(c.rivalsOf(e)) > 0 {
			members = append(members, e)
		}
	}
	slices.Sort(members)
	for at, e := range members {
		few, many := c.rivalsOf(e), members[at+1:]
		if len(many) < len(few) {
			few, many = many, few
		}
		for _, other := range few {
			if _, shared := slices.BinarySearch(many, other); shared {
				return [2]int{e, other}, true
			}
		}
	}
	return pair, false
}

// Bins implements [framework.BinHolder], in one pass over the pairs. There are bins if
// the pairs are just those within some disjoint groups, such as households. Each group is
// then a bin with room for one.
func (c *Ceiling) Bins() (framework.Bins, bool) {
	// Bin 0 has room for all elements that have no rivals.
	bins := framework.Bins{Bin: make([]int, c.Len()), Most: []int64{int64(c.Len())}}
	sizes := []int{0}
	for e := range bins.Bin {
		switch rivals := c.rivalsOf(e); {
		case len(rivals) == 0:
		case rivals[0] < e:
			bins.Bin[e] = bins.Bin[rivals[0]]
		default:
			bins.Bin[e] = len(sizes)
			bins.Most, sizes = append(bins.Most, 1), append(sizes, 0)
		}
		sizes[bins.Bin[e]]++
	}
	for e, bin := range bins.Bin {
		outside := func(rival int) bool { return bins.Bin[rival] != bin }
		if rivals := c.rivalsOf(e); bin > 0 && (len(rivals) != sizes[bin]-1 || slices.ContainsFunc(rivals, outside)) {
			return framework.Bins{}, false
		}
	}
	return bins, true
}
