package wire

import (
	"iter"
	"slices"
)

// Append adds list to x.
func (x *Lists) Append(list []int) {
	x.Rows = Narrow(x.Rows, list)
	x.Sizes = append(x.Sizes, uint32(len(list)))
}

// Consistent reports whether the sizes add up to the number of rows.
func (x *Lists) Consistent() bool {
	var total uint64
	for _, size := range x.GetSizes() {
		total += uint64(size)
	}
	return total == uint64(len(x.GetRows()))
}

// All yields each list of x, which must be consistent, with its index.
func (x *Lists) All() iter.Seq2[int, []uint32] {
	return func(yield func(int, []uint32) bool) {
		rows := x.GetRows()
		for i, size := range x.GetSizes() {
			if !yield(i, rows[:size]) {
				return
			}
			rows = rows[size:]
		}
	}
}

// Narrow appends numbers to dst in the wire's type.
func Narrow(dst []uint32, numbers []int) []uint32 {
	if cap(dst)-len(dst) < len(numbers) {
		dst = slices.Grow(dst, len(dst)+len(numbers)) // doubles, where append would add a quarter
	}
	for _, number := range numbers {
		dst = append(dst, uint32(number))
	}
	return dst
}

// Widen appends numbers to dst in the framework's type.
func Widen(dst []int, numbers []uint32) []int {
	for _, number := range numbers {
		dst = append(dst, int(number))
	}
	return dst
}
