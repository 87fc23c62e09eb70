package core

import (
	"math/bits"
	"slices"
)

// The work of a question, beside the length of its list. One that goes to another
// process takes from a few hundred steps' time in Go to many thousands in Python, and
// more for each further run of the plugin's test. The charge follows from the answer
// and not from the clock, or results would not repeat.
const (
	quickQuestionWork = 8
	slowQuestionWork  = 400
	slowTestWork      = 300
)

func (c *Floor) questionWork() int64 {
	if c.Slow {
		return slowQuestionWork
	}
	return quickQuestionWork
}

// chargeGreedy counts the tests behind a slow oracle's greedy basis. One test shows a
// basis that starts the list. Any other takes a test for each element read.
func (w *Worker) chargeGreedy(list, basis []int, rank int) {
	if !w.Slow {
		return
	}
	read := len(list)
	if rank > 0 && len(basis) == rank {
		read = slices.Index(list, basis[rank-1]) + 1
	}
	if read > len(basis) {
		w.Work += slowTestWork * int64(read)
	}
}

// chargeReduce counts the tests behind a slow rule's minimal subset: a search for its
// last member, and then about one test for each member.
func (w *Worker) chargeReduce(list, minimal []int) {
	if w.Slow && len(minimal) > 0 {
		w.Work += slowTestWork * int64(bits.Len(uint(len(list)))+len(minimal))
	}
}
