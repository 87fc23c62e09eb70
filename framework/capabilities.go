package framework

// A Grower tests one more element faster than it tests a whole set.
//
// Fallback: one plain question an element.
type Grower interface {
	Oracle
	// NewSet returns an empty set.
	NewSet() Set
}

// A Set is an independent set that grows one element at a time. It is used by
// one goroutine at a time, and is never offered an element that it holds.
type Set interface {
	// Accepts reports whether the set would stay independent with e.
	Accepts(e int) bool
	// Add adds e if the set accepts it, and reports whether it did.
	Add(e int) bool
	// Reset empties the set. It should cost no more than filling it did.
	Reset()
}

// A Batcher finds the greedy bases of many lists in one call, which is how an
// oracle in another process keeps its speed.
//
// The greedy basis of a list of distinct elements is found by reading the list
// in order and keeping each element that is independent of those kept before.
//
// Fallback: one [Set], grown over each list in turn.
type Batcher interface {
	Oracle
	// GreedyBases appends to dst, for each of lists, the first limit elements
	// of its greedy basis, in list order.
	GreedyBases(dst, lists *Lists, limit int)
}

// A CircuitFinder says how elements depend on an independent set.
//
// Fallback: at most len(independent)+1 plain questions an element.
type CircuitFinder interface {
	Oracle
	// Circuits appends one list to dst for each of elements, none of which is
	// in independent. If independent plus the element is independent, the list
	// is empty. Otherwise it is the one circuit of that set: the members of
	// independent that the element can replace, in the order that independent
	// has them, and last the element itself.
	Circuits(dst *Lists, independent, elements []int)
}

// Quotas describe a matroid by counts alone, as in Lemma 1 of Mestre and
// Stier-Moses: a set is independent when its elements beyond their classes'
// needs number at most Free. So a basis has Need[c] elements of each class c,
// and Free more of any class.
type Quotas struct {
	Class []int // each element's class, from 0 to len(Need)-1
	Need  []int // at most the size of the class
	Free  int   // at most the elements that are left after the needs
}

// A QuotaHolder may be described by class quotas, which lets a network flow
// stand in for matroid intersection.
//
// Fallback: matroid intersection.
type QuotaHolder interface {
	Oracle
	// Quotas returns the oracle's quotas, if it has any. The caller must not
	// change them.
	Quotas() (Quotas, bool)
}

// QuotasOf returns the quotas of o, if it has any.
func QuotasOf(o Oracle) (Quotas, bool) {
	if holder, ok := o.(QuotaHolder); ok {
		return holder.Quotas()
	}
	return Quotas{}, false
}
