// Package cluster sorts the required units into a given number of narrow groups, and bounds
// how narrow those can be. It knows nothing else that a block must meet. So its bound holds
// for every problem with that number of blocks, and its groups are blocks only where the
// number is all that is asked.
package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Clustering holds the narrowest groups so far.
type Clustering struct {
	Part *core.Partition

	*core.Worker
	bound *core.Bound
	order []int32       // the required units, the outlying ones first
	hard  []int32       // those that the exact search sorts
	hints map[int32]int // the last colour of each

	samples bool         // whether order holds only a sample of the required units
	groups  []core.Block // of the units of order, if they are newer than Part
	width   float64      // of the narrowest such groups
}

// New picks centres farthest first, as Gonzalez does, and gives each unit to the nearest.
// The centres and the next unit cannot all have groups of their own, which raises the
// solution's bound. No group is wider than twice that. It returns nil if ctx ends first.
func New(ctx context.Context, s *core.Solution) *Clustering {
	const outlying = 512 // units that come first in the order, after which the rest change little
	c := &Clustering{Worker: s.NewWorker(), bound: &s.Bound, hints: map[int32]int{}}
	t := newTraversal(c.Worker)
	for len(c.order) < s.Blocks && t.advance(c) {
		if ctx.Err() != nil {
			return nil
		}
	}
	c.Part = core.NewPartition(s.Len())
	for _, centre := range c.order {
		c.Part.Store([]int32{centre}, 0)
	}
	for u, centre := range t.nearest {
		if t.gaps[u] >= 0 {
			c.Part.Link(int32(u), centre)
		}
	}
	c.Part.Measure(s.Instance)
	c.width, c.samples = c.Part.Cost(), c.Part.Placed() > mostExact
	if _, gap := t.farthest(); t.advance(c) {
		c.hard = slices.Clone(c.order)
		s.Bound.Raise(core.Bound{Value: gap, Proof: core.Colouring, Units: slices.Clone(c.order)})
	}
	for s.Blocks <= mostColours && len(c.order) < outlying && ctx.Err() == nil && t.advance(c) {
	}
	// A stride that shares no factor with the number of units meets each once, and spreads
	// the first of them over the whole table.
	stride := int(float64(s.Len()) / math.Phi)
	for gcd(stride, s.Len()) != 1 {
		stride++
	}
	for i, u := 0, 0; i < s.Len() && (!c.samples || len(c.order) < sampled); i, u = i+1, (u+stride)%s.Len() {
		if t.gaps[u] >= 0 {
			c.order = append(c.order, int32(u))
		}
	}
	return c
}

func gcd(a, b int) int {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}

// A traversal takes the required units in farthest-first order.
type traversal struct {
	w       *core.Worker
	gaps    []float64 // by unit: its distance from the nearest one taken, or -1 if it is not to be taken
	nearest []int32
	// The largest gap is kept for each stretch of units, so that a step reads few.
	stretch int
	largest []int32
	stale   []bool
}

func newTraversal(w *core.Worker) *traversal {
	n := w.Len()
	t := &traversal{w: w, gaps: make([]float64, n), nearest: make([]int32, n), stretch: 1 + int(math.Sqrt(float64(n)))/4}
	t.largest = make([]int32, (n+t.stretch-1)/t.stretch)
	t.stale = slices.Repeat([]bool{true}, len(t.largest))
	for u := range int32(n) {
		t.gaps[u] = -1
		if w.Needs(u) {
			t.gaps[u] = core.Unlimited
		}
	}
	return t
}

func (t *traversal) farthest() (best int32, gap float64) {
	gap = -1
	for i := range t.largest {
		if t.stale[i] {
			first := i * t.stretch
			gaps := t.gaps[first:min(len(t.gaps), first+t.stretch)]
			t.largest[i], t.stale[i] = int32(first+slices.Index(gaps, slices.Max(gaps))), false
		}
		if u := t.largest[i]; t.gaps[u] > gap {
			best, gap = u, t.gaps[u]
		}
	}
	return best, gap
}

// advance appends the next unit to the order, or reports that there is none.
func (t *traversal) advance(c *Clustering) bool {
	u, gap := t.farthest()
	if gap < 0 {
		return false
	}
	c.order, t.gaps[u], t.stale[int(u)/t.stretch] = append(c.order, u), -1, true
	if gap == 0 {
		return true
	}
	for _, n := range t.w.Within(u, gap) {
		if n.Distance < t.gaps[n.Unit] {
			t.gaps[n.Unit], t.nearest[n.Unit], t.stale[int(n.Unit)/t.stretch] = n.Distance, u, true
		}
	}
	return true
}
