package framework

// Basis returns the greedy basis of all elements of o, in increasing order.
func Basis(o Oracle) []int {
	// Elements are read a stretch at a time, each behind the basis so far, so
	// that memory follows the rank and not the number of elements.
	const leastStretch = 1 << 16
	asker := NewAsker(o)
	var basis, list []int
	for next, n := 0, o.Len(); next < n; {
		list = append(list[:0], basis...)
		for end := min(n, next+max(leastStretch, len(basis))); next < end; next++ {
			list = append(list, next)
		}
		basis = asker.Greedy(basis[:0], list, len(list))
	}
	return basis
}

// Rank returns the rank of o: the size of its largest independent set.
func Rank(o Oracle) int { return len(Basis(o)) }

// RankOf returns the size of the largest independent subset of set.
func RankOf(o Oracle, set []int) int {
	return len(NewAsker(o).Greedy(nil, set, len(set)))
}

// Spans reports whether set has the rank of the whole matroid. It computes that
// rank anew: to test many sets, keep the rank and use [Asker.Greedy].
func Spans(o Oracle, set []int) bool { return RankOf(o, set) == Rank(o) }
