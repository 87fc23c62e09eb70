package solve

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/size"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/graph"
	"github.com/mbgm/mbgm-matroid/solve/internal/topology/space"
)

// An instance is an indexed [Problem], and the best solution to it so far.
type instance struct {
	core.Solution
	size *size.Problem
	// excused lists the strata that cannot hold a block, and that a caliper leaves out.
	excused []int
	strata  []int
	// caliper is the width beyond which units are left out, or 0 if none may be.
	caliper float64
	// forbids reports whether some distances are infinite, and so beyond the limit.
	forbids bool
	// factor is the promised cost over the bound, or 0 for no promise.
	factor int
}

func newInstance(p Problem, threads int) (*instance, error) {
	index, limit, err := newIndex(p, threads)
	if err != nil {
		return nil, err
	}
	in := &instance{Solution: core.Solution{Instance: core.NewInstance(index, threads)}, strata: p.Strata, caliper: check.Widen(p.Caliper)}
	in.Limit, in.forbids = limit, p.forbids()
	in.Topology = space.New(in.Instance, p.Strata)
	if p.Adjacency != nil {
		in.Topology = graph.New(in.Instance, p.Adjacency, p.Strata)
	}
	minSize := p.MinSize
	if p.Blocks > 0 || p.MostBlocks {
		in.Blocks, minSize = p.Blocks, max(1, minSize)
	}
	if err := in.SetFloor(p.parts(), minSize); err != nil {
		return nil, err
	}
	for _, c := range framework.CeilingsOf(p.Ceiling) {
		in.AddCeiling(c)
	}
	in.size = size.New(in.Instance, p.MaxSize, p.Strata)
	if p.Required != nil {
		in.Required = make([]bool, index.Len())
		for u, unit := range index.Order {
			in.Required[u] = p.Required[unit]
		}
	}
	switch {
	case len(p.CovariateCalipers) > 0:
		if in.caliper == 0 {
			in.caliper = core.Unlimited // the limit keeps their units apart
		}
	case in.countAlone():
		in.factor = matroidFactor
	case in.forbids || in.Blocks > 0:
	case in.Monotone() && in.Oracle != nil:
		in.factor = matroidFactor
	case in.Monotone():
		in.factor = ruleFactor
	}
	return in, nil
}

// The promised cost over the bound.
const (
	matroidFactor = 2
	ruleFactor    = 4
)
