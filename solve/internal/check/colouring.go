package check

import (
	"cmp"
	"errors"
	"slices"
)

// colouring checks that the units cannot be sorted into as many groups as there are blocks,
// with every two of a group near each other.
func (p *proof) colouring(units, _ []int) error {
	const mostSorted = 4096 // units for which all pairs are listed
	if p.blocks == 0 || len(units) <= p.blocks {
		return errors.New("it needs a number of blocks, and more units than that")
	}
	trees, anyNear := p.newForest(units), false
	for i := 0; i < len(units) && !anyNear; i++ {
		p.eachNear(trees, units[i], func(v int) bool {
			anyNear = anyNear || v != units[i]
			return false
		})
		if err := p.stopped(); err != nil {
			return err
		}
	}
	if !anyNear {
		return nil
	}
	if len(units) > mostSorted {
		return ErrUnfinished
	}
	s := sorter{proof: p, far: make([][]int, len(units)), sorted: make([]bool, len(units)), closed: make([]int, len(units))}
	for i, u := range units {
		for j, v := range units {
			if i != j && !p.near(u, v) {
				s.far[i] = append(s.far[i], j)
			}
		}
	}
	if !s.sort() {
		return nil
	}
	return cmp.Or(p.stopped(), errors.New("its units can be sorted into narrower groups"))
}

// A sorter tries every way to put units in groups. It knows a unit by its place in the
// certificate.
type sorter struct {
	*proof
	far    [][]int // by unit: those that it is not near
	sorted []bool
	groups [][]int // each counts, by unit, its members that are not near that one
	closed []int   // by unit: the groups that it cannot join
}

// sort reports whether the other units may all find groups. It says yes when the work has
// run out. The unit with the fewest choices goes first.
func (s *sorter) sort() bool {
	s.work += int64(len(s.far))
	next := -1
	for u, closed := range s.closed {
		if !s.sorted[u] && (next < 0 || closed > s.closed[next]) {
			next = u
		}
	}
	if next < 0 || s.stopped() != nil {
		return true
	}
	if slices.ContainsFunc(s.groups, func(group []int) bool { return group[next] == 0 && s.sortWith(next, group) }) {
		return true
	}
	if len(s.groups) == s.blocks {
		return false
	}
	s.groups = append(s.groups, make([]int, len(s.far)))
	found := s.sortWith(next, s.groups[len(s.groups)-1])
	s.groups = s.groups[:len(s.groups)-1]
	return found
}

// sortWith is sort with u in the group.
func (s *sorter) sortWith(u int, group []int) bool {
	s.sorted[u] = true
	for _, v := range s.far[u] {
		group[v]++
		if group[v] == 1 {
			s.closed[v]++
		}
	}
	found := s.sort()
	for _, v := range s.far[u] {
		group[v]--
		if group[v] == 0 {
			s.closed[v]--
		}
	}
	s.sorted[u] = false
	return found
}
