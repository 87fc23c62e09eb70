package framework

import "slices"

// DirectSum returns the matroid that has the elements of each of parts in turn,
// and in which a set is independent when its share of each part is.
func DirectSum(parts ...Oracle) Oracle {
	d := &directSum{parts: slices.Clone(parts), starts: make([]int, 1, len(parts)+1)}
	for i, part := range parts {
		d.starts, d.askers = append(d.starts, d.starts[i]+part.Len()), append(d.askers, newAskers(part))
	}
	if slices.ContainsFunc(parts, batches) {
		return directSumBatcher{d}
	}
	return d
}

type directSum struct {
	parts  []Oracle
	starts []int // the first element of each part, and then their number
	askers []*askers
}

func (d *directSum) Len() int         { return d.starts[len(d.parts)] }
func (d *directSum) Unwrap() []Oracle { return d.parts }
func (d *directSum) NewSet() Set      { return &directSumSet{sum: d, sets: make([]Set, len(d.parts))} }

// locate returns the part of e, and what that part calls it.
func (d *directSum) locate(e int) (part, local int) {
	after, _ := slices.BinarySearch(d.starts, e+1)
	return after - 1, e - d.starts[after-1]
}

// split returns each part's share of list, in the part's own numbers.
func (d *directSum) split(list []int) [][]int {
	shares := make([][]int, len(d.parts))
	for _, e := range list {
		part, local := d.locate(e)
		shares[part] = append(shares[part], local)
	}
	return shares
}

func (d *directSum) Independent(set []int) bool {
	for part, share := range d.split(set) {
		if len(share) > 0 && !d.parts[part].Independent(share) {
			return false
		}
	}
	return true
}

func (d *directSum) Circuits(dst *Lists, independent, elements []int) {
	circuits, used := make([]Lists, len(d.parts)), make([]int, len(d.parts))
	members := d.split(independent)
	for part, asked := range d.split(elements) {
		if len(asked) > 0 {
			d.askers[part].circuits(&circuits[part], members[part], asked)
		}
	}
	for _, e := range elements {
		part, _ := d.locate(e)
		for _, local := range circuits[part].At(used[part]) {
			dst.Items = append(dst.Items, d.starts[part]+local)
		}
		used[part]++
		dst.End()
	}
}

// Quotas survive where no part has free places, which the others could not use.
func (d *directSum) Quotas() (Quotas, bool) {
	var sum Quotas
	for _, part := range d.parts {
		q, ok := QuotasOf(part)
		if !ok || q.Free > 0 {
			return Quotas{}, false
		}
		for _, class := range q.Class {
			sum.Class = append(sum.Class, len(sum.Need)+class)
		}
		sum.Need = append(sum.Need, q.Need...)
	}
	return sum, true
}

type directSumBatcher struct{ *directSum }

// GreedyBases asks each part once, and merges the answers in list order.
func (d directSumBatcher) GreedyBases(dst, lists *Lists, limit int) {
	shares, bases := make([]Lists, len(d.parts)), make([]Lists, len(d.parts))
	for i := range lists.Len() {
		for part, share := range d.split(lists.At(i)) {
			shares[part].Append(share)
		}
	}
	for part := range d.parts {
		d.askers[part].greedyBases(&bases[part], &shares[part], limit)
	}
	left := make([][]int, len(d.parts))
	for i := range lists.Len() {
		for part := range left {
			left[part] = bases[part].At(i)
		}
		room := limit
		for _, e := range lists.At(i) {
			if part, local := d.locate(e); room > 0 && len(left[part]) > 0 && left[part][0] == local {
				dst.Items, left[part] = append(dst.Items, e), left[part][1:]
				room--
			}
		}
		dst.End()
	}
}

type directSumSet struct {
	sum   *directSum
	sets  []Set // for each part; nil until it is first asked
	grown []int // the part of each member
}

func (s *directSumSet) of(part int) Set {
	if s.sets[part] == nil {
		s.sets[part] = NewSet(s.sum.parts[part])
	}
	return s.sets[part]
}

func (s *directSumSet) Accepts(e int) bool {
	part, local := s.sum.locate(e)
	return s.of(part).Accepts(local)
}

func (s *directSumSet) Add(e int) bool {
	part, local := s.sum.locate(e)
	if !s.of(part).Add(local) {
		return false
	}
	s.grown = append(s.grown, part)
	return true
}

func (s *directSumSet) Reset() {
	slices.Sort(s.grown)
	for _, part := range slices.Compact(s.grown) {
		s.sets[part].Reset()
	}
	s.grown = s.grown[:0]
}
