package quota

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// buckets chain the members of a set by class. Members go by their position in
// the set plus one, so that 0 ends a chain.
type buckets struct {
	first    []int32 // by class
	next     []int32 // by position
	overfull []bool  // by class: whether it has taken a free place
	surplus  []int32 // the members of overfull classes, in order
}

// Circuits implements [framework.CircuitFinder]. An element that finds no place
// can replace a member of its own class, or of any class that is over its need.
// The cost is linear in the arguments and the answer.
func (m *Matroid) Circuits(dst *framework.Lists, independent, elements []int) {
	s := m.sets.Get()
	defer m.sets.Put(s)
	b := &s.buckets
	b.fill(s, independent)
	for _, e := range elements {
		if !s.Accepts(e) {
			c := m.class.At(e)
			own := b.first[c]
			if b.overfull[c] {
				own = 0
			}
			for surplus := b.surplus; own != 0 || len(surplus) > 0; {
				var member int32
				if own == 0 || len(surplus) > 0 && surplus[0] < own {
					member, surplus = surplus[0], surplus[1:]
				} else {
					member, own = own, b.next[own-1]
				}
				dst.Items = append(dst.Items, independent[member-1])
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
	for _, member := range independent {
		c := m.class.At(member)
		b.first[c], b.overfull[c] = 0, false
	}
}

// fill adds members to the empty set s, and chains them.
func (b *buckets) fill(s *set, members []int) {
	if b.first == nil {
		b.first, b.overfull = make([]int32, len(s.room)), make([]bool, len(s.room))
	}
	b.next = slices.Grow(b.next[:0], len(members))[:len(members)]
	for i, member := range slices.Backward(members) {
		c := s.class.At(member)
		b.overfull[c] = s.room[c] == 0
		b.next[i], b.first[c] = b.first[c], int32(i+1)
		s.Add(member)
	}
	b.surplus = b.surplus[:0]
	for i, member := range members {
		if b.overfull[s.class.At(member)] {
			b.surplus = append(b.surplus, int32(i+1))
		}
	}
}
