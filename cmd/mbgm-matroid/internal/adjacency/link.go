package adjacency

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/metric"
)

// link joins islands to the nearest unit on the map, if there is one, and those that have
// no place on it to the most alike.
func (s *islands) link(ctx context.Context) error {
	onMap, complete := make([]bool, s.Data.Units), true
	for unit := range onMap {
		onMap[unit] = hasShape(s.Data, unit)
		complete = complete && onMap[unit]
	}
	// A graph from a file follows the map only if every unit is on it.
	if space := centres(s.Data); space != nil && (complete || s.fromMap) {
		if err := s.linkAmong(ctx, onMap, space, "the unit whose centre is nearest on the map"); err != nil {
			return err
		}
	}
	return s.linkAmong(ctx, slices.Repeat([]bool{true}, s.Data.Units), s.problem.Space, "the unit that is most like it")
}

// linkAmong joins each island to the nearest unit outside it in its stratum, and repeats
// that while the joined islands are still too small. Each round at least halves their
// number, as in Borůvka's algorithm. Only the chosen units take part, and they must
// include all units of an island or none.
func (s *islands) linkAmong(ctx context.Context, chosen []bool, space metric.Space, nearest string) error {
	p, before := s.problem, len(s.problem.Adjacency)
	members, stratum := s.strata()
	for at := range members {
		members[at] = slices.DeleteFunc(members[at], func(unit int) bool { return !chosen[unit] })
	}
	indexes, causes := make([]*geometry.Index, len(members)), make([]string, s.Data.Units)
	for round, added := 0, true; added; round++ {
		found, _ := s.find()
		byStratum := make([][][]int, len(members))
		for _, island := range found {
			if at := stratum[island[0]]; chosen[island[0]] && len(island) < len(members[at]) {
				byStratum[at] = append(byStratum[at], island)
			}
			if cause := s.cause(island); round == 0 {
				for _, unit := range island {
					causes[unit] = cause
				}
			}
		}
		added = false
		for at, islands := range byStratum {
			if islands == nil {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if indexes[at] == nil {
				indexes[at] = s.index(space, members[at])
			}
			links := shortestLinks(indexes[at], members[at], islands)
			p.Adjacency, added = append(p.Adjacency, links...), added || len(links) > 0
		}
	}
	s.noteLinks(ctx, p.Adjacency[before:], causes, nearest)
	return nil
}

func (s *islands) index(space metric.Space, units []int) *geometry.Index {
	_, isMatrix := space.(*metric.Matrix) // which may break the triangle inequality
	distance := func(i, j int) float64 { return space.Distance(units[i], units[j]) }
	return geometry.FromFunc(len(units), distance, !isMatrix, parallel.Workers(s.Data.Options().Threads))
}

// shortestLinks returns the shortest link from each island to the rest of units, which
// the index holds. A link that two islands choose is returned once.
//
// Number the islands from 1, and the rest 0. A unit outside an island differs from it
// in some bit of that number, so one search for each bit finds the nearest.
func shortestLinks(index *geometry.Index, units []int, islands [][]int) [][2]int {
	unitAt := func(place int32) int { return units[index.Order[place]] }
	islandOf := map[int]int{}
	for at, island := range islands {
		for _, unit := range island {
			islandOf[unit] = at + 1
		}
	}
	number := make([]int, len(units))
	for place := range number {
		number[place] = islandOf[unitAt(int32(place))]
	}
	links, lengths := make([][2]int, len(islands)), slices.Repeat([]float64{math.Inf(1)}, len(islands))
	searcher := index.NewSearcher()
	for bit := range bits.Len(uint(len(islands))) {
		for side := range 2 {
			members := make([]bool, len(units))
			for place, n := range number {
				members[place] = n>>bit&1 != side
			}
			others := index.Subset(members)
			for place, n := range number {
				if n == 0 || members[place] {
					continue
				}
				for _, near := range searcher.Nearest(int32(place), 1, others) {
					if near.Distance < lengths[n-1] {
						links[n-1], lengths[n-1] = [2]int{unitAt(int32(place)), unitAt(near.Unit)}, near.Distance
					}
				}
			}
		}
	}
	var distinct [][2]int
	for at, link := range links {
		if math.IsInf(lengths[at], 1) {
			continue // the matrix forbids every link
		}
		if other := islandOf[link[1]] - 1; other < 0 || other > at || links[other] != [2]int{link[1], link[0]} {
			distinct = append(distinct, link)
		}
	}
	return distinct
}

// noteLinks names the first few links. Causes has the cause of each unit's island.
func (s *islands) noteLinks(ctx context.Context, links [][2]int, causes []string, nearest string) {
	if len(links) == 0 {
		return
	}
	const most = 3
	var names []string
	for _, link := range links[:min(most, len(links))] {
		names = append(names, s.Name(ctx, link[0])+causes[link[0]]+" to "+s.Name(ctx, link[1]))
	}
	s.note("added %s to the graph, each from an island to %s: %s", words.Count(len(links), "link"), nearest, words.FirstOf(names, len(links)))
}
