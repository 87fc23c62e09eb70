// Package ties treats identical units alike.
//
// The solver is free to cut a set of identical units into blocks of any size, and
// to leave spare ones out, since all such choices cost the same. But matching
// weights follow the blocks, so those choices can waste most of a sample. This
// stage undoes them. Every block keeps a basis, so it stays enough, and none
// becomes wider than the cost.
package ties

import (
	"cmp"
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

type joiner struct {
	*core.Instance
	worker *core.Worker
	study  Study
	part   *core.Partition
	cost   float64
	site   []int32 // by unit: the one that stands for all that are identical to it
	blocks []*block
	// squared is each arm's sum of squared weights, and targeted its sum of weights.
	squared  []float64
	targeted float64
	workLeft int
}

const (
	// allowance is the share by which the mean diameter may rise on any table.
	allowance = 0.02
	// discreteShare is the share of the targeted units that exact matching must keep
	// for its precision to be worth any diameter. With fewer it answers another question.
	discreteShare = 0.5
	// precision is the share of exact matching's effective sizes that is enough.
	precision = 0.99
	// Time and memory can grow as the arms times the units. The stage is skipped if that
	// exceeds mostCounts, and there are over mostArms, which is far more than a study has.
	mostArms, mostCounts = 1000, 1 << 24
)

// Join changes part, whose blocks must have no largest size and no graph. A site is
// a set of identical units, and a block is mixed if it holds several.
//
//  1. It joins the blocks that hold the same sites, which widens none.
//  2. It places every unplaced unit that is identical to a placed one.
//  3. It evens out the weights of a site that several blocks hold, by moving units
//     or whole blocks into mixed ones, within the allowance.
//  4. While exact matching is more precise for some arm, mixed blocks draw on the
//     sites near them too, and as a last resort so do the others. But if exact matching
//     drops most units, only mixed blocks grow, and a move must gain a larger share
//     of precision than it adds to the mean diameter.
func Join(in *core.Instance, part *core.Partition, study Study) {
	if study.Arms > mostArms && in.Len() > mostCounts/study.Arms {
		return
	}
	site := findSites(in, study)
	if site == nil {
		return
	}
	j := &joiner{Instance: in, worker: in.NewWorker(), study: study, part: part, cost: part.Cost(), site: site}
	exact, kept := j.squaredWeights(site, true)
	_, j.targeted = j.squaredWeights(part.Head, false)
	discrete := kept > 0 && kept >= discreteShare*j.targeted

	j.joinEqual(discrete)
	j.placeSpare()
	j.store()
	j.squared, j.targeted = j.squaredWeights(part.Head, false)
	total := part.Total()
	j.grow(plan{
		goal: make([]float64, len(exact)), budget: allowance * total,
		around: func(site int32) []int32 { return []int32{site} },
	})

	if kept > 0 {
		for arm := range exact {
			exact[arm] *= (j.targeted / kept) * (j.targeted / kept) / precision
		}
		j.catchUp(plan{goal: exact, budget: math.Inf(1)}, discrete, total)
	}
	j.store()
}

// catchUp is the last step of [Join]. Total is the sum of the units' diameters.
func (j *joiner) catchUp(p plan, discrete bool, total float64) {
	if !j.behind(p) || j.cost == 0 {
		return
	}
	p.around = j.nearSites()
	if !discrete {
		p.leastWorth = 1 / total
	}
	j.listUnplaced()
	j.grow(p)
	p.pure = true
	if discrete {
		j.grow(p)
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
		sites, key = j.sitesOf(sites, units), key[:0]
		for _, site := range sites {
			key = binary.LittleEndian.AppendUint32(key, uint32(site))
		}
		b := bySites[string(key)]
		if b == nil {
			b = &block{tally: j.newTally(), sites: slices.Clone(sites), width: j.part.Width[head]}
			bySites[string(key)], j.blocks = b, append(j.blocks, b)
		}
		j.add(b, units...)
	}
}

// placeSpare puts each unplaced unit in the block, among those that hold its site,
// where its arm's weights gain most from one more unit.
func (j *joiner) placeSpare() {
	const choices = 64 // of the blocks that hold a site, which keeps this linear
	if !slices.Contains(j.part.Head, core.None) {
		return
	}
	holders := j.bySite()
	for u := range int32(j.Len()) {
		if blocks := holders[j.site[u]]; j.part.Head[u] == core.None && blocks != nil {
			arm := j.arm(u)
			j.add(slices.MaxFunc(blocks[:min(choices, len(blocks))], func(a, b *block) int {
				return cmp.Compare(a.gainOfOne(arm), b.gainOfOne(arm))
			}), u)
		}
	}
}

// listUnplaced lists each site's unplaced units outside the target as a block, for
// the real ones to draw on.
func (j *joiner) listUnplaced() {
	bySite := map[int32]*block{}
	for u := range int32(j.Len()) {
		if j.part.Head[u] != core.None || j.targets(u) {
			continue
		}
		b := bySite[j.site[u]]
		if b == nil {
			b = &block{tally: j.newTally(), sites: []int32{j.site[u]}, unplaced: true}
			bySite[j.site[u]], j.blocks = b, append(j.blocks, b)
		}
		j.add(b, u)
	}
}
