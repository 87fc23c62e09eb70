package core

import "math"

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

// Scarcest returns the place in a [Load] of the floor's bin that can fill the fewest blocks.
func (s *Scale) Scarcest() (place int) {
	all, fewest := make(Load, s.Size()), math.Inf(1)
	for u := range int32(s.w.Len()) {
		s.Add(all, u, 1)
	}
	for i, b := range s.bins {
		if blocks := float64(all[i]) / float64(b.least); b.least > 0 && blocks < fewest {
			place, fewest = i, blocks
		}
	}
	return place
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
