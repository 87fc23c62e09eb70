package exchange

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// sparePatience is how many units a search for unplaced ones reads before it settles
// for an approximate answer.
const sparePatience = 64

// offers marks the members that each block offers in this round: equally many, and
// either all required or all not. It returns a unit to stand for each of those blocks
// in space, and the unplaced units that could replace an offer.
func (e *exchange) offers(heads []int32) (units []int32) {
	classes := e.Classes()
	members := e.part.Members(nil, heads[e.random.IntN(len(heads))])
	// A block of two clumps narrows only if a whole clump leaves.
	count := 1
	if len(members) >= 4 && e.random.IntN(2) == 0 {
		count = 2 + e.random.IntN(len(members)/2-1)
	}
	model := members[e.random.IntN(len(members))]
	if optional := slices.DeleteFunc(members, e.Needs); len(optional) > 0 && e.random.IntN(4) > 0 {
		model = optional[e.random.IntN(len(optional))]
	}
	class, _ := classes.Of(model)
	fixed := classes.Sum()
	oneClass := int64(count) <= classes.Limit[class] && (e.Full(fixed) && count == 1 || e.random.IntN(2) == 0)
	differs := func(u int32) bool { return e.Needs(u) != e.Needs(model) || oneClass && classes.Bin[u] != class }
	e.alike = e.ByQuotas() && e.SizeAlone() && (oneClass || fixed == 0)
	byOffer := e.random.IntN(2) == 0
	var kept []int32
	for _, head := range heads {
		members = e.part.Members(members[:0], head)
		if out, keeper := e.offer(members, count, differs); out != core.None {
			kept = append(kept, keeper)
			if byOffer {
				keeper = out
			}
			units = append(units, keeper)
		}
	}
	if e.Needs(model) || count > 1 {
		return units
	}
	return e.spares(units, kept, differs)
}

// offer marks a clump of a block's members, and returns one of them and one that
// stays. If the block has too few to offer, it returns None.
func (e *exchange) offer(members []int32, count int, differs func(int32) bool) (out, keeper int32) {
	for _, u := range members {
		e.leaving[u] = false
	}
	keeper = members[e.random.IntN(len(members))]
	e.eligible = slices.DeleteFunc(append(e.eligible[:0], members...), differs)
	if len(e.eligible) < count || len(members) == count {
		return core.None, core.None
	}
	// Mostly it is the member farthest from another, which is likely to set the width.
	out = e.eligible[e.random.IntN(len(e.eligible))]
	if far := e.Farthest(keeper, e.eligible); far != keeper && e.random.IntN(4) > 0 {
		out = far
	}
	e.clump = e.w.ByDistance(e.clump, out, e.eligible)
	for _, n := range e.clump[:count] {
		e.leaving[n.Unit] = true
	}
	if e.leaving[keeper] {
		keeper = members[slices.IndexFunc(members, func(u int32) bool { return !e.leaving[u] })]
	}
	return e.clump[0].Unit, keeper
}

// spares appends to units a few unplaced ones near each of kept.
func (e *exchange) spares(units, kept []int32, differs func(int32) bool) []int32 {
	const perBlock = 2
	var unplaced []int32
	for u, head := range e.part.Head {
		if head == core.None && !differs(int32(u)) {
			unplaced = append(unplaced, int32(u))
		}
	}
	pool, query := e.NewPool(unplaced), geometry.Query{Patience: sparePatience}
	for range perBlock {
		for _, u := range kept {
			if entry, _ := pool.Nearest(&query, u, e.limit); entry >= 0 {
				units = append(units, unplaced[entry])
				pool.Set(entry, geometry.Absent)
			}
		}
	}
	e.w.Work += query.Work + int64(e.Len())
	return units
}
