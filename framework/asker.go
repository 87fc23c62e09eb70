package framework

// An Asker puts derived questions to an oracle by the fastest route that the
// oracle offers. It keeps scratch memory, so each goroutine needs its own.
type Asker struct {
	oracle  Oracle
	batcher Batcher
	set     Set
	inner   *elongatedAsker
	in, out Lists
	trial   []int
}

// NewAsker returns an Asker for o.
func NewAsker(o Oracle) *Asker {
	a := &Asker{oracle: o}
	if e, ok := o.(*elongated); ok {
		a.inner = &elongatedAsker{elongated: e, base: NewAsker(e.base)}
	}
	a.batcher, _ = o.(Batcher)
	return a
}

// Greedy appends to dst the first limit elements of the greedy basis of list,
// as [Batcher] defines it. Passing the matroid's rank as limit saves reading
// the rest of a list that spans. It costs at most len(list) plain questions.
func (a *Asker) Greedy(dst, list []int, limit int) []int {
	if a.inner != nil || a.batcher != nil {
		a.in.Reset()
		a.out.Reset()
		a.in.Append(list)
		a.GreedyBases(&a.out, &a.in, limit)
		return append(dst, a.out.Items...)
	}
	set := a.emptySet()
	for _, e := range list {
		if limit <= 0 {
			break
		}
		if set.Add(e) {
			dst = append(dst, e)
			limit--
		}
	}
	return dst
}

// GreedyBases is [Batcher.GreedyBases] for any oracle.
func (a *Asker) GreedyBases(dst, lists *Lists, limit int) {
	switch {
	case a.inner != nil:
		a.inner.greedyBases(dst, lists, limit)
	case a.batcher != nil:
		a.batcher.GreedyBases(dst, lists, limit)
	default:
		for i := range lists.Len() {
			dst.Items = a.Greedy(dst.Items, lists.At(i), limit)
			dst.End()
		}
	}
}

// Circuits is [CircuitFinder.Circuits] for any oracle.
func (a *Asker) Circuits(dst *Lists, independent, elements []int) {
	if finder, ok := a.oracle.(CircuitFinder); ok {
		finder.Circuits(dst, independent, elements)
		return
	}
	for _, e := range elements {
		a.trial = append(append(a.trial[:0], independent...), e)
		if !a.oracle.Independent(a.trial) {
			swapped := a.trial[:len(independent)]
			for i, member := range independent {
				swapped[i] = e
				if a.oracle.Independent(swapped) {
					dst.Items = append(dst.Items, member)
				}
				swapped[i] = member
			}
			dst.Items = append(dst.Items, e)
		}
		dst.End()
	}
}

func (a *Asker) emptySet() Set {
	if a.set == nil {
		a.set = NewSet(a.oracle)
	}
	a.set.Reset()
	return a.set
}

// NewSet is [Grower.NewSet] for any oracle.
func NewSet(o Oracle) Set {
	if grower, ok := o.(Grower); ok {
		return grower.NewSet()
	}
	return &plainSet{oracle: o}
}

type plainSet struct {
	oracle  Oracle
	members []int
}

func (s *plainSet) Accepts(e int) bool {
	accepted := s.Add(e)
	if accepted {
		s.members = s.members[:len(s.members)-1]
	}
	return accepted
}

func (s *plainSet) Add(e int) bool {
	s.members = append(s.members, e)
	if s.oracle.Independent(s.members) {
		return true
	}
	s.members = s.members[:len(s.members)-1]
	return false
}

func (s *plainSet) Reset() { s.members = s.members[:0] }
