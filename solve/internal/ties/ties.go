// Package ties treats identical units alike.
//
// The solver is free to cut a set of identical units into blocks of any size, and
// to leave spare ones out, since all such choices cost the same. But matching
// weights follow the blocks, so those choices can waste most of a sample. This
// stage undoes them. It only joins blocks and adds units, so every block stays
// enough, and it makes no block wider than the cost.
package ties

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A Study is what the stage needs to know beside the instance. It numbers units as
// the caller does.
type Study struct {
	Space    metric.Space
	Strata   []int
	Calipers []Caliper
	// Arm gives each unit's arm, from 0 to Arms-1. If it is nil, all are in one.
	Arm  []int
	Arms int
	// Target marks the units whose number gives a block its weight. Nil means all.
	Target []bool
}

// A Caliper keeps a covariate's values within Width of each other in every block.
type Caliper struct {
	Values []float64
	Width  float64
}

// A block is one of the partition's, with its sites and its counts.
type block struct {
	tally
	head  int32
	sites []int32 // in increasing order; nil once the block is part of another
	width float64
}

type joiner struct {
	*core.Instance
	study  Study
	part   *core.Partition
	cost   float64
	site   []int32 // by unit: the first unit that is identical to it
	blocks []*block
}

const (
	// allowance is the share by which the mean diameter may rise on any table.
	allowance = 0.02
	// discreteShare is the share of the targeted units that exact matching must keep
	// for its precision to be worth any diameter. With fewer it answers another question.
	discreteShare = 0.5
	// precision is the share of exact matching's effective sizes that is enough.
	precision = 0.99
)

// Join changes part, whose blocks must have no largest size and no graph. A site is
// a set of identical units, and a block is mixed if it holds several.
//
//  1. It joins the blocks that hold the same sites, which widens none.
//  2. It places every unplaced unit that is identical to a placed one.
//  3. It joins blocks that share a site, within the allowance.
//  4. While exact matching is more precise for some arm, it joins mixed blocks to
//     their neighbours. If exact matching drops most units, a join must gain a larger
//     share of precision than it adds to the mean diameter.
func Join(in *core.Instance, part *core.Partition, study Study) {
	site := findSites(in, study)
	if site == nil {
		return
	}
	j := &joiner{Instance: in, study: study, part: part, cost: part.Cost(), site: site}
	exact, kept := j.squaredWeights(site, true)
	_, targeted := j.squaredWeights(part.Head, false)
	discrete := kept > 0 && kept >= discreteShare*targeted
	j.joinEqual(discrete)
	j.placeSpare()
	j.joinMixed(plan{
		goal: make([]float64, len(exact)), budget: allowance * part.Total(),
		around: func(site int32) []int32 { return []int32{site} },
	})
	if kept > 0 {
		j.catchUp(exact, kept, discrete)
	}
}

// catchUp is the last step of [Join], given the weights of exact matching.
func (j *joiner) catchUp(exact []float64, kept float64, discrete bool) {
	now, targeted := j.squaredWeights(j.part.Head, false)
	p, behind := plan{budget: math.Inf(1)}, false
	for arm := range exact {
		p.goal = append(p.goal, exact[arm]*(targeted/kept)*(targeted/kept)/precision)
		behind = behind || now[arm] > p.goal[arm]
	}
	if !behind {
		return
	}
	if p.around = j.nearSites(); !discrete {
		p.leastWorth = 1 / j.part.Total()
	}
	spare := j.blockSpare()
	j.joinMixed(p)
	for _, b := range spare {
		if b.sites != nil && b.targeted == 0 {
			for _, u := range j.part.Members(nil, b.head) {
				j.part.Head[u] = core.None
			}
		}
	}
}

// joinEqual lists all blocks, or just those that have ties, and joins those with the
// same sites.
func (j *joiner) joinEqual(all bool) {
	tied := make([]bool, j.Len())
	for u, site := range j.site {
		if site != int32(u) {
			tied[u], tied[site] = true, true
		}
	}
	bySites := map[string]*block{}
	var units, sites []int32
	var key []byte
	for _, head := range j.part.Heads(nil) {
		units = j.part.Members(units[:0], head)
		if !all && !slices.ContainsFunc(units, func(u int32) bool { return tied[u] }) {
			continue
		}
		sites, key = sites[:0], key[:0]
		for _, u := range units {
			sites = append(sites, j.site[u])
		}
		slices.Sort(sites)
		sites = slices.Compact(sites)
		for _, site := range sites {
			key = binary.LittleEndian.AppendUint32(key, uint32(site))
		}
		b := bySites[string(key)]
		if b == nil {
			b = &block{j.newTally(), head, slices.Clone(sites), j.part.Width[head]}
			bySites[string(key)], j.blocks = b, append(j.blocks, b)
		}
		for _, u := range units {
			if j.count(&b.tally, u); head != b.head {
				j.part.Link(u, b.head)
			}
		}
	}
}

// bySite returns the blocks that hold each site.
func (j *joiner) bySite() [][]*block {
	holders := make([][]*block, j.Len())
	for _, b := range j.blocks {
		for _, site := range b.sites {
			holders[site] = append(holders[site], b)
		}
	}
	return holders
}

// placeSpare puts each unplaced unit in the block, among those that hold its site,
// where its arm's weights gain most from one more unit.
func (j *joiner) placeSpare() {
	if !slices.Contains(j.part.Head, core.None) {
		return
	}
	holders := j.bySite()
	for u := range int32(j.Len()) {
		if j.part.Head[u] != core.None || holders[j.site[u]] == nil {
			continue
		}
		var best *block
		for _, b := range holders[j.site[u]] {
			if best == nil || b.gainOfOne(j.arm(u)) > best.gainOfOne(j.arm(u)) {
				best = b
			}
		}
		j.part.Link(u, best.head)
		j.count(&best.tally, u)
	}
}

// blockSpare makes a block, for now, of each site's unplaced units outside the
// target, so that a real block can join it.
func (j *joiner) blockSpare() []*block {
	bySite, first := map[int32]*block{}, len(j.blocks)
	for u := range int32(j.Len()) {
		if j.part.Head[u] != core.None || j.targets(u) {
			continue
		}
		b := bySite[j.site[u]]
		if b == nil {
			b = &block{j.newTally(), u, []int32{j.site[u]}, 0}
			bySite[j.site[u]], j.blocks = b, append(j.blocks, b)
			j.part.Store([]int32{u}, 0)
		} else {
			j.part.Link(u, b.head)
		}
		j.count(&b.tally, u)
	}
	return j.blocks[first:]
}
