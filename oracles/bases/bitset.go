package bases

import "math/bits"

// A bitset is a set of bases, by their positions. Nil is empty.
type bitset []uint64

func newBitset(n int) bitset { return make(bitset, (n+63)/64) }

func (s bitset) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitset) has(i int) bool { return s[i/64]>>(i%64)&1 == 1 }

func (s bitset) meets(other bitset) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s bitset) keep(other bitset) {
	clear(s[len(other):])
	for i, word := range other {
		s[i] &= word
	}
}

func (s bitset) drop(other bitset) {
	for i, word := range other {
		s[i] &^= word
	}
}

// next returns the first position in s that is at least from, or -1.
func (s bitset) next(from int) int {
	for ; from/64 < len(s); from += 64 - from%64 {
		if word := s[from/64] >> (from % 64); word != 0 {
			return from + bits.TrailingZeros64(word)
		}
	}
	return -1
}
