package framework

import "slices"

// A Rule says which sets of the elements 0 to Len()-1 are enough. A set that is
// enough must stay so when elements are added. That is all a rule promises, so it
// asks less of its author than an [Oracle], and the solver promises less in turn.
//
// Its methods, and those of its capabilities, may be called from several
// goroutines at once. They must neither change nor keep their arguments, and
// the same question must always get the same answer.
type Rule interface {
	// Len returns the number of elements.
	Len() int
	// Enough reports whether set meets the rule. The elements of set are
	// distinct, in range and in no particular order.
	Enough(set []int) bool
}

// RuleFunc returns the rule on n elements whose plain question is enough.
func RuleFunc(n int, enough func(set []int) bool) Rule { return funcRule{n, enough} }

type funcRule struct {
	n      int
	enough func([]int) bool
}

func (f funcRule) Len() int              { return f.n }
func (f funcRule) Enough(set []int) bool { return f.enough(set) }

// A Reducer finds the minimal subsets of many lists in one call, which is how a
// rule in another process keeps its speed.
//
// The minimal subset of a list that is enough is found by reading the list
// backwards and dropping each element without which the rest is still enough.
// For [Spanning] that is the greedy basis.
//
// Fallback: about k log(len(list)) plain questions for a subset of k elements.
type Reducer interface {
	Rule
	// Reduce appends to dst, for each of lists, its minimal subset in list
	// order, or an empty list if it is not enough.
	Reduce(dst, lists *Lists)
}

// Reduce is [Reducer.Reduce] for any rule.
func Reduce(r Rule, dst, lists *Lists) {
	if reducer, ok := r.(Reducer); ok {
		reducer.Reduce(dst, lists)
		return
	}
	var trial []int
	for i := range lists.Len() {
		dst.Items, trial = reduce(r, dst.Items, lists.At(i), trial)
		dst.End()
	}
}

// reduce appends the minimal subset of list. It finds the members from last to
// first: each ends the shortest prefix that is enough with the members so far.
func reduce(r Rule, dst, list, trial []int) (subset, scratch []int) {
	start := len(dst)
	enoughWith := func(prefix int) bool {
		trial = append(append(trial[:0], list[:prefix]...), dst[start:]...)
		return r.Enough(trial)
	}
	if !enoughWith(len(list)) {
		return dst, trial
	}
	// The prefix of length long is enough. Members tend to lie close together, so
	// the search steps back in strides that double before it bisects.
	for long := len(list); long > 0; long-- {
		short := long - 1
		for stride := 2; short >= 0 && enoughWith(short); stride *= 2 {
			long = short
			if long == 0 {
				short = -1
			} else {
				short = max(0, long-stride)
			}
		}
		for long-short > 1 {
			if middle := (short + long) / 2; enoughWith(middle) {
				long = middle
			} else {
				short = middle
			}
		}
		if long == 0 {
			break
		}
		dst = slices.Insert(dst, start, list[long-1])
	}
	return dst, trial
}

// A SumHolder may be described by a least total, which lets the solver add up
// amounts itself.
//
// Fallback: [Reduce].
type SumHolder interface {
	Rule
	// Sum returns each element's amount and the total that is enough, if the
	// rule has that form. Amounts lie between 0 and least, and least is below
	// 2⁶². The caller must not change them.
	Sum() (amounts []int64, least int64, ok bool)
}

// A RemoteRule is to a [Rule] what [Remote] is to an [Oracle]. After a failure no
// set is enough.
type RemoteRule interface {
	Rule
	Err() error
	InFlight() int
}

// RuleErr returns the first failure of r, or of a rule or oracle that it is made of.
func RuleErr(r Rule) error {
	if remote, ok := r.(RemoteRule); ok {
		return remote.Err()
	}
	return nil
}

// RuleInFlight is [InFlight] for a rule.
func RuleInFlight(r Rule) int {
	if remote, ok := r.(RemoteRule); ok {
		return remote.InFlight()
	}
	return 0
}
