package core

import (
	"math"
	"slices"
	"sort"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A Ceiling says which sets of units fit in a block. A set that fits still does when
// units leave. The stages see it through the gate.
type Ceiling struct {
	// CeilingCounters are the ceilings that the solver adds up itself.
	CeilingCounters []Counter
	// tests are the others, which number units as the caller does.
	tests     []framework.Ceiling
	slowTests bool // whether one of them is in another process
	// A counter of all units needs no more than a block's size, so it has a fast path.
	largest   int
	sizeAlone bool
}

func noCeiling() Ceiling { return Ceiling{largest: math.MaxInt32, sizeAlone: true} }

// AddCeiling makes every block fit c too. Bins that all units together fit are left
// out, so that they change nothing. The instance has its floor.
func (in *Instance) AddCeiling(c framework.Ceiling) {
	bins, ok := framework.BinsOf(c)
	if !ok {
		in.tests, in.sizeAlone = append(in.tests, c), false
		in.Askers, in.slowTests = max(in.Askers, framework.CeilingInFlight(c)), in.slowTests || framework.CeilingInFlight(c) > 0
		return
	}
	counter := newCounter(byUnit[int32](in, bins.Bin), byUnit[int64](in, bins.Amount), bins.Most)
	binds := false
	for bin, total := range counter.Totals(in.UnitOf(), nil) {
		binds = binds || total > bins.Most[bin]
	}
	if !binds {
		return
	}
	in.CeilingCounters = append(in.CeilingCounters, counter)
	if bins.Amount == nil {
		in.largest = min(in.largest, counter.Sum())
	}
	in.sizeAlone = in.sizeAlone && bins.Amount == nil && (bins.Bin == nil || in.fixesClasses(&counter))
}

// fixesClasses reports whether a counter of units allows of each class just what the floor
// needs of it. It then says no more than its size does.
func (in *Instance) fixesClasses(c *Counter) bool {
	classes := in.Classes()
	if classes.Bin == nil || classes.Sum() != c.Sum() {
		return false
	}
	binOf, needs := slices.Repeat([]int32{None}, len(classes.Limit)), make([]int64, len(c.Limit))
	for u, class := range classes.Bin {
		if binOf[class] == None {
			binOf[class] = c.Bin[u]
			needs[c.Bin[u]] += classes.Limit[class]
		}
		if classes.Limit[class] == 0 || binOf[class] != c.Bin[u] {
			return false
		}
	}
	return slices.Equal(needs, c.Limit)
}

// Full reports whether no unit at all can join a block of that size.
func (c *Ceiling) Full(size int) bool { return size >= c.largest }

// SizeAlone reports whether its size decides whether a set that is enough fits.
func (c *Ceiling) SizeAlone() bool { return c.sizeAlone }

// Bounded reports whether there is any set that does not fit.
func (c *Ceiling) Bounded() bool { return len(c.CeilingCounters)+len(c.tests) > 0 }

// ceilingScratch is a worker's memory for the questions to a [Ceiling].
type ceilingScratch struct {
	binTotals []int64 // all 0 between calls
	asked     []int
}

// Fits reports whether units are within every ceiling.
func (w *Worker) Fits(units []int32) bool {
	if len(units) > w.largest || w.sizeAlone {
		return len(units) <= w.largest
	}
	for i := range w.CeilingCounters {
		if w.overBins(&w.CeilingCounters[i], units) > 0 {
			return false
		}
	}
	for _, test := range w.tests {
		w.asked = w.Elements(w.asked[:0], units)
		if !w.ask(test, w.asked) {
			return false
		}
	}
	return true
}

// overBins returns the amount by which units overfill the bins of c.
func (w *Worker) overBins(c *Counter, units []int32) (over int64) {
	if len(w.binTotals) < len(c.Limit) {
		w.binTotals = make([]int64, len(c.Limit))
	}
	w.Work += int64(1 + len(units)/2)
	for _, u := range units {
		bin, amount := c.Of(u)
		w.binTotals[bin] += amount
	}
	for _, u := range units {
		bin, _ := c.Of(u)
		over += max(0, w.binTotals[bin]-c.Limit[bin])
		w.binTotals[bin] = 0
	}
	return over
}

// slowFitWork is the further work of a question to a ceiling in another process. It is
// less than [slowQuestionWork], since the question is a single test, and the host's cache
// answers most of them. At 200 the annealing stops early enough to widen the blocks by 2%.
const slowFitWork = 100

func (w *Worker) ask(test framework.Ceiling, elements []int) bool {
	w.Work += quickQuestionWork + int64(len(elements))
	if w.slowTests {
		w.Work += slowFitWork
	}
	return test.Fits(elements)
}

// mustLeave returns how many of units a greedy pass drops to make them pass the test.
// It finds each by bisection, as the end of the shortest prefix that fails.
func (w *Worker) mustLeave(test framework.Ceiling, units []int32) (dropped int) {
	list, good := w.Elements(w.asked[:0], units), 0
	for ; good < len(list) && !w.ask(test, list); dropped++ {
		good += sort.Search(len(list)-good-1, func(more int) bool { return !w.ask(test, list[:good+more+1]) })
		list = slices.Delete(list, good, good+1)
	}
	w.asked = list
	return dropped
}
