// Package packed stores the small integers that an oracle keeps for each
// element. The solver reads them in no order, so the fewer bytes they take, the
// more of them are in the cache.
package packed

import "math"

// Limit is one more than the largest value that [Ints] can hold.
const Limit = math.MaxInt32

// Ints is an array that takes one byte a value where that is enough, and four
// otherwise.
type Ints struct {
	narrow []uint8
	wide   []int32
}

// Make returns n zeros, with room for values from 0 to limit-1.
func Make(n, limit int) Ints {
	if limit <= math.MaxUint8+1 {
		return Ints{narrow: make([]uint8, n)}
	}
	return Ints{wide: make([]int32, n)}
}

// Len returns the number of values.
func (p *Ints) Len() int { return len(p.narrow) + len(p.wide) }

// At returns value i.
func (p *Ints) At(i int) int32 {
	if uint(i) < uint(len(p.narrow)) {
		return int32(p.narrow[i])
	}
	return p.wide[i]
}

// Set changes value i.
func (p *Ints) Set(i, value int) {
	if p.narrow != nil {
		p.narrow[i] = uint8(value)
		return
	}
	p.wide[i] = int32(value)
}
