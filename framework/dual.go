package framework

import "slices"

// Dual returns the matroid whose bases are the complements of those of o: a set
// is independent when the other elements still span o. So the plain question
// reads all of o. The error is that of a failed [Remote] oracle.
func Dual(o Oracle) (Oracle, error) {
	if d, ok := o.(*dual); ok {
		return d.base, Err(o)
	}
	d := &dual{base: o, basis: Basis(o), askers: newAskers(o)}
	if err := Err(o); err != nil {
		return nil, err
	}
	return d, nil
}

type dual struct {
	base   Oracle
	basis  []int // of base
	askers *askers
}

func (d *dual) Len() int         { return d.base.Len() }
func (d *dual) Unwrap() []Oracle { return []Oracle{d.base} }

// basisAvoiding returns the greedy basis in base of the elements outside set.
func (d *dual) basisAvoiding(set []int) []int {
	others := appendOthers(make([]int, 0, d.Len()), d.Len(), slices.Sorted(slices.Values(set)))
	return d.askers.greedy(nil, others, len(d.basis))
}

func (d *dual) Independent(set []int) bool {
	return len(set) <= d.Len()-len(d.basis) && len(d.basisAvoiding(set)) == len(d.basis)
}

// Circuits takes a basis of base that avoids independent. An element outside it
// can join the set, and so can one that a spare element can replace in it. Any
// other closes a circuit with the members that can replace it there.
func (d *dual) Circuits(dst *Lists, independent, elements []int) {
	basis := d.basisAvoiding(independent)
	unused := appendOthers(nil, d.Len(), slices.Sorted(slices.Values(slices.Concat(basis, independent))))
	closing := make(map[int][]int, len(elements)) // for each element that closes a circuit, its members
	for _, e := range elements {
		if _, in := slices.BinarySearch(basis, e); in {
			closing[e] = nil
		}
	}
	d.eachReplaced(basis, unused, func(_, e int) { delete(closing, e) })
	if len(closing) > 0 {
		d.eachReplaced(basis, independent, func(member, e int) {
			if circuit, ok := closing[e]; ok {
				closing[e] = append(circuit, member)
			}
		})
	}
	for _, e := range elements {
		if circuit, ok := closing[e]; ok {
			dst.Items = append(append(dst.Items, circuit...), e)
		}
		dst.End()
	}
}

// eachReplaced visits each of outsiders, in order, with each element of basis
// that it can replace in base.
func (d *dual) eachReplaced(basis, outsiders []int, visit func(outsider, replaced int)) {
	const batch = 1024 // bounds the memory that circuits take
	var circuits Lists
	for asked := range slices.Chunk(outsiders, batch) {
		circuits.Reset()
		d.askers.circuits(&circuits, basis, asked)
		for i, outsider := range asked {
			for _, e := range circuits.At(i) {
				if e != outsider {
					visit(outsider, e)
				}
			}
		}
	}
}

// Quotas survive where there are no free places: a basis takes the rest of each
// class.
func (d *dual) Quotas() (Quotas, bool) {
	q, ok := QuotasOf(d.base)
	if !ok || q.Free > 0 {
		return Quotas{}, false
	}
	rest := classSizes(q)
	for class, need := range q.Need {
		rest[class] -= need
	}
	return Quotas{Class: q.Class, Need: rest}, true
}

func (d *dual) NewSet() Set {
	s := &dualSet{dual: d, role: make([]role, d.Len())}
	for _, e := range d.basis {
		s.role[e] = spanning
	}
	return s
}

// A dualSet keeps a basis of base that avoids it. Only an element of that basis
// costs a question, which is whether a spare element can take its place.
type dualSet struct {
	dual       *dual
	role       []role
	members    []int
	list, kept []int // scratch
}

type role uint8

const (
	spare role = iota
	spanning
	taken
)

func (s *dualSet) Accepts(e int) bool {
	if s.role[e] != spanning {
		return true
	}
	s.list = s.list[:0]
	for _, wanted := range [...]role{spanning, spare} {
		for other, role := range s.role {
			if role == wanted && other != e {
				s.list = append(s.list, other)
			}
		}
	}
	rank := len(s.dual.basis)
	s.kept = s.dual.askers.greedy(s.kept[:0], s.list, rank)
	if len(s.kept) < rank {
		return false
	}
	s.role[e], s.role[s.kept[rank-1]] = spare, spanning
	return true
}

func (s *dualSet) Add(e int) bool {
	if !s.Accepts(e) {
		return false
	}
	s.role[e], s.members = taken, append(s.members, e)
	return true
}

func (s *dualSet) Reset() {
	for _, e := range s.members {
		s.role[e] = spare
	}
	s.members = s.members[:0]
}
