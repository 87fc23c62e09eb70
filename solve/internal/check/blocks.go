package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// Unassigned is the block of a unit that is in none.
const Unassigned = -1

// A FaultKind is a way in which a partition breaks its problem's rules.
type FaultKind int

// The kinds of fault, as the solver's package describes them.
const (
	NotSpanning FaultKind = iota
	TooSmall
	CrossesStrata
	TooWide
	NotPlaced
	NotEnough
	TooLarge
	NotConnected
	DoesNotFit
	Forbidden
	WrongCount
)

// A Fault is what is wrong with a block or a unit.
type Fault struct {
	Kind   FaultKind
	Unit   int    // the first of the block, or the one not placed
	Reason string // continues the sentence "the block …" or "the unit …"
	// Part is the part of the rule that is not met, or the covariate, counted
	// from 1, that is too wide.
	Part int
}

func faultf(kind FaultKind, unit, part int, format string, args ...any) *Fault {
	return &Fault{kind, unit, fmt.Sprintf(format, args...), part}
}

// A Partition is blocks that are numbered from 0 in order of first appearance.
type Partition struct {
	Block   []int // by unit
	members *framework.Lists
}

// NewPartition renumbers the blocks that labels give.
func NewPartition(labels []int) (*Partition, error) {
	block, count := make([]int, len(labels)), 0
	// Numbers count from 1 here. A slice is much faster than a map for the usual labels.
	small, large := make([]int, len(labels)), map[int]int{}
	for u, label := range labels {
		switch {
		case label == Unassigned:
			block[u] = Unassigned
		case label < 0:
			return nil, fmt.Errorf("unit %d has block %d, but blocks count from 0", u, label)
		case label < len(small):
			if small[label] == 0 {
				count++
				small[label] = count
			}
			block[u] = small[label] - 1
		default:
			if large[label] == 0 {
				count++
				large[label] = count
			}
			block[u] = large[label] - 1
		}
	}
	return &Partition{block, listsBy(count, func(add func(list, item int)) {
		for u, b := range block {
			if b != Unassigned {
				add(b, u)
			}
		}
	})}, nil
}

// Size returns the number of units in block b.
func (p *Partition) Size(b int) int { return len(p.members.At(b)) }

// Blocks returns a required unit that is not placed, or else the fault of the
// first block that has one, or else nil. It holds blocks to the caliper only if
// it is given their diameters.
func (c *Checker) Blocks(part *Partition, diameters []Pair) *Fault {
	for u, b := range part.Block {
		if b == Unassigned && c.required(u) && !c.leavesOut() {
			return faultf(NotPlaced, u, 0, "is in no block")
		}
	}
	if blocks := part.members.Len(); c.Count > 0 && blocks != c.Count {
		return faultf(WrongCount, 0, 0, "there are %d blocks, but there must be %d", blocks, c.Count)
	}
	const largestBatch = 256 // blocks whose bases are asked for in one call
	count, workers := part.members.Len(), max(c.threads, c.inFlight())
	batch := min(largestBatch, 1+count/workers)
	faults := make([]*Fault, 1+count/batch)
	seen := make([]bool, len(part.Block)) // each block marks its own units alone
	hinters := make([]hinter, workers)
	parallel.Ranges(workers, count, batch, func(worker, lo, hi int) {
		hints := hinters[worker].bases(c.matroids, part.members, lo, hi)
		for b := lo; b < hi && faults[lo/batch] == nil; b++ {
			units := part.members.At(b)
			fault := c.shapeFault(part, units, seen)
			if fault == nil && diameters != nil && c.Caliper > 0 && diameters[b].Distance > c.Caliper*(1+Tolerance) {
				fault = faultf(TooWide, units[0], 0, "is %v wide, but the caliper is %v", diameters[b].Distance, c.Caliper)
			}
			for i := 0; i < len(c.matroids) && fault == nil; i++ {
				fault = c.matroids[i].fault(units, hints[i].At(b-lo))
			}
			if fault == nil {
				fault = c.amountFault(units)
			}
			faults[lo/batch] = fault
		}
	})
	if at := slices.IndexFunc(faults, func(f *Fault) bool { return f != nil }); at >= 0 {
		return faults[at]
	}
	return nil
}

