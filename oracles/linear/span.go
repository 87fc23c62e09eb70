package linear

// A span is a growing set of independent vectors. It keeps them in echelon form
// modulo as many primes as it has needed, and brings each form up to date only
// when it is asked.
type span struct {
	oracle   *Oracle
	members  []int
	echelons []*echelon
	spanned  []bool // by common kind: known to be a combination of the members
	marked   []int  // the kinds that are marked in spanned
	// used has room for a tag on each member, or none. After a proof of
	// dependence it marks the members that the combination uses.
	used []bool
}

func (o *Oracle) newSpan(tags int) *span {
	return &span{oracle: o, spanned: make([]bool, min(o.kinds, commonKinds)), used: make([]bool, tags)}
}

// prove returns an echelon form in which the vector of kind is independent of
// the members, with that vector reduced. It returns nil if there is none.
//
// A prime modulo which the members themselves are dependent says nothing and is
// passed over. It divides all their minors, so there are only a few such.
func (s *span) prove(kind int) *echelon {
	o := s.oracle
	clear(s.used)
	for i, wanted := 0, o.witness[min(len(s.members)+1, len(o.witness)-1)]; wanted > 0; i++ {
		form := s.echelon(i)
		if form == nil {
			continue
		}
		if form.reduce(&o.matrix, kind) {
			return form
		}
		for at, tag := range form.next[o.width:] {
			s.used[at] = s.used[at] || tag != 0
		}
		wanted--
	}
	return nil
}

// echelon returns the members' form modulo prime i, or nil if they are dependent
// there.
func (s *span) echelon(i int) *echelon {
	o := s.oracle
	if i == len(s.echelons) {
		prime := o.prime
		if prime == 0 {
			prime = largePrime(i)
		}
		s.echelons = append(s.echelons, &echelon{field: newField(prime), next: make([]uint64, o.width+len(s.used))})
	}
	form := s.echelons[i]
	for _, member := range s.members[len(form.pivots):] {
		if !form.reduce(&o.matrix, int(o.kind.At(member))) {
			return nil
		}
		form.keep(o.width)
	}
	return form
}

// test is prove behind the answers that need no arithmetic.
func (s *span) test(kind int) *echelon {
	if kind < len(s.spanned) && s.spanned[kind] || len(s.members) == s.oracle.width {
		return nil
	}
	form := s.prove(kind)
	if form == nil {
		s.mark(kind)
	}
	return form
}

func (s *span) mark(kind int) {
	if kind < len(s.spanned) {
		s.spanned[kind] = true
		s.marked = append(s.marked, kind)
	}
}

func (s *span) Accepts(e int) bool { return s.test(int(s.oracle.kind.At(e))) != nil }

func (s *span) Add(e int) bool {
	kind := int(s.oracle.kind.At(e))
	form := s.test(kind)
	if form == nil {
		return false
	}
	form.keep(s.oracle.width)
	s.members = append(s.members, e)
	s.mark(kind)
	return true
}

func (s *span) Reset() {
	for _, kind := range s.marked {
		s.spanned[kind] = false
	}
	for _, form := range s.echelons {
		form.rows, form.pivots = form.rows[:0], form.pivots[:0]
	}
	s.members, s.marked = s.members[:0], s.marked[:0]
}

// An echelon holds vectors over one field, each of which is zero at the pivots
// of those before it. After a vector's entries come its tags, if any: how much
// of each member it holds.
type echelon struct {
	field
	rows   []uint64 // end to end
	pivots []int
	next   []uint64 // the vector last reduced
	pivot  int      // and its pivot
}

// reduce clears the pivots from the vector of kind, and reports whether any of
// it is left.
func (f *echelon) reduce(m *matrix, kind int) bool {
	small, large := m.entries(kind)
	v := f.next
	for j, x := range small {
		v[j] = f.residue(x)
	}
	for j, x := range large {
		if x != nil {
			v[j] = f.bigResidue(x)
		}
	}
	clear(v[len(small):])
	for i, pivot := range f.pivots {
		if v[pivot] != 0 {
			f.eliminate(v, f.rows[i*len(v):], pivot)
		}
	}
	// The last entry makes the best pivot: a design's intercept comes first, and
	// every row would have to be reduced by it.
	for f.pivot = len(small) - 1; f.pivot >= 0; f.pivot-- {
		if v[f.pivot] != 0 {
			return true
		}
	}
	return false
}

// keep adds the vector last reduced. Its own tag is set to 1 whatever its scale
// has become, which only rescales that member's coefficient everywhere.
func (f *echelon) keep(width int) {
	if len(f.next) > width {
		f.next[width+len(f.pivots)] = 1
	}
	f.rows = append(f.rows, f.next...)
	f.pivots = append(f.pivots, f.pivot)
}
