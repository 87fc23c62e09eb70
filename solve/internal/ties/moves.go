package ties

import (
	"cmp"
	"slices"
	"sort"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// partners is how many of the blocks that hold a site, largest first, another
	// block is tried with. It keeps a round linear where very many hold one site.
	partners = 4
	// rounds is a limit that is seldom reached, since a round takes all that it can.
	rounds = 16
	// leastGain is the share of an arm's precision below which a move is not worth
	// another round.
	leastGain = 1e-6
	// A plan may read baseWork sites, and workPerUnit more for each unit. That is
	// under a second, and ample unless blocks hold thousands of sites.
	baseWork, workPerUnit = 1 << 22, 2
)

// A plan says how far to go with moves that raise the mean diameter.
type plan struct {
	// goal is each arm's sum of squared weights that is low enough.
	goal []float64
	// budget is the most that the moves may add to the sum of the units' diameters.
	budget float64
	// leastWorth is the worth below which a move is turned down.
	leastWorth float64
	// around returns the sites that a block may draw on, given one of its own.
	around func(site int32) []int32
	// pure lets blocks of one site grow too, and not just mixed ones.
	pure bool
}

// behind reports whether some arm has not met its goal.
func (j *joiner) behind(p plan) bool {
	for arm, goal := range p.goal {
		if j.squared[arm] > goal {
			return true
		}
	}
	return false
}

// A move gives a block some units of a stock, or a whole other block.
type move struct {
	from, to *block
	stock    *stock // nil for the whole block

	moved tally
	sites []int32 // of to, afterwards
	width float64
	added float64 // to the sum of the units' diameters
	worth float64 // the share of precision that it gains, over added
}

// grow makes moves, the worthiest first, until every arm has met its goal or no
// move is left.
func (j *joiner) grow(p plan) {
	j.workLeft = baseWork + workPerUnit*j.Len()
	for round, moved := 0, true; round < rounds && moved && j.behind(p); round++ {
		moved = false
		for _, m := range j.moves(p) {
			// A move that earlier ones have made much worse waits for the next round.
			if before := m.worth; j.weigh(&m, p) && m.worth >= before/2 {
				j.apply(m)
				p.budget, moved = p.budget-m.added, true
			}
		}
	}
}

// moves returns the moves that the plan allows, the worthiest first.
func (j *joiner) moves(p plan) []move {
	var moves []move
	offer := func(m move) {
		if j.weigh(&m, p) {
			moves = append(moves, move{from: m.from, to: m.to, stock: m.stock, worth: m.worth})
		}
	}
	holders, triedWith := j.bySite(), map[*block]*block{}
	for _, to := range j.blocks {
		if to.unplaced || to.width == 0 && !p.pure || j.workLeft < 0 {
			continue
		}
		var sites []int32
		for _, site := range to.sites {
			sites = append(sites, p.around(site)...)
		}
		slices.Sort(sites)
		for _, site := range slices.Compact(sites) {
			for _, from := range holders[site][:min(partners, len(holders[site]))] {
				j.workLeft--
				if from == to || j.workLeft < 0 {
					continue
				}
				if triedWith[from] != to {
					triedWith[from] = to
					offer(move{from: from, to: to})
				}
				for _, s := range j.stocksAt(from, site) {
					offer(move{from: from, to: to, stock: s})
				}
			}
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(b.worth, a.worth) })
	return moves
}

// weigh fills in what a move would do now, and reports whether the plan allows it.
func (j *joiner) weigh(m *move, p plan) bool {
	from, to := m.from, m.to
	if from.sites == nil || to.sites == nil {
		return false
	}
	gain := func(each tally, count int) (share float64) {
		for arm, goal := range p.goal {
			// An arm that is behind counts up to its goal, and one that is not must stay so.
			after := j.squared[arm] - gainOfMove(from.tally, to.tally, each, count, arm)
			share += (max(j.squared[arm], goal) - max(after, goal)) / j.squared[arm]
		}
		return share
	}
	each, count, more := from.tally, 1, from.sites
	if s := m.stock; s != nil { // the gain is concave in the count
		each, more = s.each, []int32{s.site}
		count = sort.Search(len(s.units), func(k int) bool { return gain(each, k+1) <= gain(each, k) })
	}
	gained := gain(each, count)
	if !(gained >= leastGain) {
		return false
	}
	var ok bool
	j.workLeft -= len(to.sites) + len(more)
	m.sites, m.width, ok = j.widthWith(to, more)
	if !ok {
		return false
	}
	m.moved = j.newTally()
	m.moved.add(each, count)
	m.added = max(0, float64((m.width-to.width)*float64(to.size()))+float64((m.width-from.width)*float64(m.moved.size())))
	m.worth = gained / m.added
	return m.added <= p.budget && m.worth >= p.leastWorth
}

func (j *joiner) apply(m move) {
	from, to := m.from, m.to
	for arm := range j.squared {
		j.squared[arm] -= gainOfMove(from.tally, to.tally, m.moved, 1, arm)
	}
	from.add(m.moved, -1)
	to.sites, to.width = m.sites, m.width
	if s := m.stock; s != nil {
		left := len(s.units) - m.moved.size()
		j.add(to, s.units[left:]...)
		s.units = s.units[:left]
	} else {
		to.gather()
		j.add(to, from.gather()...)
		from.sites, from.units = nil, nil
	}
}

// nearSites returns a function that lists a site and its nearest sites.
func (j *joiner) nearSites() func(site int32) []int32 {
	const nearest = 16 // a step in either direction of eight covariates
	isSite := make([]bool, j.Len())
	for _, site := range j.site {
		isSite[site] = true
	}
	sites, known := j.Subset(isSite), map[int32][]int32{}
	return func(site int32) []int32 {
		if known[site] == nil {
			known[site] = core.Units(nil, j.worker.Nearest(site, 1+nearest, sites))
		}
		return known[site]
	}
}
