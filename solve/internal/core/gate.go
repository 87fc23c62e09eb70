package core

import (
	"math"
	"slices"
)

// The gate is the one place that judges blocks against the floor, the ceiling and the
// topology. Moves propose. A stage that keeps every block legal asks whether a change
// is allowed, and one that may break blocks asks at what price.

// Monotone reports whether a block stays legal, but for its width, whatever units
// join it.
func (in *Instance) Monotone() bool { return !in.Bounded() && in.AlwaysConnected() }

// Legal reports whether units make a block.
func (w *Worker) Legal(units []int32) bool {
	return len(units) >= w.Rank && w.Fits(units) && w.Enough(units) && w.Connected(units)
}

// Extendable reports whether members fit, with room for the units that they still lack.
// If not, no block holds them all.
func (w *Worker) Extendable(members []int32) bool {
	if !w.Fits(members) {
		return false
	}
	if !w.Full(len(members) + w.Rank - 1) {
		return true
	}
	lacking := w.lacking(members)
	return lacking == 0 || !w.Full(len(members)+lacking-1)
}

// Admits reports whether b still fits with unit in and without member out, which may be
// None.
func (w *Worker) Admits(b *Block, in, out int32) bool {
	if w.sizeAlone {
		return out != None || len(b.Members) < w.largest
	}
	return w.Fits(w.changed(b, in, out))
}

// changed lists b with in, last, and without out. Either may be None.
func (w *Worker) changed(b *Block, in, out int32) []int32 {
	w.trial = slices.DeleteFunc(b.Units(w.trial[:0]), func(u int32) bool { return u == out })
	w.Work += int64(len(w.trial) / 2)
	if in != None {
		w.trial = append(w.trial, in)
	}
	return w.trial
}

// Allows reports whether the legal block b stays so with unit in and without member
// out. Either unit may be None, and in must touch the block. Slot gives b's members the
// number at. If out is core, Allows sets basis to a new one, in which in comes last if
// it is needed.
func (w *Worker) Allows(basis *[]int32, b *Block, slot []int32, at, in int32, out Member) bool {
	if in != None && !w.Admits(b, in, out.Unit) {
		return false
	}
	if out.Unit == None {
		return true
	}
	if !w.StaysConnected(slot, at, in, out.Unit) {
		return false
	}
	if !out.Core {
		return true
	}
	*basis = w.Basis((*basis)[:0], w.changed(b, in, out.Unit))
	return len(*basis) > 0
}

// A Load holds the totals of a set of units, bin by bin, for the counters that have few
// bins. With it, a change is priced without reading the set.
type Load []int64

// A Scale prices sets of units by how far they are from meeting the floor and the
// ceiling.
type Scale struct {
	w        *Worker
	counters []Counter // those in a Load
	offsets  []int32   // by counter: where its bins begin
	bins     []bin
	sparse   []*Counter // the ceilings with too many bins for that
}

// A bin's total may lie from least to most.
type bin struct {
	least, most int64
	perUnit     float64
}

// NewScale returns a scale that charges its work to w.
func (w *Worker) NewScale() *Scale {
	const fewBins = 16 // beyond so many, reading a block beats keeping a total for each
	s := &Scale{w: w}
	keep := func(c Counter, limits func(int64) bin) {
		s.counters, s.offsets = append(s.counters, c), append(s.offsets, int32(len(s.bins)))
		for _, limit := range c.Limit {
			s.bins = append(s.bins, limits(limit))
		}
	}
	for _, c := range w.FloorCounters {
		keep(c, func(least int64) bin { return bin{least, math.MaxInt64, c.perUnit} })
	}
	for i, c := range w.CeilingCounters {
		if len(c.Limit) > fewBins {
			s.sparse = append(s.sparse, &w.CeilingCounters[i])
		} else {
			keep(c, func(most int64) bin { return bin{0, most, c.perUnit} })
		}
	}
	return s
}

// Size returns the length of a [Load].
func (s *Scale) Size() int { return len(s.bins) }

// Add adds u to load, or with a sign of -1 takes it out. None changes nothing.
func (s *Scale) Add(load Load, u int32, sign int64) {
	if u == None {
		return
	}
	for i := range s.counters {
		bin, amount := s.counters[i].Of(u)
		load[s.offsets[i]+bin] += sign * amount
	}
}

// Miss returns by about how many units a load misses its limits, and 0 if by none.
func (s *Scale) Miss(load Load) (miss float64) {
	s.w.Work += int64(1 + len(load)/2)
	for i, total := range load {
		b := &s.bins[i]
		miss += float64(float64(max(0, b.least-total, total-b.most)) * b.perUnit)
	}
	return miss
}

// Reads reports whether some limits are not in a load, so that a set's price also has
// the part that [Scale.MissOf] gives.
func (s *Scale) Reads() bool {
	return len(s.sparse)+len(s.w.tests)+len(s.w.oracles)+len(s.w.uncounted) > 0
}

// MissOf is [Scale.Miss] for the limits that are not in a load. A matroid misses by its
// missing rank. A plain test misses by the units that must leave, or that must join to
// make a typical basis.
func (s *Scale) MissOf(units []int32) (miss float64) {
	w := s.w
	for _, c := range s.sparse {
		miss += float64(float64(w.overBins(c, units)) * c.perUnit)
	}
	for _, test := range w.tests {
		miss += float64(w.mustLeave(test, units))
	}
	for i := range w.oracles {
		miss += float64(w.missingRank(i, units))
	}
	for _, rule := range w.uncounted {
		w.Work += w.questionWork() + int64(len(units))
		w.asked = w.Elements(w.asked[:0], units)
		if !rule.Enough(w.asked) {
			miss += float64(max(1, w.BasisSize-len(units)))
		}
	}
	return miss
}
