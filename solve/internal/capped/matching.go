package capped

import (
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/match"
)

// A Matching is a partition that matching gave.
type Matching struct {
	Part *core.Partition
	// Short, if not nil, counts the required units that have no block. Bound speaks of
	// the others.
	Short *Shortage
	Bound core.Bound
}

// IsStars reports whether every block is one required unit of a class, and a fixed
// number of another.
func (p *Problem) IsStars() bool {
	_, _, k := p.sides()
	return k > 0
}

// Match is for stars, or a largest size of 2. Where blocks are pairs, it
// places as many required units as can be, and its cost is the bound unless the
// budget ran out. A larger block has one unit within the bound of all the others.
func (p *Problem) Match(ctx context.Context, budget int64) (Matching, error) {
	g := match.Graph{Index: p.Index, Limit: p.Limit, Budget: budget}
	m := Matching{Part: core.NewPartition(p.Len())}
	var err error
	if centres, others, k := p.sides(); k > 0 {
		err = p.matchStars(ctx, g, centres, others, k, &m)
	} else {
		err = p.matchPairs(ctx, g, &m)
	}
	for _, s := range p.strata {
		over := 0
		for _, u := range s.units {
			if m.Part.Head[u] == core.None && p.Needs(u) {
				over++
			}
		}
		if over > 0 {
			reason := fmt.Sprintf("with a largest size of %d, even the largest matching leaves %s over", p.MaxSize, counted(over, "unit"))
			m.Short = &Shortage{Stratum: s.number, Over: over, Reason: reason}
			break
		}
	}
	return m, err
}

// sides returns two classes of which every block has 1 and k units, if placing the
// first places every required unit that can be. Else k is 0.
func (p *Problem) sides() (centres, others []int32, k int) {
	q := &p.quotas[0]
	if !p.byQuotas || p.Graph != nil || len(q.need) != 3 || q.fixed != p.MaxSize {
		return nil, nil, 0
	}
	var members [3][]int32
	var required [3]int
	for u, class := range q.class {
		if members[class] = append(members[class], int32(u)); p.Needs(int32(u)) {
			required[class]++
		}
	}
	for _, class := range [...]int{1, 2} {
		other := 3 - class
		centres, others, k = members[class], members[other], q.need[other]
		if q.need[class] != 1 || required[0] > 0 {
			continue
		}
		if required[other] == 0 {
			return slices.DeleteFunc(centres, func(u int32) bool { return !p.Needs(u) }), others, k
		}
		if required[class] == len(centres) && required[other] == len(others) && k*len(centres) <= len(others) {
			return centres, others, k
		}
	}
	return nil, nil, 0
}

func (p *Problem) matchStars(ctx context.Context, g match.Graph, centres, others []int32, k int, m *Matching) error {
	partners, proof, err := match.Stars(ctx, g, centres, others, k)
	if err != nil {
		return err
	}
	if slices.Contains(partners, core.None) { // again, for the narrowest blocks of those that have one
		var served []int32
		for i, centre := range centres {
			if !slices.Contains(partners[i*k:(i+1)*k], core.None) {
				served = append(served, centre)
			}
		}
		return p.matchStars(ctx, g, served, others, k, m)
	}
	var block []int32
	for i, centre := range centres {
		block = append(append(block[:0], centre), partners[i*k:(i+1)*k]...)
		m.Part.Store(block, p.Diameter(block).Distance)
	}
	m.Bound.Raise(core.Bound{Value: proof.Bound, Proof: core.Centres, Units: proof.Units, Shared: proof.Shared})
	return nil
}

func (p *Problem) matchPairs(ctx context.Context, g match.Graph, m *Matching) error {
	w, pair := p.NewWorker(), make([]int32, 2)
	alone := make([]bool, p.Len()) // whether a unit is enough by itself
	for u := int32(0); p.Rank < 2 && int(u) < p.Len(); u++ {
		alone[u] = w.Enough(append(pair[:0], u))
	}
	for u := int32(0); p.Graph != nil && int(u) < p.Len(); u++ {
		g.Farthest = append(g.Farthest, w.Reach(u, p.Graph.Neighbours(u)))
	}
	if !p.byQuotas || p.quotas[0].fixed > 0 || p.Graph != nil {
		g.Allowed = func(u, v int32) bool {
			if p.Graph != nil {
				if _, adjacent := slices.BinarySearch(p.Graph.Neighbours(u), v); !adjacent {
					return false
				}
			}
			pair[0], pair[1] = u, v
			return w.Enough(pair)
		}
	}
	needs := func(u int32) bool { return p.Needs(u) && !alone[u] }
	mates, proof, err := match.Pairs(ctx, g, needs)
	for u := int32(0); err == nil && int(u) < p.Len(); u++ {
		if most := mates; needs(u) && most[u] == core.None { // again, for the narrowest pairs of those that have one
			mates, proof, err = match.Pairs(ctx, g, func(u int32) bool { return needs(u) && most[u] != core.None })
			break
		}
	}
	if err != nil {
		return err
	}
	for i, v := range mates {
		if u := int32(i); v > u {
			m.Part.Store(append(pair[:0], u, v), p.Distance(u, v))
		} else if v == core.None && alone[u] && p.Needs(u) {
			m.Part.Store(append(pair[:0], u), 0)
		}
	}
	m.Bound.Raise(core.Bound{Value: proof.Bound, Proof: core.Barrier, Units: proof.Units, Shared: proof.Shared})
	return p.Err()
}
