// Package label numbers labels, for the constructors that accept them.
package label

// An Index numbers labels from 0 in order of first appearance. The zero value
// has seen none.
type Index[L comparable] struct {
	Labels  []L // by number
	numbers map[L]int
}

// Number returns the number of l.
func (x *Index[L]) Number(l L) int {
	number, seen := x.numbers[l]
	if !seen {
		if x.numbers == nil {
			x.numbers = map[L]int{}
		}
		number = len(x.Labels)
		x.numbers[l] = number
		x.Labels = append(x.Labels, l)
	}
	return number
}

// Numbers returns the number of each of labels.
func (x *Index[L]) Numbers(labels []L) []int {
	numbers := make([]int, len(labels))
	for i, l := range labels {
		numbers[i] = x.Number(l)
	}
	return numbers
}
