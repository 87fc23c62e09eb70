package core

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// questions is a worker's scratch memory for finding bases.
type questions struct {
	askers         []*framework.Asker // one for each oracle
	tally          tally
	lists, answers framework.Lists
	chosen         []choice // by place in the lists being read
	one, oneBasis  Lists
}

// A choice says whether a unit of a list goes into its basis.
type choice uint8

const (
	leftOut choice = iota
	counted        // for a quota, a sum or the least size, which may do without it
	fixed          // by an oracle or a rule
)

func (c *Floor) newQuestions() questions {
	q := questions{tally: c.newTally()}
	for _, m := range c.oracles {
		q.askers = append(q.askers, framework.NewAsker(m.Oracle))
	}
	return q
}

// Basis appends to dst a few of units that are enough, in their order, or nothing
// if all of them together are not. Earlier units are preferred, and the last one
// appended ends the shortest prefix that is enough. For one matroid that is the
// greedy basis.
func (w *Worker) Basis(dst, units []int32) []int32 {
	start := len(dst)
	dst, enough := w.read(dst, units)
	if !enough {
		return dst[:start]
	}
	return dst
}

// Useful is [Worker.Basis], but of units that are not enough it appends those that
// could help others to be. For one matroid their number is the rank of units.
func (w *Worker) Useful(dst, units []int32) []int32 {
	dst, _ = w.read(dst, units)
	return dst
}

// Enough reports whether units meet the constraint.
func (w *Worker) Enough(units []int32) (enough bool) {
	w.spare, enough = w.read(w.spare[:0], units)
	return enough
}

// read finds the useful units of a list. A long list is mostly enough early on, so
// it is read in stretches that double, each behind the useful units so far.
func (w *Worker) read(dst, units []int32) ([]int32, bool) {
	start, end := len(dst), min(len(units), 64+4*w.BasisSize)
	dst, enough := w.readAll(dst, units[:end])
	for end < len(units) && !enough {
		next := min(len(units), 2*end)
		w.units = append(append(w.units[:0], dst[start:]...), units[end:next]...)
		dst, enough = w.readAll(dst[:start], w.units)
		end = next
	}
	return dst, enough
}

func (w *Worker) readAll(dst, units []int32) ([]int32, bool) {
	w.Work += w.questionWork() + int64(len(units))
	start := len(dst)
	switch {
	case w.Oracle == nil:
		w.one.Units, w.one.Ends = units, append(w.one.Ends[:0], len(units))
		enough := w.combine(&w.oneBasis, &w.one, true)
		return append(dst, w.oneBasis.Units...), enough
	case len(w.quotas) > 0:
		dst = w.tally.greedy(dst, units)
	default:
		w.lists.Items = w.Elements(w.lists.Items[:0], units)
		w.answers.Items = w.askers[0].Greedy(w.answers.Items[:0], w.lists.Items, w.Rank)
		w.chargeGreedy(w.lists.Items, w.answers.Items, w.Rank)
		dst = pick(dst, units, w.lists.Items, w.answers.Items)
	}
	return dst, len(dst)-start == w.Rank
}

// pick appends the units whose elements are in basis, a subsequence of elements.
func pick(dst, units []int32, elements, basis []int) []int32 {
	for i := 0; i < len(elements) && len(basis) > 0; i++ {
		if elements[i] == basis[0] {
			dst, basis = append(dst, units[i]), basis[1:]
		}
	}
	return dst
}

// Bases sets dst to the [Worker.Basis] of each list, in one batch.
func (w *Worker) Bases(dst, lists *Lists) { w.readBatch(dst, lists, false) }

// AllUseful sets dst to the [Worker.Useful] units of each list, in one batch.
func (w *Worker) AllUseful(dst, lists *Lists) { w.readBatch(dst, lists, true) }

