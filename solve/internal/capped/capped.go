// Package capped does what the other stages cannot under a largest block size,
// where a unit that is left over may find every block full.
//
// [Problem.Count] rules partitions out by counting. [Problem.Match] solves pairs and
// 1:1 matching exactly. [Problem.Complete] finds a first partition for any other
// constraint. [Problem.Exchange] then passes units along chains of full blocks, and
// [Problem.RaiseByRemainders] bounds the cost where sizes do not divide.
package capped

import (
	"maps"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Problem is an instance with a largest size.
type Problem struct {
	*core.Instance
	strata []stratum // those with a required unit

	// The constraint's parts, by what can be counted of them.
	quotas   []quotas // never empty: the one that asks most of the classes is first
	matroids []core.Matroid
	sums     []sum
	rules    []framework.Rule
	// byQuotas says that the first quotas are the whole constraint.
	byQuotas bool
}

// A stratum is units, in increasing order, that may share blocks. With a graph, each
// connected component is one.
type stratum struct {
	number int // the caller's, or -1 if there are no strata
	units  []int32
}

// A sum asks for a least total of amounts, which are in the caller's order.
type sum struct {
	amounts []int64
	least   int64
}

// New takes the parts of the instance's constraint and the strata, if any, in the
// caller's numbering.
func New(in *core.Instance, parts []framework.Rule, strata []int) *Problem {
	p := &Problem{Instance: in, strata: groupStrata(in, strata)}
	for _, m := range in.Matroids {
		if given, ok := framework.QuotasOf(m.Oracle); ok {
			p.quotas = append(p.quotas, newQuotas(in, given))
		} else {
			p.matroids = append(p.matroids, m)
		}
	}
	p.byQuotas = in.Oracle != nil && len(p.quotas) > 0
	slices.SortStableFunc(p.quotas, func(a, b quotas) int { return b.fixed - a.fixed })
	if len(p.quotas) == 0 {
		p.quotas = []quotas{{Instance: in, class: make([]int32, in.Len()), need: []int{0}}}
	}
	for _, part := range parts {
		if _, ok := framework.MatroidOf(part); !ok {
			p.addRule(part)
		}
	}
	return p
}

func (p *Problem) addRule(rule framework.Rule) {
	if holder, ok := rule.(framework.SumHolder); ok {
		if amounts, least, ok := holder.Sum(); ok {
			if least > 0 {
				p.sums = append(p.sums, sum{amounts, least})
			}
			return
		}
	}
	p.rules = append(p.rules, rule)
}

func groupStrata(in *core.Instance, strata []int) (groups []stratum) {
	if in.Graph != nil { // which has no edge between strata
		components := in.Graph.Components()
		for i := range components.Len() {
			group := stratum{-1, slices.Sorted(slices.Values(components.At(i)))}
			if strata != nil {
				group.number = strata[in.Order[group.units[0]]]
			}
			if slices.ContainsFunc(group.units, in.Needs) {
				groups = append(groups, group)
			}
		}
		return groups
	}
	if strata == nil {
		units := make([]int32, in.Len())
		for u := range units {
			units[u] = int32(u)
		}
		return []stratum{{-1, units}}
	}
	members := map[int][]int32{}
	for u, unit := range in.Order {
		members[strata[unit]] = append(members[strata[unit]], int32(u))
	}
	for _, number := range slices.Sorted(maps.Keys(members)) {
		if slices.ContainsFunc(members[number], in.Needs) {
			groups = append(groups, stratum{number, members[number]})
		}
	}
	return groups
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Binds reports whether many of the blocks are full.
func (p *Problem) Binds(part *core.Partition) bool {
	const many = 10 // one in so many
	heads, full := part.Heads(nil), 0
	var members []int32
	for _, head := range heads {
		if members = part.Members(members[:0], head); len(members) == p.MaxSize {
			full++
		}
	}
	return many*full >= len(heads)
}
