package framework

import "fmt"

// Truncate returns the matroid whose independent sets are those of o with at
// most rank elements. To span it is to have that rank in o, or to span o if the
// rank of o is less.
func Truncate(o Oracle, rank int) (Oracle, error) {
	if rank < 0 {
		return nil, fmt.Errorf("cannot truncate to rank %d: a rank is not negative", rank)
	}
	t := &truncated{base: o, rank: rank, askers: newAskers(o)}
	if batches(o) {
		return truncatedBatcher{t}, nil
	}
	return t, nil
}

type truncated struct {
	base   Oracle
	rank   int
	askers *askers
}

func (t *truncated) Len() int         { return t.base.Len() }
func (t *truncated) Unwrap() []Oracle { return []Oracle{t.base} }
func (t *truncated) NewSet() Set      { return &truncatedSet{base: NewSet(t.base), rank: t.rank} }

func (t *truncated) Independent(set []int) bool {
	return len(set) <= t.rank && t.base.Independent(set)
}

// Circuits adds one kind to those of base: a full set and any other element.
func (t *truncated) Circuits(dst *Lists, independent, elements []int) {
	if len(independent) < t.rank {
		t.askers.circuits(dst, independent, elements)
		return
	}
	var circuits Lists
	t.askers.circuits(&circuits, independent, elements)
	for i, e := range elements {
		dst.Items = append(dst.Items, circuits.At(i)...)
		if len(circuits.At(i)) == 0 {
			dst.Items = append(append(dst.Items, independent...), e)
		}
		dst.End()
	}
}

// Quotas survive a cut that takes nothing, and one that leaves only free places.
func (t *truncated) Quotas() (Quotas, bool) {
	q, ok := QuotasOf(t.base)
	if ok && t.rank <= q.Free {
		return Quotas{Class: q.Class, Need: make([]int, len(q.Need)), Free: t.rank}, true
	}
	rank := q.Free
	for _, need := range q.Need {
		rank += need
	}
	return q, ok && rank <= t.rank
}

type truncatedBatcher struct{ *truncated }

func (t truncatedBatcher) GreedyBases(dst, lists *Lists, limit int) {
	t.askers.greedyBases(dst, lists, min(limit, t.rank))
}

type truncatedSet struct {
	base       Set
	size, rank int
}

func (s *truncatedSet) Accepts(e int) bool { return s.size < s.rank && s.base.Accepts(e) }

func (s *truncatedSet) Add(e int) bool {
	if s.size >= s.rank || !s.base.Add(e) {
		return false
	}
	s.size++
	return true
}

func (s *truncatedSet) Reset() {
	s.base.Reset()
	s.size = 0
}
