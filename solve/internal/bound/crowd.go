package bound

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/match"
)

// Crowds raises the bound where a scarce class must take in the others. Every block needs
// some units of that class, its hosts, and a ceiling limits its guests. So each guest
// needs a place beside a host, and the least distance at which a flow finds them all one
// is a bound. It spends about budget steps on each class that it tries.
func Crowds(ctx context.Context, s *core.Solution, budget int64) {
	const mostPlaces = 4 // for each guest; with more, the hosts' radii are about as good a bound
	for _, floor := range s.FloorCounters {
		if floor.Bin == nil {
			continue
		}
		class := scarcest(&floor, s.UnitOf())
		need := floor.Limit[class]
		for _, ceiling := range s.CeilingCounters {
			if ceiling.Amount != nil {
				continue
			}
			hosts, guests, room := split(s.Instance, &floor, class, &ceiling)
			each := int((room + need - 1) / need)
			if len(guests) == 0 || len(hosts)*each < len(guests) || len(hosts)*each > mostPlaces*len(guests) {
				continue
			}
			var places []int32
			for _, host := range hosts {
				places = append(places, slices.Repeat([]int32{host}, each)...)
			}
			_, proof, err := match.Stars(ctx, match.Graph{Index: s.Index, Limit: s.Limit, Budget: budget, Threads: s.Threads}, guests, places, 1)
			if err != nil {
				return // the context has ended, and the bound so far stands
			}
			s.Bound.Raise(core.Bound{Value: proof.Bound, Proof: core.Crowd, Units: proof.Units, Shared: slices.Compact(slices.Sorted(slices.Values(proof.Shared)))})
		}
	}
}

// scarcest returns the class that can fill the fewest blocks.
func scarcest(floor *core.Counter, units []int32) int32 {
	best, fewest := int32(0), int64(len(units)+1)
	for class, total := range floor.Totals(units, nil) {
		if need := floor.Limit[class]; need > 0 && total/need < fewest {
			best, fewest = int32(class), total/need
		}
	}
	return best
}

// split returns the units of a class, and the other required units of the ceiling's bin
// that is most crowded with those. It also returns how many such guests a block can hold.
func split(in *core.Instance, floor *core.Counter, class int32, ceiling *core.Counter) (hosts, guests []int32, room int64) {
	for u := range int32(in.Len()) {
		if floor.Bin[u] == class {
			hosts = append(hosts, u)
		} else if in.Needs(u) {
			guests = append(guests, u)
		}
	}
	if ceiling.Bin == nil {
		return hosts, guests, ceiling.Limit[0] - floor.Limit[class]
	}
	totals, crowded := ceiling.Totals(guests, nil), 0
	for bin, total := range totals {
		if float64(total)*float64(ceiling.Limit[crowded]) > float64(totals[crowded])*float64(ceiling.Limit[bin]) {
			crowded = bin
		}
	}
	guests = slices.DeleteFunc(guests, func(u int32) bool { return int(ceiling.Bin[u]) != crowded })
	return hosts, guests, ceiling.Limit[crowded]
}
