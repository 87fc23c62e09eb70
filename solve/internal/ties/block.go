package ties

import (
	"cmp"
	"slices"
)

// A block is one of the partition's, or else the unplaced units of one site.
type block struct {
	tally
	sites []int32 // in increasing order; nil once the block is part of another
	width float64
	// Each unit is in units or in one of stocks.
	units    []int32
	stocks   []*stock // nil until they are asked for
	unplaced bool
}

// A stock is identical units of one arm that their block can do without.
type stock struct {
	site  int32
	each  tally // of one unit
	units []int32
}

func (j *joiner) add(b *block, units ...int32) {
	for _, u := range units {
		j.count(&b.tally, u)
	}
	b.units = append(b.units, units...)
}

// gather puts the stocks back among the units, and returns them all.
func (b *block) gather() []int32 {
	for _, s := range b.stocks {
		b.units, s.units = append(b.units, s.units...), nil
	}
	b.stocks = nil
	return b.units
}

// stocksAt returns the block's stocks at a site. The first call sorts all units but
// those of one basis into stocks.
func (j *joiner) stocksAt(b *block, site int32) []*stock {
	if b.stocks == nil {
		j.sortIntoStocks(b)
	}
	at := func(site int32) int {
		i, _ := slices.BinarySearchFunc(b.stocks, site, func(s *stock, site int32) int { return cmp.Compare(s.site, site) })
		return i
	}
	return b.stocks[at(site):at(site+1)]
}

func (j *joiner) sortIntoStocks(b *block) {
	b.stocks = []*stock{}
	var basis []int32
	if !b.unplaced {
		basis = j.worker.Basis(nil, b.units)
		if len(basis) == 0 {
			return
		}
	}
	type kind struct {
		site     int32
		arm      int
		targeted bool
	}
	stocks, rest := map[kind]*stock{}, basis
	for _, u := range b.units {
		if len(rest) > 0 && rest[0] == u {
			rest = rest[1:]
			continue
		}
		k := kind{j.site[u], j.arm(u), j.targets(u)}
		s := stocks[k]
		if s == nil {
			s = &stock{site: k.site, each: j.newTally()}
			j.count(&s.each, u)
			stocks[k], b.stocks = s, append(b.stocks, s)
		}
		s.units = append(s.units, u)
	}
	b.units = basis
	slices.SortStableFunc(b.stocks, func(s, t *stock) int { return cmp.Compare(s.site, t.site) })
}

// bySite returns the blocks that hold each site, largest first.
func (j *joiner) bySite() map[int32][]*block {
	blocks := slices.Clone(j.blocks)
	slices.SortStableFunc(blocks, func(a, b *block) int { return cmp.Compare(b.size(), a.size()) })
	holders := map[int32][]*block{}
	for _, b := range blocks {
		for _, site := range b.sites {
			holders[site] = append(holders[site], b)
		}
	}
	return holders
}

// widthWith returns the sites and the width that b would have with more sites, and
// whether that is within the cost and the calipers.
func (j *joiner) widthWith(b *block, more []int32) (sites []int32, width float64, ok bool) {
	sites = slices.Concat(b.sites, more)
	slices.Sort(sites)
	sites = slices.Compact(sites)
	if len(sites) == len(b.sites) {
		return sites, b.width, true
	}
	for _, c := range j.study.Calipers {
		low := c.Values[j.Order[sites[0]]]
		high := low
		for _, site := range sites {
			low, high = min(low, c.Values[j.Order[site]]), max(high, c.Values[j.Order[site]])
		}
		if high-low > c.Width {
			return nil, 0, false
		}
	}
	width = j.Diameter(sites).Distance
	return sites, width, width <= j.cost
}

// store writes the blocks to the partition.
func (j *joiner) store() {
	var sites []int32
	for _, b := range j.blocks {
		if b.sites == nil || b.unplaced {
			continue
		}
		b.gather()
		if b.width > 0 { // it may have given a whole site away
			sites = j.sitesOf(sites, b.units)
			b.width = j.Diameter(sites).Distance
		}
		j.part.Store(b.units, b.width)
	}
}

// sitesOf sets dst to the sites of units, in increasing order.
func (j *joiner) sitesOf(dst, units []int32) []int32 {
	dst = dst[:0]
	for _, u := range units {
		dst = append(dst, j.site[u])
	}
	slices.Sort(dst)
	return slices.Compact(dst)
}
