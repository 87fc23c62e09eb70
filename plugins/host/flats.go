package host

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
)

// These bound the memory of a lattice to about 70 MB, and to far less with few
// kinds or a low rank.
const (
	maxFlats = 1 << 14
	maxRank  = 256
)

// flatPrice is about what it costs to learn a flat, in rows sent to the plugin.
const flatPrice = 256

// A lattice finds greedy bases with no round trip, for a matroid whose rows of
// one kind are interchangeable.
//
// Whether greedy keeps a row depends only on the flat that the rows kept so far
// span. Up to swapping rows of one kind there are few flats, so they are the
// states of an automaton that reads kinds. The lattice learns a state when it
// first needs it, with one plain question a kind, in one round trip.
//
// Where flats are many, learning does not pay. So each row that has to be sent to
// the plugin earns a credit, and learning spends credits: it never costs much
// more than the questions that it failed to save.
type lattice struct {
	oracle *Oracle
	kinds  *fewKinds
	bottom *flat
	credit atomic.Int64

	mu     sync.Mutex
	byRank [maxRank + 1][]*flat // all but the bottom
	count  int
}

// A flat has every row of the spanned kinds, and of each other kind as many rows
// as its basis has.
type flat struct {
	spanned kindSet
	basis   []int
	loose   []uint8                // the kinds of basis that are not spanned, sorted
	next    []atomic.Pointer[flat] // by kind: the flat with one more such row
}

// newLattice takes kinds whose rows are interchangeable in o.
func newLattice(o *Oracle, k *fewKinds) *lattice {
	l := &lattice{oracle: o, kinds: k, count: 1}
	l.credit.Store(64 * flatPrice)
	l.bottom = l.span(nil, kindSet{})
	return l
}

// greedy appends the basis of list to dst, if it can.
func (l *lattice) greedy(dst *framework.Lists, list []int, limit int) bool {
	at, items := l.bottom, dst.Items
	for _, row := range list {
		if limit == 0 {
			break
		}
		if at.spanned.has(l.kinds.of[row]) {
			continue
		}
		items = append(items, row)
		if limit--; limit == 0 {
			break
		}
		if at = l.above(at, row); at == nil {
			return false
		}
	}
	dst.Items = items
	dst.End()
	return true
}

// circuit appends the circuit that outsider closes with an independent set, if it
// can. A member lies on it when the others do not span the outsider.
func (l *lattice) circuit(dst *framework.Lists, independent []int, outsider int) bool {
	spansWithout := func(skipped int) (spans, known bool) {
		at := l.bottom
		for i := 0; i < len(independent) && at != nil; i++ {
			if i != skipped && !at.spanned.has(l.kinds.of[independent[i]]) {
				at = l.above(at, independent[i])
			}
		}
		return at != nil && at.spanned.has(l.kinds.of[outsider]), at != nil
	}
	closes, known := spansWithout(-1)
	items := dst.Items
	for i := 0; known && closes && i < len(independent); i++ {
		var spans bool
		if spans, known = spansWithout(i); !spans {
			items = append(items, independent[i])
		}
	}
	if known {
		if closes {
			dst.Items = append(items, outsider)
		}
		dst.End()
	}
	return known
}

// above returns the flat that f spans with a row outside it, or nil if that is
// neither known nor worth learning now.
func (l *lattice) above(f *flat, row int) *flat {
	kind := l.kinds.of[row]
	if next := f.next[kind].Load(); next != nil {
		return next
	}
	return l.learn(f, kind)
}

// learn returns the flat that f spans with one more row of a kind that it does
// not span. It returns nil if that is too dear now.
func (l *lattice) learn(f *flat, kind uint8) *flat {
	// A round trip earns half a flat, so a lone caller learns once for each miss.
	if len(f.basis) == maxRank || l.credit.Load()+l.oracle.Traffic().RoundTrips*flatPrice/2 < 0 {
		return nil
	}
	next, full := l.find(f, kind, nil)
	if next == nil {
		if l.credit.Add(-flatPrice); full {
			return nil
		}
		row, _ := l.kinds.spare(kind, f.basis) // a kind with no spare row is spanned
		next, _ = l.find(f, kind, l.span(append(slices.Clone(f.basis), row), f.spanned))
	}
	f.link(kind, next)
	return next
}

// find returns the known flat of the next rank that holds f and one more row of
// a kind, which is the flat that they span. If there is none it adds fresh, unless
// that is nil. It also reports whether the lattice is full.
func (l *lattice) find(f *flat, kind uint8, fresh *flat) (next *flat, full bool) {
	loose := append(slices.Clone(f.loose), kind)
	slices.Sort(loose)
	l.mu.Lock()
	defer l.mu.Unlock()
	known := &l.byRank[len(f.basis)+1]
	const comparisonsPerRow = 32
	l.credit.Add(-int64(len(*known) / comparisonsPerRow))
	for _, next := range *known {
		if f.spanned.within(&next.spanned) && next.holds(loose) {
			return next, false
		}
	}
	if fresh != nil {
		*known = append(*known, fresh)
		l.count++
	}
	return fresh, l.count >= maxFlats
}

// holds reports whether f has rows of the given kinds, which are sorted.
func (f *flat) holds(kinds []uint8) bool {
	loose := f.loose
	for _, kind := range kinds {
		if !f.spanned.has(kind) {
			at := slices.Index(loose, kind)
			if at < 0 {
				return false
			}
			loose = loose[at+1:]
		}
	}
	return true
}

// link records that kind leads from f to next, as does every kind that next
// spans and f does not.
func (f *flat) link(kind uint8, next *flat) {
	for other := range f.next {
		if uint8(other) == kind || next.spanned.has(uint8(other)) && !f.spanned.has(uint8(other)) {
			f.next[other].Store(next)
		}
	}
}

// span asks the plugin for the flat of an independent set, of which some kinds
// are already known to be spanned.
func (l *lattice) span(basis []int, spanned kindSet) *flat {
	f := &flat{spanned: spanned, basis: basis, next: make([]atomic.Pointer[flat], len(l.kinds.sample))}
	var spares []int
	for kind := range l.kinds.sample {
		if spanned.has(uint8(kind)) {
			continue
		}
		if row, ok := l.kinds.spare(uint8(kind), basis); ok {
			spares = append(spares, row)
		} else {
			f.spanned.add(uint8(kind))
		}
	}
	free := l.oracle.testAll(len(spares), func(dst []int, i int) []int { return append(append(dst, basis...), spares[i]) })
	for i, row := range spares {
		if !free[i] {
			f.spanned.add(l.kinds.of[row])
		}
	}
	for _, row := range basis {
		if kind := l.kinds.of[row]; !f.spanned.has(kind) {
			f.loose = append(f.loose, kind)
		}
	}
	slices.Sort(f.loose)
	return f
}
