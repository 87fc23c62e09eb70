package core

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
)

// A Block is a block while it is being changed. Its members are sorted by their
// distance from a pivot, outermost first, so that by the triangle inequality
// only the first few need be read to find an exact width.
type Block struct {
	Members []Member
	Pivot   int32         // near the middle; it need not be a member
	Ends    geometry.Pair // a farthest pair, whose distance is the width
}

// A Member is a unit of a [Block].
type Member struct {
	Unit int32
	// Core marks the members of one basis. The others can leave with no question
	// to the oracle.
	Core  bool
	Reach float64 // from the pivot
}

// Width returns the block's diameter.
func (b *Block) Width() float64 { return b.Ends.Distance }

// Copy makes b the same as other, reusing its memory.
func (b *Block) Copy(other *Block) {
	b.Members, b.Pivot, b.Ends = append(b.Members[:0], other.Members...), other.Pivot, other.Ends
}

// Units appends the members' units, innermost first.
func (b *Block) Units(dst []int32) []int32 {
	for _, m := range slices.Backward(b.Members) {
		dst = append(dst, m.Unit)
	}
	return dst
}

// Find returns the place of u among the members, or -1.
func (b *Block) Find(u int32) int {
	return slices.IndexFunc(b.Members, func(m Member) bool { return m.Unit == u })
}

// MarkCore marks as core just the units of basis, which must be in the order of
// [Block.Units].
func (b *Block) MarkCore(basis []int32) {
	for i := len(b.Members) - 1; i >= 0; i-- {
		m := &b.Members[i]
		m.Core = len(basis) > 0 && basis[0] == m.Unit
		if m.Core {
			basis = basis[1:]
		}
	}
}

// Remove takes out the member at place i. Ends must be those without it.
func (b *Block) Remove(i int, ends geometry.Pair) {
	b.Members, b.Ends = slices.Delete(b.Members, i, i+1), ends
}

const (
	// diameterWork is the most steps a unit that the index takes to find a diameter.
	diameterWork = 64
	// anyPivotUpTo is the largest block that is read whole, however good its pivot.
	anyPivotUpTo = 8
)

// Fill makes b a block of units, all marked as core.
func (w *Worker) Fill(b *Block, units []int32) {
	b.Members, b.Pivot = b.Members[:0], units[0]
	b.Ends = w.Diameter(units)
	w.Work += int64(len(units) * min(len(units), diameterWork))
	if len(units) > anyPivotUpTo {
		least := math.Inf(1)
		for _, u := range units {
			if d := max(w.Distance(u, b.Ends.A), w.Distance(u, b.Ends.B)); d < least {
				b.Pivot, least = u, d
			}
		}
	}
	w.near = w.ByDistance(w.near, b.Pivot, units)
	for _, n := range slices.Backward(w.near) {
		b.Members = append(b.Members, Member{n.Unit, true, n.Distance})
	}
}

// Add puts u in b. Ends must be those with it.
func (w *Worker) Add(b *Block, u int32, core bool, ends geometry.Pair) {
	reach := w.Distance(b.Pivot, u)
	lo, hi := 0, len(b.Members)
	for lo < hi {
		if mid := (lo + hi) / 2; b.Members[mid].Reach >= reach {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	const searchWork, movedPerStep = 6, 16 // moving a member is far cheaper than a distance
	w.Work += int64(searchWork + (len(b.Members)-lo)/movedPerStep)
	b.Members = append(b.Members, Member{})
	copy(b.Members[lo+1:], b.Members[lo:])
	b.Members[lo], b.Ends = Member{u, core, reach}, ends
}

// EndsWith returns the ends that b would have with u, and whether they are at
// most limit apart. If not, it gives up early and the ends mean nothing.
func (w *Worker) EndsWith(b *Block, u int32, limit float64) (geometry.Pair, bool) {
	return w.EndsWithSwap(b, b.Ends, u, None, limit)
}

// EndsWithSwap is [Worker.EndsWith] for the block that lacks member out, and
// whose ends are then as given.
func (w *Worker) EndsWithSwap(b *Block, ends geometry.Pair, u, out int32, limit float64) (geometry.Pair, bool) {
	w.Work += 2
	if ends.Distance > limit {
		return ends, false
	}
	if ends.A == None {
		return geometry.Pair{A: u, B: u}, true
	}
	// The old ends are the likeliest to lie far from u.
	for _, end := range [...]int32{ends.A, ends.B} {
		if d := w.Distance(u, end); d > limit {
			return ends, false
		} else if d > ends.Distance {
			ends = geometry.Pair{A: u, B: end, Distance: d}
		}
	}
	reach := w.Distance(u, b.Pivot)
	for _, m := range b.Members {
		if w.Via(reach, m.Reach) <= ends.Distance {
			break
		}
		w.Work++
		if d := w.Distance(u, m.Unit); d > ends.Distance && m.Unit != out {
			if d > limit {
				return ends, false
			}
			ends = geometry.Pair{A: u, B: m.Unit, Distance: d}
		}
	}
	return ends, true
}

// EndsWithout returns the ends that b would have without its member u. They are
// None if no member would be left.
func (w *Worker) EndsWithout(b *Block, u int32) geometry.Pair {
	if u != b.Ends.A && u != b.Ends.B {
		return b.Ends
	}
	return w.ends(b, u, b.Ends.Distance)
}

// Remeasure sets the ends of b after members have left.
func (w *Worker) Remeasure(b *Block) { b.Ends = w.ends(b, None, b.Ends.Distance) }

// ends finds a farthest pair without member out. None is farther than most.
func (w *Worker) ends(b *Block, out int32, most float64) geometry.Pair {
	const indexedFrom = 2048 // members, from which an index of their own beats the pivot
	if len(b.Members) >= indexedFrom {
		w.units = slices.DeleteFunc(b.Units(w.units[:0]), func(u int32) bool { return u == out })
		w.Work += diameterWork / 2 * int64(len(w.units))
		return w.Diameter(w.units)
	}
	ends, previous := geometry.Pair{A: None, B: None}, Member{Reach: -1}
	for i, m := range b.Members {
		if m.Unit == out {
			continue
		}
		if ends.A == None {
			ends.A, ends.B = m.Unit, m.Unit
		}
		if ends.Distance >= most || w.Via(m.Reach, m.Reach) <= ends.Distance {
			break
		}
		if m.Reach == previous.Reach && w.Triangle() && w.Distance(m.Unit, previous.Unit) == 0 {
			continue
		}
		previous = m
		for _, other := range b.Members[i+1:] {
			if w.Via(m.Reach, other.Reach) <= ends.Distance {
				break
			}
			w.Work++
			if d := w.Distance(m.Unit, other.Unit); d > ends.Distance && other.Unit != out {
				ends = geometry.Pair{A: m.Unit, B: other.Unit, Distance: d}
			}
		}
	}
	return ends
}

// WidthFor returns the width at which one more unit in b would add the given
// amount to the sum of all units' widths.
func (b *Block) WidthFor(added float64) float64 {
	size := float64(len(b.Members))
	return (added + float64(size*b.Width())) / (size + 1)
}
