package geometry

import (
	"math"
	"math/bits"
)

// Where the tree prunes little, as it does in many dimensions, a search stops
// descending at large nodes and reads all their units through a sieve. The sieve
// compares single-precision copies of the points, many at a time, and passes every
// unit that may be near enough. Exact distances then decide among those. So what a
// search finds does not depend on how the processor rounds in the sieve.

const (
	// panelSize is how many units the sieve compares at once: four vectors of eight.
	panelSize = 32
	// siftedPerStep is how many units are sifted in the time of one exact distance.
	siftedPerStep = 8
	// largestExponent scales the copies to below 2^40, where no sum of squares overflows.
	largestExponent = 40
)

// A sieve says how points are copied, and when a search turns to the copies.
type sieve struct {
	flat   int32     // a node with at most so many units to read is sifted whole
	centre []float64 // is subtracted, since single precision is finest near zero
	scale  float64   // a power of two
	all    *panels
}

// panels holds the copies of some units. Each panel has panelSize units' first
// coordinates, then their second ones, and so on.
type panels struct {
	units  []int32
	before []int32 // by unit of the index, and one more: how many of units precede it
	values []float32
}

// chooseSieve gives x a sieve if a few trial searches read many units.
func (x *Index) chooseSieve() {
	const (
		trials, neighbours = 16, 8
		// Below this work a search, the tree alone is as fast.
		worthSifting = 300
		// Sifting a node of as many units as that work keeps what pruning there is.
		// Beyond the largest, the tree's boxes cost nothing beside the sifting.
		largestFlat = 4096
	)
	if x.points == nil {
		return
	}
	s := x.NewSearcher()
	s.Patience = largestFlat
	for i := range min(trials, x.Len()) {
		s.Nearest(int32((2*i+1)*x.Len()/(2*trials)), neighbours, nil)
	}
	if work := s.Work / trials; work >= worthSifting {
		x.laySieve(int32(min(work, largestFlat)))
	}
}

// laySieve copies the points, unless their range is too extreme to scale.
func (x *Index) laySieve(flat int32) {
	centre, span := x.point(int32(x.Len()/2)), 0.0
	lower, upper := x.box(0)
	for d, c := range centre {
		span = max(span, c-lower[d], upper[d]-c)
	}
	_, exponent := math.Frexp(span)
	if scale := math.Ldexp(1, largestExponent-exponent); span <= math.MaxFloat64 && scale <= math.MaxFloat64 {
		x.sieve = &sieve{flat: flat, centre: centre, scale: scale}
		x.sieve.all = x.newPanels(nil)
	}
}

// Sifts reports whether the tree prunes so little that searches read through a sieve.
// Units that are stored together are then seldom each other's nearest.
func (x *Index) Sifts() bool { return x.sieve != nil }

func (s *sieve) copyOf(c float64, d int) float32 { return float32((c - s.centre[d]) * s.scale) }

// newPanels copies the units that are marked in members, or all if that is nil.
func (x *Index) newPanels(members []bool) *panels {
	p := &panels{before: make([]int32, x.Len()+1)}
	for u := range int32(x.Len()) {
		if members == nil || members[u] {
			p.units = append(p.units, u)
		}
		p.before[u+1] = int32(len(p.units))
	}
	p.values = make([]float32, (len(p.units)+panelSize-1)/panelSize*panelSize*x.dims)
	for i, u := range p.units {
		column := p.values[i/panelSize*panelSize*x.dims+i%panelSize:]
		for d, c := range x.point(u) {
			column[d*panelSize] = x.sieve.copyOf(c, d)
		}
	}
	return p
}

// A sifter is one searcher's use of the sieve.
type sifter struct {
	panels *panels // nil without a sieve
	query  []float32
	blur   float64 // see siftBound
}

