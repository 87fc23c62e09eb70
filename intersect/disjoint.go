package intersect

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/intmap"
)

// A Packing gives each of several pools an independent set of its own.
type Packing struct {
	// Sets holds disjoint independent sets, one from each pool and in that pool's
	// order, of the largest total size.
	Sets framework.Lists
	// Complete reports whether each of Sets is a basis.
	Complete bool
	// Shared, if the packing is not complete, is Rado's witness that none is, in
	// increasing order: its size, plus the rank of each pool without it, is the
	// total size of Sets, which is less than one basis a pool.
	Shared []int
}

// DisjointBases gives each pool, as far as that can be done, a basis of o that
// shares no element with another pool's. A pool lists distinct elements, those
// that it prefers first. The rank is that of o; a smaller one truncates o.
//
// This is section 4.1 of Mestre and Stier-Moses, with a copy of an element only
// for the pools that hold it: Cunningham's algorithm intersects the direct sum
// of the pools with the matroid that allows one copy of each element. It starts
// from greedy bases, and each question concerns one pool. Memory is linear in
// the size of the pools, and no cost depends on o.Len(). The error is that of
// ctx, of a failed [framework.Remote] oracle, or [ErrNotMatroid].
func DisjointBases(ctx context.Context, o framework.Oracle, rank int, pools *framework.Lists) (*Packing, error) {
	rank = max(0, min(rank, len(pools.Items)+1))
	first := newCopies(newProbe(ctx, o), rank, pools)
	second := &oneCopy{elements: pools.Items, holder: intmap.New(o.Len(), len(pools.Items))}
	s := search{first: first, second: second, stop: func() error { return interrupted(ctx, o) }}

	taken, err := takeGreedily(first, second, s.stop)
	if err == nil && taken < rank*pools.Len() {
		err = s.run()
	}
	if err != nil {
		return nil, err
	}
	packing := &Packing{Sets: first.sets()}
	if s.phases > 0 && len(first.probe.greedyBases(&packing.Sets, rank).Items) != len(packing.Sets.Items) {
		return nil, blame(ErrNotMatroid, o)
	}
	packing.Complete = len(packing.Sets.Items) == rank*pools.Len()
	for distance := 1; distance < s.layers.Len(); distance += 2 {
		packing.Shared = first.appendElements(packing.Shared, s.layers.At(distance))
	}
	slices.Sort(packing.Shared)
	return packing, nil
}

// oneCopy is the matroid that allows one copy of each element.
type oneCopy struct {
	elements []int      // of each copy
	holder   intmap.Map // for each element, its copy in the set
	// next chains each member that displaced found to the outsiders that it was
	// found from.
	next []int
}

func (m *oneCopy) held(x int) bool { return m.holder.Get(m.elements[x]) != intmap.Absent }

func (m *oneCopy) accepted(dst, outsiders []int) []int {
	for _, x := range outsiders {
		if !m.held(x) {
			dst = append(dst, x)
		}
	}
	return dst
}

func (m *oneCopy) displaced(dst, outsiders []int, fresh func(int) bool) []int {
	if m.next == nil {
		m.next = make([]int, len(m.elements))
	}
	for _, x := range outsiders {
		member := m.holder.Get(m.elements[x])
		if fresh(member) {
			dst = append(dst, member)
			m.next[member] = intmap.Absent
		}
		m.next[x], m.next[member] = m.next[member], x
	}
	return dst
}

// replacing may add outsiders of later layers, which the search passes over.
func (m *oneCopy) replacing(dst []int, member int, _ []int, live func(int) bool) []int {
	for x := m.next[member]; x != intmap.Absent; x = m.next[x] {
		if live(x) {
			dst = append(dst, x)
		}
	}
	return dst
}

// joined need not hear of members that leave: another copy takes their place.
func (m *oneCopy) joined(x int) { m.holder.Set(m.elements[x], x) }
