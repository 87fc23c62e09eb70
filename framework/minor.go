package framework

import (
	"fmt"
	"slices"
)

// Restrict returns the matroid on just the given elements of o. Its element i is
// elements[i].
func Restrict(o Oracle, elements []int) (Oracle, error) {
	if _, err := sortedSubset(o, elements); err != nil {
		return nil, err
	}
	return newMinor(o, slices.Clone(elements), nil), nil
}

// Contract returns the matroid on the other elements of o, numbered in their
// order, in which the given ones count as already there: a set spans it when it
// spans o together with them.
func Contract(o Oracle, elements []int) (Oracle, error) {
	gone, err := sortedSubset(o, elements)
	if err != nil {
		return nil, err
	}
	fixed := NewAsker(o).Greedy(nil, gone, len(gone))
	if err := Err(o); err != nil {
		return nil, err
	}
	return newMinor(o, appendOthers(nil, o.Len(), gone), fixed), nil
}

// sortedSubset returns a sorted copy of elements, if they are a subset of o's.
func sortedSubset(o Oracle, elements []int) ([]int, error) {
	sorted := slices.Sorted(slices.Values(elements))
	for i, e := range sorted {
		if e < 0 || e >= o.Len() {
			return nil, fmt.Errorf("there is no element %d: the matroid has %d, counted from 0", e, o.Len())
		}
		if i > 0 && sorted[i-1] == e {
			return nil, fmt.Errorf("element %d is listed twice", e)
		}
	}
	return sorted, nil
}

// appendOthers appends to dst the elements below n that are not in sorted.
func appendOthers(dst []int, n int, sorted []int) []int {
	for e := range n {
		if len(sorted) > 0 && sorted[0] == e {
			sorted = sorted[1:]
		} else {
			dst = append(dst, e)
		}
	}
	return dst
}

// In a minor a set is independent when it is so in base together with fixed.
type minor struct {
	base     Oracle
	elements []int // what base calls each element
	fixed    []int // a basis of what was contracted
	askers   *askers
}

func newMinor(base Oracle, elements, fixed []int) Oracle {
	m := &minor{base: base, elements: elements, fixed: fixed, askers: newAskers(base)}
	if batches(base) {
		return minorBatcher{m}
	}
	return m
}

func (m *minor) Len() int         { return len(m.elements) }
func (m *minor) Unwrap() []Oracle { return []Oracle{m.base} }

// lift returns before, followed by what base calls the elements of set.
func (m *minor) lift(before, set []int) []int {
	lifted := append(make([]int, 0, len(before)+len(set)), before...)
	for _, e := range set {
		lifted = append(lifted, m.elements[e])
	}
	return lifted
}

// lower appends to dst the elements of set that base kept of lifted.
func (m *minor) lower(dst, set, lifted, kept []int) []int {
	eachKept(lifted, kept, func(at int) {
		if at >= len(m.fixed) {
			dst = append(dst, set[at-len(m.fixed)])
		}
	})
	return dst
}

func (m *minor) Independent(set []int) bool { return m.base.Independent(m.lift(m.fixed, set)) }

func (m *minor) NewSet() Set {
	s := &minorSet{minor: m, base: NewSet(m.base)}
	s.Reset()
	return s
}

func (m *minor) Circuits(dst *Lists, independent, elements []int) {
	var circuits Lists
	lifted := m.lift(m.fixed, independent)
	m.askers.circuits(&circuits, lifted, m.lift(nil, elements))
	for i, e := range elements {
		if circuit := circuits.At(i); len(circuit) > 0 {
			dst.Items = append(m.lower(dst.Items, independent, lifted, circuit), e)
		}
		dst.End()
	}
}

// Quotas are those of base, less the places that fixed takes.
func (m *minor) Quotas() (Quotas, bool) {
	base, ok := QuotasOf(m.base)
	if !ok {
		return Quotas{}, false
	}
	q := Quotas{Class: make([]int, len(m.elements)), Need: slices.Clone(base.Need), Free: base.Free}
	for i, e := range m.elements {
		q.Class[i] = base.Class[e]
	}
	for _, e := range m.fixed {
		if need := &q.Need[base.Class[e]]; *need > 0 {
			*need--
		} else {
			q.Free--
		}
	}
	return attainable(q), true
}

type minorBatcher struct{ *minor }

func (m minorBatcher) GreedyBases(dst, lists *Lists, limit int) {
	var lifted, bases Lists
	for i := range lists.Len() {
		lifted.Append(m.lift(m.fixed, lists.At(i)))
	}
	m.askers.greedyBases(&bases, &lifted, min(limit, m.Len())+len(m.fixed))
	for i := range lists.Len() {
		dst.Items = m.lower(dst.Items, lists.At(i), lifted.At(i), bases.At(i))
		dst.End()
	}
}

type minorSet struct {
	minor *minor
	base  Set
}

func (s *minorSet) Accepts(e int) bool { return s.base.Accepts(s.minor.elements[e]) }
func (s *minorSet) Add(e int) bool     { return s.base.Add(s.minor.elements[e]) }

func (s *minorSet) Reset() {
	s.base.Reset()
	for _, e := range s.minor.fixed {
		s.base.Add(e)
	}
}