func (w *Worker) readBatch(dst, lists *Lists, keepShort bool) {
	w.Work += w.questionWork()*int64(lists.Len()) + int64(len(lists.Units))
	if w.Oracle == nil {
		w.combine(dst, lists, keepShort)
		return
	}
	var batch framework.Lists
	if len(w.oracles) > 0 {
		batch = w.batchOf(lists)
		w.askers[0].GreedyBases(&w.answers, &batch, w.Rank)
	}
	dst.Reset()
	for i := range lists.Len() {
		start := len(dst.Units)
		if len(w.oracles) > 0 {
			w.chargeGreedy(batch.At(i), w.answers.At(i), w.Rank)
			dst.Units = pick(dst.Units, lists.At(i), batch.At(i), w.answers.At(i))
		} else {
			dst.Units = w.tally.greedy(dst.Units, lists.At(i))
		}
		if !keepShort && len(dst.Units)-start < w.Rank {
			dst.Units = dst.Units[:start]
		}
		dst.End()
	}
}

// batchOf returns lists in the caller's numbering, and empties the answers.
func (w *Worker) batchOf(lists *Lists) framework.Lists {
	w.lists.Items = w.Elements(w.lists.Items[:0], lists.Units)
	w.answers.Reset()
	return framework.Lists{Items: w.lists.Items, Ends: lists.Ends}
}

// combine finds bases under several constraints. Each oracle and rule fixes the
// units that it needs, and the tally then adds what the rest still lack. It
// reports whether the last list is enough.
func (w *Worker) combine(dst, lists *Lists, keepShort bool) (enough bool) {
	w.chosen = slices.Grow(w.chosen[:0], len(lists.Units))[:len(lists.Units)]
	clear(w.chosen)
	short := w.askAbout(lists)
	dst.Reset()
	start := 0
	for i, end := range lists.Ends {
		units, chosen := lists.Units[start:end], w.chosen[start:end]
		enough = w.tally.complete(units, chosen, short != nil && short[i])
		for place, u := range units {
			if chosen[place] != leftOut && (keepShort || enough) {
				dst.Units = append(dst.Units, u)
			}
		}
		dst.End()
		start = end
	}
	return enough
}

// askAbout fixes the units that the oracles and rules need, and returns for each
// list whether one of them is not met. With none to ask it returns nil.
func (w *Worker) askAbout(lists *Lists) (short []bool) {
	if len(w.oracles)+len(w.rules) == 0 {
		return nil
	}
	batch, short := w.batchOf(lists), make([]bool, lists.Len())
	record := func(least int, isRule bool) {
		start := 0
		for i, end := range batch.Ends {
			answer := w.answers.At(i)
			if isRule {
				w.chargeReduce(batch.At(i), answer)
			} else {
				w.chargeGreedy(batch.At(i), answer, least)
			}
			// A rule that is not met does not say which units could help, so all stay.
			all := isRule && len(answer) == 0
			short[i] = short[i] || len(answer) < least
			for place := start; place < end; place++ {
				if len(answer) > 0 && answer[0] == batch.Items[place] {
					w.chosen[place], answer = fixed, answer[1:]
				} else if all {
					w.chosen[place] = fixed
				}
			}
			start = end
		}
		w.answers.Reset()
	}
	for i, m := range w.oracles {
		w.askers[i].GreedyBases(&w.answers, &batch, m.Rank)
		record(m.Rank, false)
	}
	for _, rule := range w.rules {
		framework.Reduce(rule, &w.answers, &batch)
		record(1, true)
	}
	return short
}

// missingRank returns the rank that units lack in the oracle of that number.
func (w *Worker) missingRank(oracle int, units []int32) int {
	rank := w.oracles[oracle].Rank
	w.Work += w.questionWork() + int64(len(units))
	w.lists.Items = w.Elements(w.lists.Items[:0], units)
	w.answers.Items = w.askers[oracle].Greedy(w.answers.Items[:0], w.lists.Items, rank)
	w.chargeGreedy(w.lists.Items, w.answers.Items, rank)
	return rank - len(w.answers.Items)
}

// lacking returns a number of units that must join these, at least, to make them enough.
// It knows no more than a checker, which must be able to repeat what rests on it.
func (w *Worker) lacking(units []int32) int {
	if w.Enough(units) {
		return 0
	}
	if w.Oracle != nil {
		return w.Rank - len(w.spare)
	}
	most := 1
	for _, m := range w.Matroids {
		most = max(most, m.Rank-len(units))
	}
	return most
}
