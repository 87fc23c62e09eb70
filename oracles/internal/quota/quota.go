// Package quota is the matroid that [framework.Quotas] describe. The treatment
// and partition families are two ways to choose its quotas.
package quota

import (
	"fmt"
	"slices"
	"sync"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/grow"
	"github.com/mbgm/mbgm-matroid/oracles/internal/packed"
)

// Sizes counts the elements in each class. It refuses a class that has no
// quota, and a negative quota. Its errors call a class by noun.
func Sizes(noun string, class, quotas []int) ([]int, error) {
	if len(class) > packed.Limit || len(quotas) > packed.Limit {
		return nil, fmt.Errorf("at most %d elements are supported", packed.Limit)
	}
	for c, quota := range quotas {
		if quota < 0 {
			return nil, fmt.Errorf("%s %d has the negative quota %d", noun, c, quota)
		}
	}
	sizes := make([]int, len(quotas))
	for e, c := range class {
		if c < 0 || c >= len(quotas) {
			return nil, fmt.Errorf("element %d is in %s %d, but there are %d quotas, counted from 0", e, noun, c, len(quotas))
		}
		sizes[c]++
	}
	return sizes, nil
}

// A Matroid answers every question by counting.
type Matroid struct {
	class  packed.Ints
	need   []int
	free   int
	sets   *grow.Pool[*set]
	quotas func() framework.Quotas
}

// New returns the matroid of q, which must be valid. It keeps none of q.
func New(q framework.Quotas) *Matroid {
	m := &Matroid{class: packed.Make(len(q.Class), len(q.Need)), need: slices.Clone(q.Need), free: q.Free}
	for e, c := range q.Class {
		m.class.Set(e, c)
	}
	m.sets = grow.NewPool(m.newSet)
	m.quotas = sync.OnceValue(m.unpack)
	return m
}

// Len returns the number of elements.
func (m *Matroid) Len() int { return m.class.Len() }

// Independent is the plain question. It costs O(len(set)).
func (m *Matroid) Independent(set []int) bool { return m.sets.Independent(set) }

// NewSet returns an empty set, which tests an element in constant time.
func (m *Matroid) NewSet() framework.Set { return m.newSet() }

// Quotas returns the quotas. The first call costs a word for each element.
func (m *Matroid) Quotas() (framework.Quotas, bool) { return m.quotas(), true }

func (m *Matroid) unpack() framework.Quotas {
	class := make([]int, m.Len())
	for e := range class {
		class[e] = int(m.class.At(e))
	}
	return framework.Quotas{Class: class, Need: m.need, Free: m.free}
}

// A set gives each member a place of its own class if one is left, and a free
// place otherwise.
type set struct {
	class      packed.Ints
	room       []int32 // the places left in each class
	taken      []int32 // the class of each place taken
	free, full int     // the free places left, and in all
	buckets    buckets
}

func (m *Matroid) newSet() *set {
	s := &set{class: m.class, room: make([]int32, len(m.need)), free: m.free, full: m.free}
	for c, need := range m.need {
		s.room[c] = int32(need)
	}
	return s
}

func (s *set) Accepts(e int) bool { return s.free > 0 || s.room[s.class.At(e)] > 0 }

func (s *set) Add(e int) bool {
	switch c := s.class.At(e); {
	case s.room[c] > 0:
		s.room[c]--
		s.taken = append(s.taken, c)
	case s.free > 0:
		s.free--
	default:
		return false
	}
	return true
}

func (s *set) Reset() {
	for _, c := range s.taken {
		s.room[c]++
	}
	s.taken, s.free = s.taken[:0], s.full
}
