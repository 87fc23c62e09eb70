// Package meter counts the questions that are put to oracles and rules which do not
// count them themselves.
package meter

import (
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/simplify"
)

// Oracle returns o as a [framework.Counter]. Nil stays nil.
func Oracle(o framework.Oracle) framework.Oracle {
	if _, counted := framework.Asked(o, nil); counted || o == nil {
		return o
	}
	m := &oracle{inner: o}
	// What o cannot answer itself is worked out from plain questions, which count.
	plain := framework.Func(o.Len(), m.test)
	forBases, forCircuits := plain, plain
	switch o.(type) {
	case framework.Grower, framework.Batcher:
		forBases = o
	}
	if _, ok := o.(framework.CircuitFinder); ok {
		forCircuits = o
	}
	m.askers.New = func() any { return &askers{framework.NewAsker(forBases), framework.NewAsker(forCircuits)} }
	return m
}

// Rule returns r with each of its parts as a [framework.Counter]. Nil stays nil.
func Rule(r framework.Rule) framework.Rule {
	if r == nil {
		return nil
	}
	parts := framework.PartsOf(r)
	for i, part := range parts {
		if matroid, ok := framework.MatroidOf(part); ok {
			parts[i] = framework.Spanning(Oracle(matroid))
		} else if _, counted := framework.Asked(nil, part); !counted {
			parts[i] = &rule{inner: part}
		}
	}
	return framework.All(parts[0], parts[1:]...)
}

type counts struct{ plain, bases, circuits, reductions, tests atomic.Int64 }

func (c *counts) Asked() framework.Questions {
	return framework.Questions{
		Plain: c.plain.Load(), Bases: c.bases.Load(), Circuits: c.circuits.Load(), Reductions: c.reductions.Load(), Tests: c.tests.Load(),
	}
}

type oracle struct {
	counts
	inner  framework.Oracle
	askers sync.Pool
}

type askers struct{ bases, circuits *framework.Asker }

func (m *oracle) Len() int                         { return m.inner.Len() }
func (m *oracle) Unwrap() []framework.Oracle       { return []framework.Oracle{m.inner} }
func (m *oracle) Quotas() (framework.Quotas, bool) { return framework.QuotasOf(m.inner) }

func (m *oracle) Distinct() ([]int, int, bool) {
	if varied, ok := m.inner.(simplify.Varied); ok {
		return varied.Distinct()
	}
	return nil, 0, false
}

func (m *oracle) test(set []int) bool {
	m.tests.Add(1)
	return m.inner.Independent(set)
}

func (m *oracle) Independent(set []int) bool {
	m.plain.Add(1)
	return m.test(set)
}

func (m *oracle) GreedyBases(dst, lists *framework.Lists, limit int) {
	a := m.askers.Get().(*askers)
	defer m.askers.Put(a)
	m.bases.Add(int64(lists.Len()))
	a.bases.GreedyBases(dst, lists, limit)
}

func (m *oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	a := m.askers.Get().(*askers)
	defer m.askers.Put(a)
	m.circuits.Add(int64(len(elements)))
	a.circuits.Circuits(dst, independent, elements)
}

type rule struct {
	counts
	inner framework.Rule
}

func (m *rule) Len() int      { return m.inner.Len() }
func (m *rule) Err() error    { return framework.RuleErr(m.inner) }
func (m *rule) InFlight() int { return framework.RuleInFlight(m.inner) }

func (m *rule) Sum() ([]int64, int64, bool) {
	if holder, ok := m.inner.(framework.SumHolder); ok {
		return holder.Sum()
	}
	return nil, 0, false
}

func (m *rule) test(set []int) bool {
	m.tests.Add(1)
	return m.inner.Enough(set)
}

func (m *rule) Enough(set []int) bool {
	m.plain.Add(1)
	return m.test(set)
}

func (m *rule) Reduce(dst, lists *framework.Lists) {
	m.reductions.Add(int64(lists.Len()))
	if reducer, ok := m.inner.(framework.Reducer); ok {
		reducer.Reduce(dst, lists)
	} else {
		framework.Reduce(framework.RuleFunc(m.Len(), m.test), dst, lists)
	}
}

// Ceiling returns c with each of its parts as a [framework.Counter]. Nil stays nil.
func Ceiling(c framework.Ceiling) framework.Ceiling {
	if c == nil {
		return nil
	}
	parts := framework.CeilingsOf(c)
	for i, part := range parts {
		if _, counted := part.(framework.Counter); !counted {
			parts[i] = &ceiling{counts: new(counts), inner: part}
		}
	}
	return framework.AllCeilings(parts[0], parts[1:]...)
}

type ceiling struct {
	*counts
	inner framework.Ceiling
}

func (m *ceiling) Len() int                     { return m.inner.Len() }
func (m *ceiling) Err() error                   { return framework.CeilingErr(m.inner) }
func (m *ceiling) InFlight() int                { return framework.CeilingInFlight(m.inner) }
func (m *ceiling) Bins() (framework.Bins, bool) { return framework.BinsOf(m.inner) }
func (m *ceiling) Direct() framework.Ceiling {
	return &ceiling{m.counts, framework.DirectCeiling(m.inner)}
}

func (m *ceiling) Fits(set []int) bool {
	m.plain.Add(1)
	m.tests.Add(1)
	return m.inner.Fits(set)
}
