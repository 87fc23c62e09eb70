// Package learn finds out which rows of a plugin's matroid are interchangeable, and
// learns the matroid's flats where they are few. The host then answers most questions
// itself.
package learn

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
)

// A Plugin answers questions about its matroid. Each one costs a round trip.
type Plugin interface {
	Len() int
	Err() error
	Independent(set []int) bool
	// TestAll tests count sets together. The function appends set i to dst.
	TestAll(count int, set func(dst []int, i int) []int) []bool
	// AskGreedy is [framework.Batcher.GreedyBases], from the plugin itself.
	AskGreedy(dst, lists *framework.Lists, limit int)
	// Room returns about how many rows fit in one message.
	Room() int
	// RoundTrips returns how many there have been so far.
	RoundTrips() int64
}

// The host learns flats only if all of them together would take few plain questions:
// so many on any table, and so many more for each row that repeats another, since
// flats pay by being met again. A solve meets only some of them.
const (
	leastLearningBudget     = 1 << 16
	learningBudgetPerRepeat = 1 << 12
)

// Infer returns a kind for each row, such that rows of one kind are interchangeable, or
// nil if it finds none. It also returns a lattice, if the flats are worth learning. If
// promised is set, rows that are equal in columns are taken to be interchangeable.
func Infer(p Plugin, columns [][]string, promised bool) (kinds []int32, flats *Lattice) {
	switch {
	case promised:
		kinds = Kinds(p.Len(), columns)
	case len(columns) == 0:
		kinds = parallelClasses(p)
	default:
		kinds = kindsOf(p.Len(), columns, maxKinds)
	}
	few := newFewKinds(kinds)
	if !promised && (few == nil || !few.parallel(p)) {
		return nil, nil
	}
	if few == nil {
		return kinds, nil
	}
	flats = NewLattice(p, kinds)
	count := int64(len(few.sample))
	budget := (leastLearningBudget + learningBudgetPerRepeat*(int64(p.Len())-count)) / count
	const roughness = 4 // of the estimate
	if !flats.seemsWithin(min(budget, roughness*maxFlats)) {
		return kinds, nil
	}
	return kinds, flats
}

// seemsWithin estimates whether the lattice has at most so many flats. It follows one
// chain of flats upwards, and takes those of each rank to be like the chain's. Their
// number is then that of the ways to pick a basis a kind at a time, divided by the
// ways that lead to any one flat. That costs a question a kind for each rank.
func (l *Lattice) seemsWithin(most int64) bool {
	var sizes []int // of the flats below, in kinds
	ways, total := 1.0, 1.0
	for f := l.bottom; len(f.basis) < MaxRank && total <= float64(most); {
		var open []uint8
		for kind := range l.kinds.sample {
			if !f.spanned.has(uint8(kind)) {
				open = append(open, uint8(kind))
			}
		}
		size := len(l.kinds.sample) - len(open) + len(f.loose)
		if len(sizes) > 0 {
			flats := ways
			for _, below := range sizes {
				flats /= float64(max(1, size-below))
			}
			total += flats
		}
		if len(open) == 0 {
			break
		}
		sizes, ways = append(sizes, size), ways*float64(len(open))
		row, _ := l.kinds.spare(open[cache.Mix(uint64(len(sizes)))%uint64(len(open))], f.basis) // an open kind has one
		f = l.span(append(slices.Clone(f.basis), row), f.spanned)
	}
	return total <= float64(most)
}
