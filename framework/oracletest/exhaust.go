package oracletest

import (
	"math/bits"
	"slices"
)

const exhaustiveLimit = 12

// A minor holds the oracle's answer for fixed together with each subset of
// free. A subset is a mask of positions in free.
type minor struct {
	fixed, free []int
	independent []bool
}

func (c *checker) tabulate(fixed, free []int) *minor {
	m := &minor{fixed: fixed, free: free}
	m.independent = c.askAll(1<<len(free), m.set)
	return m
}

func (m *minor) set(mask int) []int {
	set := slices.Clone(m.fixed)
	for i, e := range m.free {
		if mask>>i&1 == 1 {
			set = append(set, e)
		}
	}
	return set
}

func (m *minor) lookUp(set []int) bool {
	mask := 0
	for _, e := range set {
		mask |= 1 << slices.Index(m.free, e)
	}
	return m.independent[mask]
}

// masks returns every subset, the smaller ones first.
func (m *minor) masks() []int {
	masks := stretch(0, len(m.independent))
	slices.SortStableFunc(masks, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	return masks
}

// breach looks for a breach of the axioms that uses all of mask. Both axioms
// have a local form that implies the whole: an independent set stays so without
// any one element, and X+x can take y or z from X+y+z.
func (m *minor) breach(mask int) (l law, a, b []int) {
	for xs := mask; xs != 0; xs &= xs - 1 {
		x := xs & -xs
		if m.independent[mask] && !m.independent[mask^x] {
			return heredity, m.set(mask), m.set(mask ^ x)
		}
		if !m.independent[mask^x] {
			continue
		}
		for ys := mask ^ x; ys != 0; ys &= ys - 1 {
			y := ys & -ys
			for zs := ys ^ y; zs != 0 && !m.independent[mask^y]; zs &= zs - 1 {
				if z := zs & -zs; m.independent[mask^y^z] && !m.independent[mask^z] {
					return exchange, m.set(mask ^ y ^ z), m.set(mask ^ x)
				}
			}
		}
	}
	return nil, nil, nil
}

// checkAxioms returns a breach of the axioms within m that has fewest elements.
func (c *checker) checkAxioms(m *minor) *failure {
	breach := m.breach
	if c.rule != nil {
		breach = m.ruleBreach
	}
	for _, mask := range m.masks() {
		l, a, b := breach(mask)
		if l == nil {
			continue
		}
		if failed := c.try(l, a, b); failed != nil || c.interrupted() != nil {
			return failed
		}
		// The table shows a breach that the oracle does not repeat.
		for other, was := range m.independent {
			if set := m.set(other); other&^mask == 0 && c.ask(set) != was && c.interrupted() == nil {
				return &failure{steadiness, set, nil, c.unsteady(set)}
			}
		}
		return &failure{steadiness, m.set(mask), nil,
			broken(Determinism, "the answers about the subsets of A change from one time to the next", m.set(mask))}
	}
	return nil
}

// exhaust checks every law on every subset of ground, smaller subsets first.
func (c *checker) exhaust(ground []int) *Counterexample {
	m := c.tabulate(nil, ground)
	masks := m.masks()
	failed := c.each(len(masks), func(c *checker, i int) *failure { return c.try(steadiness, m.set(masks[i]), nil) })
	if failed == nil && c.interrupted() == nil {
		failed = c.checkAxioms(m)
	}
	if failed != nil {
		return failed.found
	}
	c.known = m
	defer func() { c.known = nil }()
	failed = c.each(len(masks), func(c *checker, i int) *failure {
		return c.tryCapabilities(m.set(masks[i]), m.set(len(masks)-1-masks[i]))
	})
	if failed != nil {
		return c.shrink(failed, defaultQuestions).found
	}
	return nil
}
