package solve

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// describe returns a partition in the caller's numbering, with its measures.
func (in *instance) describe(part *core.Partition) (*Result, error) {
	result := &Result{Block: make([]int, in.Len())}
	blocks := 0
	for u, head := range part.Head {
		result.Block[in.Order[u]] = int(head)
		if head == int32(u) {
			blocks++
		}
	}
	result.Diameters = make([]float64, 0, blocks)
	numbers := make([]int32, in.Len()) // by head, counted from 1
	placed := 0
	for unit, head := range result.Block {
		if head == Unassigned {
			continue
		}
		if numbers[head] == 0 {
			result.Diameters = append(result.Diameters, part.Width[head])
			numbers[head] = int32(len(result.Diameters))
		}
		result.Block[unit] = int(numbers[head]) - 1
		placed++
	}
	if placed == 0 {
		return result, nil
	}
	widest, cost := part.Widest()
	ends := in.Diameter(part.Members(nil, widest))
	a, b := int(in.Order[ends.A]), int(in.Order[ends.B])
	result.Cost, result.MeanDiameter, result.Widest = cost, min(cost, part.Total()/float64(placed)), [2]int{min(a, b), max(a, b)}
	return result, checkDistance(a, b, cost)
}

var certificateKinds = [...]CertificateKind{
	core.Zero: Zero, core.Ball: Ball, core.Centres: Centres, core.Search: Search, core.Component: Component, core.Barrier: Barrier,
	core.Crowd: Crowd, core.Colouring: Colouring,
}

func (in *instance) certificate(bound core.Bound) Certificate {
	c := Certificate{certificateKinds[bound.Proof], in.Elements(nil, bound.Units), in.Elements(nil, bound.Shared)}
	if c.Kind != Search && c.Kind != Colouring { // whose order may help a checker
		slices.Sort(c.Units)
		slices.Sort(c.Shared)
	}
	return c
}
