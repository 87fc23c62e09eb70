package framework

import (
	"errors"
	"fmt"
	"slices"
	"sync"
)

// Union returns the matroid in which a set is independent when it splits into
// one independent set of each of parts, which must all have the same elements.
// A set spans the union of k copies of o when it holds k disjoint bases of o,
// provided that the whole ground set does.
func Union(parts ...Oracle) (Oracle, error) {
	if len(parts) == 0 {
		return nil, errors.New("a union needs at least one matroid")
	}
	u := &union{parts: slices.Clone(parts)}
	for i, part := range parts {
		if part.Len() != parts[0].Len() {
			return nil, fmt.Errorf("matroid %d of a union has %d elements, but matroid 0 has %d", i, part.Len(), parts[0].Len())
		}
	}
	u.sets.New = func() any { return u.NewSet() }
	u.quotas = sync.OnceValues(u.addQuotas)
	return u, nil
}

type union struct {
	parts  []Oracle
	sets   sync.Pool // of empty *unionSet
	quotas func() (Quotas, bool)
}

func (u *union) Len() int               { return u.parts[0].Len() }
func (u *union) Unwrap() []Oracle       { return u.parts }
func (u *union) Quotas() (Quotas, bool) { return u.quotas() }

func (u *union) NewSet() Set {
	s := &unionSet{shares: make([]share, len(u.parts))}
	for i, part := range u.parts {
		s.shares[i] = share{asker: NewAsker(part), set: NewSet(part), stuck: NewSet(part)}
	}
	return s
}

func (u *union) release(s *unionSet) {
	s.Reset()
	u.sets.Put(s)
}

func (u *union) Independent(set []int) bool {
	s := u.sets.Get().(*unionSet)
	defer u.release(s)
	for _, e := range set {
		if !s.Add(e) {
			return false
		}
	}
	return true
}

// Circuits uses that a search which finds no room for an element reaches just
// the members that it could replace.
func (u *union) Circuits(dst *Lists, independent, elements []int) {
	s := u.sets.Get().(*unionSet)
	defer u.release(s)
	for _, member := range independent {
		s.Add(member)
	}
	for _, e := range elements {
		if last, _ := s.search(e); last == nowhere {
			slices.Sort(s.reached) // members are numbered in the order they came, e last
			for _, m := range s.reached {
				dst.Items = append(dst.Items, s.members[m].element)
			}
		}
		s.forget()
		dst.End()
	}
}

// addQuotas sums the quotas of parts that all have the same classes.
func (u *union) addQuotas() (Quotas, bool) {
	var sum Quotas
	for i, part := range u.parts {
		q, ok := QuotasOf(part)
		if i == 0 {
			sum = Quotas{Class: q.Class, Need: make([]int, len(q.Need))}
		}
		if !ok || len(q.Need) != len(sum.Need) || !slices.Equal(q.Class, sum.Class) {
			return Quotas{}, false
		}
		for class, need := range q.Need {
			sum.Need[class] += need
		}
		sum.Free += q.Free
	}
	return attainable(sum), true
}
