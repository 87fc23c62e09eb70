// Package bases is a matroid that is given by the list of all its bases. That
// suits small matroids with no other description, such as Vámos's.
//
// A block spans it when it holds all of some basis.
package bases

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
)

// Checking B bases of rank r takes about B²r/64 steps, which these limits keep
// to seconds.
const (
	mostBases   = 50_000
	mostEntries = 1_000_000
)

// An Oracle is a matroid given by its bases. It is a [framework.Grower] and a
// [framework.CircuitFinder]. An element costs one step for every 64 bases.
type Oracle struct {
	n       int
	all     bitset         // every basis
	holding map[int]bitset // the bases that hold an element; nil for a loop
	sets    *grow.Pool[*set]
}

// New returns the matroid on n elements that has just these bases: at most
// 50,000, with a million entries in all. They may come in any order, and more
// than once. If they break the exchange axiom, the error is an [*ExchangeError].
func New(n int, bases [][]int) (*Oracle, error) {
	switch {
	case n < 0:
		return nil, fmt.Errorf("bases: the number of elements, %d, is negative", n)
	case len(bases) == 0:
		return nil, errors.New("bases: a matroid has at least one basis, if only the empty one")
	case len(bases) > mostBases || len(bases[0]) > mostEntries/len(bases):
		return nil, fmt.Errorf("bases: %d bases of %d elements are past the limit of %d bases and %d entries in all",
			len(bases), len(bases[0]), mostBases, mostEntries)
	}
	o := &Oracle{n: n, all: newBitset(len(bases)), holding: map[int]bitset{}}
	for b, basis := range bases {
		if len(basis) != len(bases[0]) {
			return nil, fmt.Errorf("bases: basis %d has %d elements, but basis 0 has %d", b, len(basis), len(bases[0]))
		}
		o.all.add(b)
		for _, e := range basis {
			switch {
			case e < 0 || e >= n:
				return nil, fmt.Errorf("bases: basis %d has element %d, but there are %d elements, counted from 0", b, e, n)
			case o.holding[e] == nil:
				o.holding[e] = newBitset(len(bases))
			case o.holding[e].has(b):
				return nil, fmt.Errorf("bases: basis %d has element %d twice", b, e)
			}
			o.holding[e].add(b)
		}
	}
	if err := o.checkExchange(bases); err != nil {
		return nil, err
	}
	o.sets = grow.NewPool(o.newSet)
	return o, nil
}

// Len returns the number of elements.
func (o *Oracle) Len() int { return o.n }

// Independent reports whether some basis holds all of set.
func (o *Oracle) Independent(set []int) bool { return o.sets.Independent(set) }

// NewSet returns an empty set.
func (o *Oracle) NewSet() framework.Set { return o.newSet() }

// Circuits implements [framework.CircuitFinder]. An element can replace a member
// if some basis holds it and all the other members.
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	whole, others := o.holdingAllButOne(nil, independent)
	for _, e := range elements {
		if holding := o.holding[e]; !holding.meets(whole) {
			for i, member := range independent {
				if holding.meets(others[i]) {
					dst.Items = append(dst.Items, member)
				}
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
}

// holdingAllButOne returns the bases that hold all of members, and for each
// member those that hold all the others. It reuses the memory of scratch.
func (o *Oracle) holdingAllButOne(scratch []bitset, members []int) (whole bitset, others []bitset) {
	others = slices.Grow(scratch[:0], len(members))[:len(members)]
	whole = slices.Clone(o.all)
	for i, member := range members {
		others[i] = append(others[i][:0], whole...)
		whole.keep(o.holding[member])
	}
	later := slices.Clone(o.all)
	for i, member := range slices.Backward(members) {
		others[i].keep(later)
		later.keep(o.holding[member])
	}
	return whole, others
}

// A set keeps the bases that hold all its members.
type set struct {
	oracle *Oracle
	left   bitset
}

func (o *Oracle) newSet() *set { return &set{o, slices.Clone(o.all)} }

func (s *set) Accepts(e int) bool { return s.oracle.holding[e].meets(s.left) }

func (s *set) Add(e int) bool {
	holding := s.oracle.holding[e]
	if !holding.meets(s.left) {
		return false
	}
	s.left.keep(holding)
	return true
}

func (s *set) Reset() { copy(s.left, s.oracle.all) }
