package match

import (
	"cmp"
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Problem is an instance whose blocks a matching can make: pairs, or stars of one
// required unit of a class and k of another.
type Problem struct {
	*core.Instance
	centres, others []int32
	k               int // 0 for pairs that are not stars
}

// Of returns the instance as a matching problem, or nil if it is none.
func Of(in *core.Instance) *Problem {
	p := &Problem{Instance: in}
	p.findSides()
	if p.k == 0 && !p.Pairs() {
		return nil
	}
	return p
}

// Pairs reports whether no block has more than two units. The matching is then the optimum.
// A larger star has one unit within the bound of all its others.
func (p *Problem) Pairs() bool { return p != nil && p.Full(2) && !p.Full(1) }

// Bipartite reports whether every block is one unit of each of two classes.
func (p *Problem) Bipartite() bool { return p != nil && p.k == 1 }

// findSides finds two classes of which every block has 1 and k units, if placing the
// first places every required unit that can be.
func (p *Problem) findSides() {
	classes := p.Classes()
	if !p.ByQuotas() || !p.SizeAlone() || !p.AlwaysConnected() || len(classes.Limit) != 3 || !p.Full(classes.Sum()) {
		return
	}
	var members [3][]int32
	var required [3]int
	for u, class := range classes.Bin {
		members[class] = append(members[class], int32(u))
		if p.Needs(int32(u)) {
			required[class]++
		}
	}
	for _, class := range [...]int{1, 2} {
		other := 3 - class
		centres, others, k := members[class], members[other], int(classes.Limit[other])
		all := required[class] == len(centres) && required[other] == len(others) && k*len(centres) <= len(others)
		if classes.Limit[class] == 1 && required[0] == 0 && (required[other] == 0 || all) {
			p.centres, p.others, p.k = slices.DeleteFunc(centres, func(u int32) bool { return !p.Needs(u) }), others, k
			return
		}
	}
}

// A matching is the outcome of one run.
type matching struct {
	part   *core.Partition
	bound  core.Bound // holds only if no unit is short
	short  int        // the units that needed a partner and have none
	worthy []bool     // by unit: it needed partners and has them, or could have those of other short stars
	work   int64
}

// Fullest is [Problem.Solve] where some required units may stay out. A largest matching gives
// many centres only part of a star. So it is run again for fewer of them, while that serves more.
func (p *Problem) Fullest(ctx context.Context, budget int64) (*core.Partition, core.Bound, error) {
	const reruns = 3 // each gains a fraction of what the last one did
	m, err := p.match(ctx, p.Limit, budget, func(int32) bool { return true })
	for run := 0; run < reruns && err == nil && m.short > 0; run++ {
		var fewer matching
		fewer, err = p.match(ctx, p.Limit, budget, func(u int32) bool { return m.worthy[u] })
		if fewer.part.Count() < m.part.Count() {
			break
		}
		m = fewer
	}
	if m.short > 0 {
		m.bound = core.Bound{}
	}
	return m.part, m.bound, err
}

// Solve returns blocks whose edges are within the instance's limit, and a bound on the cost of
// placing the required units that they place. For pairs, those are as many as can be, and the
// blocks are the narrowest that place so many, unless budget runs out.
func (p *Problem) Solve(ctx context.Context, budget int64) (*core.Partition, core.Bound, error) {
	m, err := p.match(ctx, p.Limit, budget, func(int32) bool { return true })
	if err != nil || m.short == 0 || !p.Pairs() {
		return m.part, m.bound, err
	}
	// Matchings of one size can serve different units. So the limit is lowered, by
	// bisection, for as long as that loses none.
	low, justBelow := -1.0, true
	for left := budget - m.work; left > 0; justBelow = !justBelow {
		limit := core.Below(m.part.Cost())
		if limit <= low || limit < 0 {
			break
		}
		if !justBelow {
			limit = max(0, low) + (limit-max(0, low))/2
		}
		lower, err := p.match(ctx, limit, left, func(int32) bool { return true })
		if err != nil {
			return nil, core.Bound{}, err
		}
		left -= lower.work + int64(p.Len())
		if lower.short == m.short {
			m = lower
		} else {
			low = limit
		}
	}
	worthy := m.worthy
	m, err = p.match(ctx, m.part.Cost(), budget, func(u int32) bool { return worthy[u] })
	return m.part, m.bound, err
}

// match runs the matching within limit, for the required units that are wanted.
func (p *Problem) match(ctx context.Context, limit float64, budget int64, wanted func(int32) bool) (matching, error) {
	g := Graph{Index: p.Index, Limit: limit, Budget: budget, Threads: p.Threads}
	m := matching{part: core.NewPartition(p.Len()), worthy: make([]bool, p.Len())}
	var err error
	if p.k > 0 {
		err = p.matchStars(ctx, g, wanted, &m)
	} else {
		err = p.matchPairs(ctx, g, wanted, &m)
	}
	return m, cmp.Or(err, p.Err())
}

func (p *Problem) matchStars(ctx context.Context, g Graph, wanted func(int32) bool, m *matching) error {
	centres := slices.DeleteFunc(slices.Clone(p.centres), func(u int32) bool { return !wanted(u) })
	partners, proof, err := Stars(ctx, g, centres, p.others, p.k)
	if err != nil {
		return err
	}
	var block []int32
	spare := 0 // partners of the last few centres that are short, which lie together
	for i, centre := range centres {
		block = append(append(block[:0], centre), partners[i*p.k:(i+1)*p.k]...)
		if slices.Contains(block, none) {
			m.short++
			spare += len(slices.DeleteFunc(block[1:], func(u int32) bool { return u == none }))
			m.worthy[centre], spare = spare >= p.k, spare%p.k
			continue
		}
		m.worthy[centre] = true
		m.part.Store(block, p.Diameter(block).Distance)
	}
	m.bound.Raise(core.Bound{Value: proof.Bound, Proof: core.Centres, Units: proof.Units, Shared: proof.Shared})
	m.work = proof.Work
	return nil
}

func (p *Problem) matchPairs(ctx context.Context, g Graph, wanted func(int32) bool, m *matching) error {
	w, pair := p.NewWorker(), make([]int32, 2)
	alone := make([]bool, p.Len()) // whether a unit is a block by itself
	for u := int32(0); p.Rank < 2 && int(u) < p.Len(); u++ {
		alone[u] = w.Legal(append(pair[:0], u))
	}
	for u := int32(0); !p.AlwaysConnected() && int(u) < p.Len(); u++ {
		g.Farthest = append(g.Farthest, w.Reach(u, p.Neighbours(u)))
	}
	if classes := p.Classes(); !p.ByQuotas() || classes.Sum() > 0 || !p.SizeAlone() || !p.AlwaysConnected() {
		g.Allowed = func(u, v int32) bool {
			_, adjacent := slices.BinarySearch(p.Neighbours(u), v)
			pair[0], pair[1] = u, v
			return (adjacent || p.AlwaysConnected()) && w.Fits(pair) && w.Enough(pair)
		}
	}
	needs := func(u int32) bool { return p.Needs(u) && !alone[u] && wanted(u) }
	mates, proof, err := Pairs(ctx, g, needs)
	if err != nil {
		return err
	}
	for i, v := range mates {
		u := int32(i)
		m.worthy[u] = needs(u) && v != none
		switch {
		case v > u:
			m.part.Store(append(pair[:0], u, v), p.Distance(u, v))
		case v == none && alone[u] && p.Needs(u):
			m.part.Store(append(pair[:0], u), 0)
		case v == none && needs(u):
			m.short++
		}
	}
	m.bound.Raise(core.Bound{Value: proof.Bound, Proof: core.Barrier, Units: proof.Units, Shared: proof.Shared})
	m.work = proof.Work
	return nil
}
