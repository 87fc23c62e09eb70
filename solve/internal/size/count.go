package size

import (
	"fmt"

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

// A capacity is the most blocks that some units can fill, and why.
type capacity struct {
	blocks int
	cause  func() string
}

func (c *capacity) lower(blocks int, cause func() string) {
	if blocks < c.blocks {
		*c = capacity{blocks, cause}
	}
}

// Count returns the first stratum that counting shows to have no partition, or nil.
// Under class quotas alone, there is a partition otherwise.
func (p *Problem) Count() *Shortage {
	var first *Shortage
	if p.maxSize == 0 {
		return nil
	}
	for units := range p.RequiredComponents() {
		_, most := p.blockRange(units)
		if short := p.shortage(units, most); first == nil {
			first = short
		} else if short != nil {
			first.MaxSize = max(first.MaxSize, short.MaxSize)
		}
	}
	return p.advise(first)
}

// Fewest returns how many blocks the required units need, where the classes that every block
// must hold take up some of its room.
func (p *Problem) Fewest() (blocks int) {
	if p.maxSize == 0 {
		return 0
	}
	for units := range p.RequiredComponents() {
		fewest, _ := p.blockRange(units)
		blocks += fewest
	}
	return blocks
}

// blockRange returns bounds on the number of blocks in any partition of units.
func (p *Problem) blockRange(units []int32) (fewest int, most capacity) {
	most = capacity{len(units) / p.Rank, func() string {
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
	for _, c := range p.FloorCounters {
		if c.Amount != nil {
			most.lower(int(c.Totals(units, nil)[0]/c.Limit[0]), func() string { return "the total reaches the least sum only that many times" })
		}
	}
	return fewest, most
}

// shortage returns nil if a component's units have room in the most blocks.
func (p *Problem) shortage(units []int32, most capacity) *Shortage {
	over := 0
	for i := range p.quotas {
		c := p.quotas[i].census(units)
		over = max(over, c.over(most.blocks))
	}
	if over == 0 {
		return nil
	}
	short := &Shortage{Stratum: p.stratumOf(units[0]), Over: over}
	if most.blocks > 0 {
		short.MaxSize = p.maxSize + ceilDiv(over, most.blocks)
	}
	short.Reason = fmt.Sprintf("at most %s can be filled, since %s; with a largest size of %d that leaves %s over",
		counted(most.blocks, "block"), most.cause(), p.maxSize, counted(over, "unit"))
	if !p.AlwaysConnected() && p.Components().Len() > 1 {
		short.Reason = "in a connected component of " + counted(len(units), "unit") + ", " + short.Reason
	}
	return short
}

func (p *Problem) advise(short *Shortage) *Shortage {
	switch {
	case short == nil || short.MaxSize == 0:
	case p.Exact():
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

// Unmatched returns the first component in which a largest matching, part, leaves required
// units out, or nil.
func (p *Problem) Unmatched(part *core.Partition) *Shortage {
	for units := range p.RequiredComponents() {
		over := 0
		for _, u := range units {
			if part.Head[u] == core.None && p.Needs(u) {
				over++
			}
		}
		if over > 0 {
			reason := fmt.Sprintf("with a largest size of %d, even the largest matching leaves %s over", p.maxSize, counted(over, "unit"))
			return &Shortage{Stratum: p.stratumOf(units[0]), Over: over, Reason: reason}
		}
	}
	return nil
}

func (p *Problem) stratumOf(u int32) int {
	if p.strata == nil {
		return -1
	}
	return p.strata[p.Order[u]]
}
