package plugincheck

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
)

// sample returns sets at the edge where the answer changes, since a fault shows
// there soonest. For each of count random lists, they are its greedy basis, alone
// and with another row, or its minimal subset that is enough or does not fit, whole and
// without a row.
func (s *Subject) sample(ctx context.Context, count int, random *rand.Rand) [][]int {
	const lengths = 7 // lists have up to 4, 8, … 256 rows, the shorter ones more often
	lists := make([][]int, count)
	for i := range lists {
		for range min(s.Rows, 1+random.IntN(4<<min(random.IntN(lengths), random.IntN(lengths)))) {
			if row := random.IntN(s.Rows); !slices.Contains(lists[i], row) {
				lists[i] = append(lists[i], row)
			}
		}
	}
	sets := make([][]int, 2*count)
	s.tester().first(ctx, count, func(i int) bool {
		sets[2*i], sets[2*i+1] = s.edge(lists[i])
		return false
	})
	return sets
}

// edge returns two subsets of list that differ in one row and, if it can, in their
// answer.
func (s *Subject) edge(list []int) (yes, no []int) {
	if s.Oracle != nil {
		basis := framework.NewAsker(s.Oracle).Greedy(nil, list, len(list))
		if at := slices.IndexFunc(list, func(row int) bool { return !slices.Contains(basis, row) }); at >= 0 {
			return basis, with(basis, list[at])
		}
		return basis, nil
	}
	var lists, minimal framework.Lists
	lists.Append(list)
	if s.Rule != nil {
		s.Rule.Reduce(&minimal, &lists)
	} else {
		framework.Reduce(framework.RuleFunc(s.Rows, s.tester().test), &minimal, &lists)
	}
	if len(minimal.Items) == 0 {
		return nil, list
	}
	return minimal.Items, minimal.Items[1:]
}

// first returns the least number below count for which holds is true, or -1. It
// tries many at once, so that their questions travel together.
func (t tester) first(ctx context.Context, count int, holds func(i int) bool) int {
	held := make([]bool, count)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(count, t.inFlight) {
		group.Go(func() {
			for i := int(next.Add(1) - 1); i < count && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				held[i] = holds(i)
			}
		})
	}
	group.Wait()
	return slices.Index(held, true)
}

// shrink drops rows of set for as long as the fault shows.
func shrink(ctx context.Context, set []int, shows func([]int) bool) []int {
	for at := 0; at < len(set) && ctx.Err() == nil; at++ {
		if smaller := slices.Delete(slices.Clone(set), at, at+1); shows(smaller) {
			set, at = smaller, -1
		}
	}
	return set
}

func with(set []int, row int) []int { return append(slices.Clone(set), row) }

func without(set, gone []int) []int {
	return slices.DeleteFunc(slices.Clone(set), func(row int) bool { return slices.Contains(gone, row) })
}

func firstRows(count int) []int {
	rows := make([]int, count)
	for row := range rows {
		rows[row] = row
	}
	return rows
}
