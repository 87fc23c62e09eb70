package oracletest

import "slices"

// smallest returns as small a counterexample as it can find from failed.
func (c *checker) smallest(failed *failure, questions int) *Counterexample {
	failed = c.shrinkByPairs(c.shrink(failed, questions), questions)
	if ground := failed.elements(); len(ground) <= exhaustiveLimit {
		// The elements left may break a more basic rule, or the same with fewer.
		if found := c.exhaust(ground); found != nil {
			return found
		}
	}
	return failed.found
}

func (f *failure) elements() []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(f.a, f.b))))
}

// shrink removes elements while the law stays broken, in runs of halving length
// as in Zeller's delta debugging, until none can go or the questions are spent.
func (c *checker) shrink(failed *failure, questions int) *failure {
	limit := c.spent + questions
	for run := max(1, len(failed.elements())/2); run > 0; {
		before := failed
		for gone := range slices.Chunk(failed.elements(), run) {
			if c.spent >= limit || c.interrupted() != nil {
				return failed
			}
			failed = c.remove(failed, gone)
		}
		if failed == before {
			run /= 2
		}
	}
	return failed
}

// shrinkByPairs removes elements that can go only two at a time, as one of each
// side of a balance, until few enough are left to try every subset.
func (c *checker) shrinkByPairs(failed *failure, questions int) *failure {
	limit, ground := c.spent+questions/4, failed.elements()
	for i, first := range ground {
		for _, second := range ground[i+1:] {
			if c.spent >= limit || c.interrupted() != nil || len(failed.elements()) <= exhaustiveLimit {
				return failed
			}
			before := failed
			if failed = c.remove(failed, []int{first, second}); failed != before {
				break
			}
		}
	}
	return failed
}

// remove returns failed with gone taken from both lists or from one, if the law
// then stays broken, and otherwise failed itself.
func (c *checker) remove(failed *failure, gone []int) *failure {
	a, b := without(failed.a, gone), without(failed.b, gone)
	trials := [][2][]int{{a, b}}
	switch fromA, fromB := len(failed.a)-len(a), len(failed.b)-len(b); {
	case fromA == 0 && fromB == 0:
		return failed
	case fromA > 0 && fromB > 0:
		trials = append(trials, [2][]int{a, failed.b}, [2][]int{failed.a, b})
	}
	for _, lists := range trials {
		if smaller := c.try(failed.law, lists[0], lists[1]); smaller != nil {
			return smaller
		}
	}
	return failed
}
