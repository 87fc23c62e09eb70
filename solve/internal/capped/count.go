package capped

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/intersect"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Shortage shows that a stratum's units do not fit in as many blocks as they can
// fill.
type Shortage struct {
	Stratum int // or -1 if there are no strata
	Over    int // the required units that have no room
	// MaxSize is the least largest size that has room in every stratum, or 0 if not known.
	MaxSize int
	// Reason says all that in a sentence.
	Reason string
}

// A ceiling is the most blocks that some units can fill, and why.
type ceiling struct {
	blocks int
	cause  func() string
}

func (c *ceiling) lower(blocks int, cause func() string) {
	if blocks < c.blocks {
		*c = ceiling{blocks, cause}
	}
}

// Count returns the first stratum that counting shows to have no partition, or nil.
// Under class quotas alone, there is a partition otherwise.
func (p *Problem) Count() *Shortage {
	var first *Shortage
	for _, s := range p.strata {
		_, most := p.blockRange(s.units)
		if short := p.shortage(s, most); first == nil {
			first = short
		} else if short != nil {
			first.MaxSize = max(first.MaxSize, short.MaxSize)
		}
	}
	return p.advise(first)
}

// blockRange returns bounds on the number of blocks in any partition of units.
func (p *Problem) blockRange(units []int32) (fewest int, most ceiling) {
	most = ceiling{len(units) / p.Rank, func() string {
		return fmt.Sprintf("there are %d units and a block needs %d", len(units), p.Rank)
	}}
	for i := range p.quotas {
		c := p.quotas[i].census(units)
		fewest = max(fewest, c.fewest())
		blocks, scarce := c.most()
		most.lower(blocks, func() string {
			return fmt.Sprintf("a class has only %d units and a block needs %d of it", c.all[scarce], c.need[scarce])
		})
	}
	for _, s := range p.sums {
		var high, low, carry uint64
		for _, u := range units {
			low, carry = bits.Add64(low, uint64(s.amounts[p.Order[u]]), 0)
			high += carry
		}
		blocks, _ := bits.Div64(high, low, uint64(s.least))
		most.lower(int(blocks), func() string { return "the total reaches the least sum only that many times" })
	}
	return fewest, most
}

// shortage returns nil if the stratum's units have room in the most blocks.
func (p *Problem) shortage(s stratum, most ceiling) *Shortage {
	over := 0
	for i := range p.quotas {
		c := p.quotas[i].census(s.units)
		over = max(over, c.over(most.blocks))
	}
	if over == 0 {
		return nil
	}
	short := &Shortage{Stratum: s.number, Over: over}
	if most.blocks > 0 {
		short.MaxSize = p.MaxSize + ceilDiv(over, most.blocks)
	}
	short.Reason = fmt.Sprintf("at most %s can be filled, since %s; with a largest size of %d that leaves %s over",
		counted(most.blocks, "block"), most.cause(), p.MaxSize, counted(over, "unit"))
	if p.Graph != nil && len(p.strata) > 1 {
		short.Reason = "in a connected component of " + counted(len(s.units), "unit") + ", " + short.Reason
	}
	return short
}

func (p *Problem) advise(short *Shortage) *Shortage {
	switch {
	case short == nil || short.MaxSize == 0:
	case p.byQuotas && p.Graph == nil:
		short.Reason += fmt.Sprintf(", and a largest size of %d would work", short.MaxSize)
	default:
		short.Reason += fmt.Sprintf(", and no largest size below %d can work", short.MaxSize)
	}
	return short
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// pack seeks disjoint bases of each matroid for the fewest blocks that the stratum
// could have. If there are none, that is a shortage. If the constraint is one matroid
// and they leave room for the other required units, it returns those blocks.
func (p *Problem) pack(ctx context.Context, s stratum) ([][]int32, *Shortage, error) {
	const mostCopies = 1 << 22 // of units: the intersection has one for each block
	fewest, _ := p.blockRange(s.units)
	if len(p.matroids) == 0 || fewest*len(s.units) > mostCopies {
		return nil, nil, nil
	}
	required := slices.DeleteFunc(slices.Clone(s.units), func(u int32) bool { return !p.Needs(u) })
	elements := p.Elements(p.Elements(nil, required), slices.DeleteFunc(slices.Clone(s.units), p.Needs))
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
			most := ceiling{len(packing.Sets.Items) / m.Rank, func() string { return "the units hold no more disjoint bases than that" }}
			return nil, p.advise(p.shortage(s, most)), nil
		}
	}
	if p.Oracle == nil {
		return nil, nil, nil
	}
	unitOf := make(map[int]int32, len(s.units))
	for _, u := range s.units {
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
		room := min(len(rest), p.MaxSize-p.Rank)
		blocks[i], rest = append(blocks[i], rest[:room]...), rest[room:]
	}
	if len(rest) > 0 {
		return nil, nil, nil
	}
	return blocks, nil, nil
}
