package learn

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
	MaxRank  = 256
)

// FlatPrice is about what it costs to learn a flat, in rows sent to the plugin.
const FlatPrice = 256

// A Lattice finds greedy bases with no round trip, for a matroid whose rows of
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
type Lattice struct {
	plugin Plugin
	kinds  *fewKinds
	bottom *Flat
	credit atomic.Int64

	mu     sync.Mutex
	byRank [MaxRank + 1][]*Flat // all but the bottom
	count  int
}

// A Flat has every row of the spanned kinds, and of each other kind as many rows
// as its basis has.
type Flat struct {
	spanned kindSet
	basis   []int
	loose   []uint8                // the kinds of basis that are not spanned, sorted
	next    []atomic.Pointer[Flat] // by kind: the flat with one more such row
}

// NewLattice takes at most 256 kinds, whose rows are interchangeable in p.
func NewLattice(p Plugin, kinds []int32) *Lattice {
	l := &Lattice{plugin: p, kinds: newFewKinds(kinds), count: 1}
	l.credit.Store(64 * FlatPrice)
	l.bottom = l.span(nil, kindSet{})
	return l
}

// Bottom returns the flat of the empty set.
func (l *Lattice) Bottom() *Flat { return l.bottom }

// Spans reports whether f spans a row that is not among those that led to it.
func (l *Lattice) Spans(f *Flat, row int) bool { return f.spanned.has(l.kinds.of[row]) }

// Earn adds the credit for rows that had to be sent to the plugin.
func (l *Lattice) Earn(rows int) { l.credit.Add(int64(rows)) }

// Len returns the number of flats learnt so far.
func (l *Lattice) Len() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.count
}

// Greedy appends the basis of list to dst, if it can.
func (l *Lattice) Greedy(dst *framework.Lists, list []int, limit int) bool {
	at, items := l.bottom, dst.Items
	for _, row := range list {
		if limit == 0 {
			break
		}
		if l.Spans(at, row) {
			continue
		}
		items = append(items, row)
		limit--
		if limit == 0 {
			break
		}
		at = l.Above(at, row)
		if at == nil {
			return false
		}
	}
	dst.Items = items
	dst.End()
	return true
}

// Circuit appends the circuit that outsider closes with an independent set, if it
// can. A member lies on it when the others do not span the outsider.
func (l *Lattice) Circuit(dst *framework.Lists, independent []int, outsider int) bool {
	spansWithout := func(skipped int) (spans, known bool) {
		at := l.bottom
		for i := 0; i < len(independent) && at != nil; i++ {
			if i != skipped && !l.Spans(at, independent[i]) {
				at = l.Above(at, independent[i])
			}
		}
		return at != nil && l.Spans(at, outsider), at != nil
	}
	closes, known := spansWithout(-1)
	items := dst.Items
	for i := 0; known && closes && i < len(independent); i++ {
		var spans bool
		spans, known = spansWithout(i)
		if !spans {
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

// Above returns the flat that f spans with a row outside it, or nil if that is
// neither known nor worth learning now.
func (l *Lattice) Above(f *Flat, row int) *Flat {
	kind := l.kinds.of[row]
	if next := f.next[kind].Load(); next != nil {
		return next
	}
	return l.learn(f, kind)
}

// learn returns the flat that f spans with one more row of a kind that it does
// not span. It returns nil if that is too dear now.
func (l *Lattice) learn(f *Flat, kind uint8) *Flat {
	// Each round trip adds half a flat's price to the credit. A caller that sends one short
	// question at a time would otherwise earn too little to learn.
	if len(f.basis) == MaxRank || l.credit.Load()+l.plugin.RoundTrips()*FlatPrice/2 < 0 {
		return nil
	}
	next, full := l.find(f, kind, nil)
	if next == nil {
		l.credit.Add(-FlatPrice)
		if full {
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
func (l *Lattice) find(f *Flat, kind uint8, fresh *Flat) (next *Flat, full bool) {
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
func (f *Flat) holds(kinds []uint8) bool {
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
func (f *Flat) link(kind uint8, next *Flat) {
	for other := range f.next {
		if uint8(other) == kind || next.spanned.has(uint8(other)) && !f.spanned.has(uint8(other)) {
			f.next[other].Store(next)
		}
	}
}

// span asks the plugin for the flat of an independent set, of which some kinds
// are already known to be spanned.
func (l *Lattice) span(basis []int, spanned kindSet) *Flat {
	f := &Flat{spanned: spanned, basis: basis, next: make([]atomic.Pointer[Flat], len(l.kinds.sample))}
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
	free := l.plugin.TestAll(len(spares), func(dst []int, i int) []int { return append(append(dst, basis...), spares[i]) })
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