// startSifting prepares a search from s.from among s.among.
func (s *Searcher) startSifting() {
	x := s.x
	if x.sieve == nil {
		return
	}
	s.panels = x.sieve.all
	if s.among != nil {
		s.panels = s.among.panels
	}
	s.query, s.blur = s.query[:0], 0
	for d, c := range x.point(s.from) {
		s.query = append(s.query, x.sieve.copyOf(c, d))
		s.blur += math.Abs(float64(s.query[d]))
	}
	s.blur = 2*copyError*s.blur + float64(x.dims)*(singleUnderflow+doubleUnderflow*x.sieve.scale)
}

// flat reports whether the search sifts a node whole.
func (s *Searcher) flat(n node) bool {
	return s.panels != nil && s.panels.before[n.hi]-s.panels.before[n.lo] <= s.x.sieve.flat
}

const (
	// copyError is twice the relative error of one rounding to single precision, which
	// leaves room for all the roundings in double precision.
	copyError = 0x1p-23
	// A coordinate or a difference below these may vanish, or its square may.
	singleUnderflow, doubleUnderflow = 0x1p-60, 0x1p-500
)

// siftBound returns a key that the copies of the query and of a unit do not exceed in
// the sieve, if their exact key is at most limit.
//
// Let q and v be the two points, centred and scaled, d their distance, and e the
// copyError. The copies lie within e|q| of q, and within e|v| ≤ e(|q|+d) of v. So they
// are at most (1+e)d + 2e|q| apart. The blur is that second term, in the Manhattan norm
// as no other is larger, plus what underflow can hide. The sieve's own arithmetic then
// rounds at most dims+2 times on the way from any coordinate to the key, fused or not.
func (s *Searcher) siftBound(limit float64) float32 {
	squared := s.x.norm == Euclidean || s.x.norm == Arc
	if squared {
		limit = math.Sqrt(limit)
	}
	bound := (1+copyError)*limit*s.x.sieve.scale + s.blur
	if squared {
		bound *= bound
	}
	bound *= 1 + copyError*float64(s.x.dims+3)
	if !(bound < math.MaxFloat32) {
		return math.MaxFloat32
	}
	return float32(bound)
}

// sift calls visit, in order, for the units from lo to hi-1 whose keys are at most
// s.limit, and for a few others. Visit may lower the limit.
func (s *Searcher) sift(lo, hi int32, visit func(v int32)) {
	p, stride := s.panels, panelSize*s.x.dims
	first, end := int(p.before[max(lo, s.Lo)]), int(p.before[min(hi, s.Hi)])
	if first >= end {
		return
	}
	s.Work += int64(1 + (end-first)/siftedPerStep)
	values := p.values[:(end+panelSize-1)/panelSize*stride]
	for panel := first / panelSize; panel*stride < len(values); panel++ {
		skipped, passed := siftPanels(s.x.norm, s.query, values[panel*stride:], s.siftBound(s.limit))
		for panel += skipped; passed != 0; passed &= passed - 1 {
			if i := panel*panelSize + bits.TrailingZeros32(passed); first <= i && i < end {
				visit(p.units[i])
			}
		}
	}
}

// siftPortably finds the first panel that has keys of at most bound. It returns how many
// panels came before it, and a bit for each such key, or no bits if there is no such panel.
func siftPortably(norm Norm, query, values []float32, bound float32) (skipped int, passed uint32) {
	for ; len(values) > 0; skipped++ {
		var keys [panelSize]float32
		for _, c := range query {
			row := (*[panelSize]float32)(values)
			switch values = values[panelSize:]; norm {
			case Manhattan:
				for i := range row {
					keys[i] += abs32(row[i] - c)
				}
			case Chebyshev:
				for i := range row {
					keys[i] = max(keys[i], abs32(row[i]-c))
				}
			case Euclidean, Arc:
				for i := range row {
					keys[i] += (row[i] - c) * (row[i] - c)
				}
			}
		}
		for i, key := range keys {
			if key <= bound {
				passed |= 1 << i
			}
		}
		if passed != 0 {
			break
		}
	}
	return skipped, passed
}

func abs32(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
