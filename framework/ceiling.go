package framework

import "errors"

// A Ceiling says which sets of the elements 0 to Len()-1 fit in one block. A set that
// fits must still do so when elements leave, and the empty set fits.
//
// Its methods, and those of its capabilities, may be called from several
// goroutines at once. They must neither change nor keep their arguments, and
// the same question must always get the same answer.
type Ceiling interface {
	// Len returns the number of elements.
	Len() int
	// Fits reports whether set is within the ceiling. The elements of set are
	// distinct, in range and in no particular order.
	Fits(set []int) bool
}

// CeilingFunc returns the ceiling on n elements whose plain question is fits.
func CeilingFunc(n int, fits func(set []int) bool) Ceiling { return funcCeiling{n, fits} }

type funcCeiling struct {
	n    int
	fits func([]int) bool
}

func (f funcCeiling) Len() int            { return f.n }
func (f funcCeiling) Fits(set []int) bool { return f.fits(set) }

// ErrNotCeiling matches every error that says that a [Ceiling] did not stay met when
// elements left, or contradicted its own earlier answers.
var ErrNotCeiling = errors.New("the ceiling does not stay met when units leave, or it changes its answers")

// Bins describe a ceiling by totals alone. Each element puts an amount in one bin, and
// a set fits when no bin holds more than its limit. A largest size is one bin in which
// every amount is 1.
type Bins struct {
	Bin    []int   // each element's bin, from 0 to len(Most)-1; nil puts all in bin 0
	Amount []int64 // each element's amount, not negative and below 2⁶³ in all; nil gives all 1
	Most   []int64 // each bin's limit
}

// A BinHolder may be described by [Bins]. The solver then keeps the totals itself, knows
// by how much a set runs over, and can rule partitions out by counting.
//
// Fallback: plain questions.
type BinHolder interface {
	Ceiling
	// Bins returns the ceiling's bins, if it has any. The caller must not change them.
	Bins() (Bins, bool)
}

// BinsOf returns the bins of c, if it has any.
func BinsOf(c Ceiling) (Bins, bool) {
	if holder, ok := c.(BinHolder); ok {
		return holder.Bins()
	}
	return Bins{}, false
}
