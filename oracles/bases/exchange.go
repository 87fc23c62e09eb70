package bases

import "fmt"

// An ExchangeError shows that a list of sets are not the bases of a matroid:
// when First loses Element, nothing in Second can take its place.
type ExchangeError struct {
	First, Second int // positions in the list
	Element       int
}

func (e *ExchangeError) Error() string {
	return fmt.Sprintf("bases: these are no matroid's bases: no element of basis %d can replace element %d in basis %d",
		e.Second, e.Element, e.First)
}

// checkExchange checks that every basis has an element that completes any basis
// less one member. Each such remainder is checked once, at the first basis that
// holds it.
func (o *Oracle) checkExchange(bases [][]int) error {
	// A basis that holds a remainder has one element more, which is the
	// difference of their sums.
	sums := make([]int, len(bases))
	for b, basis := range bases {
		for _, e := range basis {
			sums[b] += e
		}
	}
	var others []bitset
	unmet := newBitset(len(bases))
	for b, basis := range bases {
		_, others = o.holdingAllButOne(others, basis)
		for i, member := range basis {
			if others[i].next(0) != b {
				continue
			}
			copy(unmet, o.all)
			for other := b; other >= 0; other = others[i].next(other + 1) {
				unmet.drop(o.holding[sums[other]-(sums[b]-member)])
			}
			if second := unmet.next(0); second >= 0 {
				return &ExchangeError{First: b, Second: second, Element: member}
			}
		}
	}
	return nil
}
