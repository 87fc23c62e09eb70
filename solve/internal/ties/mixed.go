package ties

import (
	"cmp"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

const (
	// partners is how many of the blocks that hold a site, largest first, another
	// block is tried with. It keeps a round linear where very many hold one site.
	partners = 4
	// rounds is a limit that is seldom reached, since a round joins all that it can.
	rounds = 16
)

// A plan says how far to go with joins that widen blocks.
type plan struct {
	// goal is each arm's sum of squared weights that is low enough.
	goal []float64
	// budget is the most that the joins may add to the sum of the units' diameters.
	budget float64
	// leastWorth is the worth below which an offer is turned down.
	leastWorth float64
	// around returns the sites whose blocks a mixed block may join, given one of its own.
	around func(site int32) []int32
}

// An offer is two blocks, and what joining them is worth.
type offer struct {
	a, b  *block
	worth float64 // the precision that it gains, over the diameter that it adds
}

// joinMixed joins mixed blocks to others, best offer first, until every arm has met
// its goal or no join is left.
func (j *joiner) joinMixed(p plan) {
	now, _ := j.squaredWeights(j.part.Head, false)
	// gain is the share by which a join brings the arms nearer to their goals.
	gain := func(a, b *block) (sum float64) {
		for arm, goal := range p.goal {
			if now[arm] > goal {
				sum += min(now[arm]-goal, gainOfJoin(a.tally, b.tally, arm)) / now[arm]
			}
		}
		return sum
	}
	for round, joined := 0, true; round < rounds && joined; round++ {
		joined = false
		for _, o := range j.offers(p, gain) {
			if o.a.sites == nil || o.b.sites == nil {
				continue
			}
			// An offer that earlier joins have made much worse waits for the next round.
			u, ok := j.union(o.a, o.b)
			if saved := gain(o.a, o.b); !ok || saved <= 0 || u.added > p.budget || saved/u.added < max(o.worth/2, p.leastWorth) {
				continue
			}
			for arm := range now {
				now[arm] -= gainOfJoin(o.a.tally, o.b.tally, arm)
			}
			j.merge(o.a, o.b, u)
			p.budget, joined = p.budget-u.added, true
		}
	}
}

// offers returns the joins that are allowed and gain something, best first.
func (j *joiner) offers(p plan, gain func(a, b *block) float64) []offer {
	holders := j.bySite()
	for _, blocks := range holders {
		slices.SortStableFunc(blocks, func(a, b *block) int { return cmp.Compare(b.size(), a.size()) })
	}
	var offers []offer
	tried := map[*block]*block{} // the last block that each was tried with
	for _, b := range j.blocks {
		for i := 0; i < len(b.sites) && b.width > 0; i++ {
			for _, site := range p.around(b.sites[i]) {
				for _, a := range holders[site][:min(partners, len(holders[site]))] {
					if a == b || tried[a] == b || gain(a, b) <= 0 {
						continue
					}
					tried[a] = b
					if u, ok := j.union(a, b); ok && u.added <= p.budget {
						offers = append(offers, offer{a, b, gain(a, b) / u.added})
					}
				}
			}
		}
	}
	slices.SortStableFunc(offers, func(x, y offer) int { return cmp.Compare(y.worth, x.worth) })
	return offers
}

// A union is what two blocks would be together.
type union struct {
	sites []int32
	width float64
	added float64 // to the sum of the units' diameters
}

// union also reports whether the result is within the cost and the calipers.
func (j *joiner) union(a, b *block) (u union, ok bool) {
	u.sites = slices.Concat(a.sites, b.sites)
	slices.Sort(u.sites)
	u.sites = slices.Compact(u.sites)
	for _, c := range j.study.Calipers {
		low := c.Values[j.Order[u.sites[0]]]
		high := low
		for _, site := range u.sites {
			low, high = min(low, c.Values[j.Order[site]]), max(high, c.Values[j.Order[site]])
		}
		if high-low > c.Width {
			return u, false
		}
	}
	u.width = j.Diameter(u.sites).Distance
	u.added = float64((u.width-a.width)*float64(a.size())) + float64((u.width-b.width)*float64(b.size()))
	return u, u.width <= j.cost
}

// merge moves the units of b into a.
func (j *joiner) merge(a, b *block, u union) {
	for _, unit := range j.part.Members(nil, b.head) {
		j.part.Link(unit, a.head)
	}
	a.add(b.tally)
	a.sites, a.width, b.sites, j.part.Width[a.head] = u.sites, u.width, nil, u.width
}

// nearSites returns a function that lists a site and its nearest sites.
func (j *joiner) nearSites() func(site int32) []int32 {
	const nearest = 16 // a step in either direction of eight covariates
	isSite := make([]bool, j.Len())
	for _, site := range j.site {
		isSite[site] = true
	}
	sites, searcher, known := j.Subset(isSite), j.NewSearcher(), map[int32][]int32{}
	return func(site int32) []int32 {
		if known[site] == nil {
			known[site] = core.Units(nil, searcher.Nearest(site, 1+nearest, sites))
		}
		return known[site]
	}
}
