package size

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Packs reports whether [Problem.Pack] has a matroid to work on.
func (p *Problem) Packs() bool { return len(p.matroids) > 0 }

// Pack takes each component in which part leaves a required unit out. It seeks disjoint
// bases of each matroid for the fewest blocks that the component could have. If there are
// none, that is a shortage. If one matroid and the sizes are all that is asked, and the
// bases leave room for the other required units, they become the component's blocks.
func (p *Problem) Pack(ctx context.Context, part *core.Partition) (*Shortage, error) {
	for units := range p.RequiredComponents() {
		if !slices.ContainsFunc(units, func(u int32) bool { return part.Head[u] == core.None && p.Needs(u) }) {
			continue
		}
		blocks, short, err := p.pack(ctx, units)
		if short != nil || err != nil {
			return short, err
		}
		if blocks == nil {
			continue
		}
		for _, u := range units {
			part.Head[u] = core.None
		}
		for _, block := range blocks {
			part.Store(block, p.Diameter(block).Distance)
		}
	}
	return nil, nil
}

func (p *Problem) pack(ctx context.Context, units []int32) ([][]int32, *Shortage, error) {
	const mostCopies = 1 << 22 // of units: the intersection has one for each block
	fewest, _ := p.blockRange(units)
	if fewest*len(units) > mostCopies {
		return nil, nil, nil
	}
	required := slices.DeleteFunc(slices.Clone(units), func(u int32) bool { return !p.Needs(u) })
	elements := p.Elements(p.Elements(nil, required), slices.DeleteFunc(slices.Clone(units), p.Needs))
	var pools framework.Lists
	for range fewest {
		pools.Append(elements)
	}
	var packing *intersect.Packing
	for _, m := range p.matroids {
		var err error
		if packing, err = intersect.DisjointBases(ctx, m.Oracle, m.Rank, &pools); err != nil {
			return nil, nil, err
		}
		if !packing.Complete {
			most := capacity{len(packing.Sets.Items) / m.Rank, func() string { return "the units hold no more disjoint bases than that" }}
			return nil, p.advise(p.shortage(units, most)), nil
		}
	}
	if p.Oracle == nil || len(p.CeilingCounters) > 1 || !p.SizeAlone() || !p.AlwaysConnected() {
		return nil, nil, nil
	}
	unitOf := make(map[int]int32, len(units))
	for _, u := range units {
		unitOf[int(p.Order[u])] = u
	}
	blocks, taken := make([][]int32, fewest), core.Set{}
	taken.Reset()
	for i := range blocks {
		for _, element := range packing.Sets.At(i) {
			blocks[i] = append(blocks[i], unitOf[element])
			taken.Add(unitOf[element])
		}
	}
	rest := slices.DeleteFunc(required, taken.Has)
	for i := range blocks {
		room := min(len(rest), p.maxSize-p.Rank)
		blocks[i], rest = append(blocks[i], rest[:room]...), rest[room:]
	}
	if len(rest) > 0 {
		return nil, nil, nil
	}
	return blocks, nil, nil
}
