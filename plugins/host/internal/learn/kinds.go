package learn

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// maxKinds is the most kinds of row for which the host learns a matroid.
const maxKinds = 256

// maxCachedKinds is the most kinds by which the cache knows rows. With more, equal
// rows are too rare to repay the search for them.
const maxCachedKinds = 1 << 16

// A kindSet is a set of kinds.
type kindSet [maxKinds / 64]uint64

func (s *kindSet) add(kind uint8)      { s[kind/64] |= 1 << (kind % 64) }
func (s *kindSet) has(kind uint8) bool { return s[kind/64]&(1<<(kind%64)) != 0 }

func (s *kindSet) within(t *kindSet) bool {
	return s[0]&^t[0]|s[1]&^t[1]|s[2]&^t[2]|s[3]&^t[3] == 0
}

// Kinds gives equal rows of columns one number, for a cache. It returns nil if too few
// rows are equal.
func Kinds(rows int, columns [][]string) []int32 { return kindsOf(rows, columns, maxCachedKinds) }

// kindsOf numbers the distinct rows of columns from 0, in order of first
// appearance. It gives up with nil if there are more than most.
func kindsOf(rows int, columns [][]string, most int) []int32 {
	type refinement struct {
		kind int32
		cell string
	}
	kinds := make([]int32, rows)
	for _, cells := range columns {
		refined := map[refinement]int32{}
		for row, cell := range cells {
			key := refinement{kinds[row], cell}
			kind, ok := refined[key]
			if !ok {
				if len(refined) == most {
					return nil
				}
				kind = int32(len(refined))
				refined[key] = kind
			}
			kinds[row] = kind
		}
	}
	return kinds
}

// fewKinds sorts rows by their cells: rows of one kind are equal in every column.
type fewKinds struct {
	of     []uint8 // each row's kind
	sample [][]int // the first rows of each kind: all, or more than MaxRank
}

// newFewKinds takes the result of kindsOf. It returns nil if there are more than
// maxKinds.
func newFewKinds(kinds []int32) *fewKinds {
	if len(kinds) == 0 || slices.Max(kinds) >= maxKinds {
		return nil
	}
	k := &fewKinds{of: make([]uint8, len(kinds))}
	for row, kind := range kinds {
		k.of[row] = uint8(kind)
		if int(kind) == len(k.sample) {
			k.sample = append(k.sample, nil)
		}
		if len(k.sample[kind]) <= MaxRank {
			k.sample[kind] = append(k.sample[kind], row)
		}
	}
	return k
}

// spare returns a row of a kind that is not in set, if there is one. The set
// has at most MaxRank rows.
func (k *fewKinds) spare(kind uint8, set []int) (int, bool) {
	for _, row := range k.sample[kind] {
		if !slices.Contains(set, row) {
			return row, true
		}
	}
	return 0, false
}

// parallel reports whether the rows of each kind are parallel in p, or are all
// loops. Such rows are interchangeable in any matroid, so that needs no promise.
// It asks for the basis of one pair a row, and stops at the first that is not.
func (k *fewKinds) parallel(p Plugin) bool {
	isPoint := p.TestAll(len(k.sample), func(dst []int, kind int) []int { return append(dst, k.sample[kind][0]) })
	var pairs, bases framework.Lists
	for row := 0; row < len(k.of) && p.Err() == nil; {
		pairs.Reset()
		bases.Reset()
		for ; row < len(k.of) && pairs.Len() < p.Room()/3+1; row++ {
			if first := k.sample[k.of[row]][0]; first != row {
				pairs.Append([]int{row, first})
			}
		}
		p.AskGreedy(&bases, &pairs, 2)
		for i := range pairs.Len() {
			want := pairs.At(i)[:1]
			if !isPoint[k.of[want[0]]] {
				want = nil
			}
			if !slices.Equal(bases.At(i), want) {
				return false
			}
		}
	}
	return true
}