// shapeFault checks the strata, the forbidden pairs, the covariates' calipers and the graph.
func (c *Checker) shapeFault(part *Partition, units []int, seen []bool) *Fault {
	first := units[0]
	if c.Strata != nil && slices.ContainsFunc(units, func(u int) bool { return c.Strata[u] != c.Strata[first] }) {
		return faultf(CrossesStrata, first, 0, "has units of two strata")
	}
	for i := 0; i < len(units) && forbids(c.Space); i++ {
		if far := farthest(c.Space, units[i], units[:i]); math.IsInf(far.Distance, 1) {
			return faultf(Forbidden, first, 0, "holds units %d and %d, which are infinitely far apart", far.B, far.A)
		}
	}
	for i, covariate := range c.Covariates {
		low, high := covariate.Values[first], covariate.Values[first]
		for _, u := range units {
			low, high = min(low, covariate.Values[u]), max(high, covariate.Values[u])
		}
		if !(high-low <= covariate.Width*(1+Tolerance)) {
			return faultf(TooWide, first, i+1, "has values from %v to %v, but their caliper is %v", low, high, covariate.Width)
		}
	}
	if c.graph == nil {
		return nil
	}
	reached := c.reach(first, func(_, v int) bool {
		if part.Block[v] != part.Block[first] || seen[v] {
			return false
		}
		seen[v] = true
		return true
	})
	if len(reached) < len(units) {
		return faultf(NotConnected, first, 0, "is not connected: its first unit reaches %d of its %d units", len(reached), len(units))
	}
	return nil
}

// amountFault checks the sizes, the rules that are no matroid, and the ceilings.
func (c *Checker) amountFault(units []int) *Fault {
	switch {
	case len(units) < c.MinSize:
		return faultf(TooSmall, units[0], 0, "has %d units, but needs %d", len(units), c.MinSize)
	case c.MaxSize > 0 && len(units) > c.MaxSize:
		return faultf(TooLarge, units[0], 0, "has %d units, but may have at most %d", len(units), c.MaxSize)
	}
	for _, r := range c.rules {
		if !r.Enough(units) {
			return faultf(NotEnough, units[0], r.part, "does not meet the rule")
		}
	}
	for part, ceiling := range c.ceilings {
		if !ceiling.Fits(units) {
			return faultf(DoesNotFit, units[0], part, "does not fit the ceiling")
		}
	}
	return nil
}

// fault checks that units hold a basis which the oracle accepts when asked the
// plain question. If the hint is no such basis, it looks for one itself.
func (m matroid) fault(units, hint []int) *Fault {
	if m.rank == 0 || len(hint) == m.rank && isSubsequence(hint, units) && m.direct.Independent(hint) {
		return nil
	}
	kind, part := NotEnough, m.part
	if part == ownOracle {
		kind, part = NotSpanning, 0
	}
	plain := framework.Func(m.direct.Len(), m.direct.Independent)
	if rank := len(framework.NewAsker(plain).Greedy(nil, units, m.rank)); rank < m.rank {
		return faultf(kind, units[0], part, "does not span: it has rank %d, but needs %d", rank, m.rank)
	}
	return nil
}

func isSubsequence(part, whole []int) bool {
	for _, u := range whole {
		if len(part) > 0 && part[0] == u {
			part = part[1:]
		}
	}
	return len(part) == 0
}

// A hinter asks the oracles, by their fastest route, which basis each block holds.
type hinter struct {
	askers []*framework.Asker
	blocks framework.Lists
	hints  []framework.Lists
}

// bases returns, for each matroid, the bases of blocks lo to hi.
func (h *hinter) bases(matroids []matroid, members *framework.Lists, lo, hi int) []framework.Lists {
	if h.hints == nil {
		h.hints = make([]framework.Lists, len(matroids))
		for _, m := range matroids {
			h.askers = append(h.askers, framework.NewAsker(m.given))
		}
	}
	h.blocks.Reset()
	for b := lo; b < hi; b++ {
		h.blocks.Append(members.At(b))
	}
	for i, m := range matroids {
		h.hints[i].Reset()
		h.askers[i].GreedyBases(&h.hints[i], &h.blocks, m.rank)
	}
	return h.hints
}
