// Package narrow closes the gap between cost and bound from both sides, with an exact
// search on the few units that a greedy pass cannot place. Every step leaves all blocks
// legal.
package narrow

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// longestSearch keeps every refutation short enough for a checker to repeat.
const longestSearch = 1 << 31

// Narrow lowers the cost and raises the bound until they meet or budget is spent.
//
// It aims at the bound, and rebuilds each block that is wider. A rebuild either
// works, or yields a few units that cannot all be served, which raises the bound.
// Where it does neither within its share of the budget, the aim moves halfway to
// the cost.
func Narrow(ctx context.Context, s *core.Solution, budget int64) error {
	const (
		closeEnough = 1.0 / 512 // of the cost, between it and an aim that failed
		shares      = 8         // so that a few rebuilds can fail and leave work for others
	)
	e := newEdit(s)
	share := min(budget/shares, longestSearch)
	missed := 0.0 // the highest aim that was given up
	for e.Work < budget && ctx.Err() == nil {
		cost := s.Part.Cost()
		e.Work += int64(s.Len())
		aim := s.Bound.Value
		if cost <= aim || cost-missed < cost*closeEnough {
			break
		}
		if missed >= aim {
			aim = missed + (cost-missed)/2
		}
		// Far too wide blocks come first, or the budget could go to the many that
		// are barely so while these remain.
		for _, block := range s.Part.Wider(aim) {
			head := block.Unit
			if s.Part.Head[head] != head || s.Part.Width[head] <= aim {
				continue
			}
			outcome, hard, err := e.rebuild(ctx, cover.Search, head, aim, min(share, budget-e.Work))
			if outcome == cover.Unknown && err == nil {
				outcome, _, err = e.rebuild(ctx, cover.Tile, head, aim, min(share, budget-e.Work))
			}
			if outcome == cover.Refuted {
				err = raise(ctx, &s.Bound, e.Worker, hard, aim, cost, share)
			}
			if err != nil {
				return err
			}
			if outcome == cover.Unknown {
				missed = aim
			}
			if outcome != cover.Found {
				break
			}
		}
	}
	return nil
}

func raise(ctx context.Context, bound *core.Bound, w *core.Worker, hard []int32, refuted, cost float64, budget int64) error {
	value, units, err := cover.Raise(ctx, w, hard, refuted, cost, budget)
	if err == nil {
		bound.Raise(core.Bound{Value: value, Proof: core.Search, Units: units})
	}
	return err
}

// A searchFunc is [cover.Search] or [cover.Tile].
type searchFunc func(context.Context, *core.Worker, []int32, float64, int64) ([][]int32, cover.Outcome, error)

// rebuild gives u, and every other unit of its block if it has one, a block of
// at most width, and widens no other block beyond that.
//
// It first tries greedily. Each time a unit finds no place, that unit becomes a
// hard one: the exact search gives all the hard units blocks, taking whatever
// units it likes, and the rest is tried again. So it ends with a rebuild (Found),
// or with hard units that no partition of that cost can serve (Refuted), unless
// the budget ends first.
func (e *edit) rebuild(ctx context.Context, search searchFunc, u int32, width float64, budget int64) (cover.Outcome, []int32, error) {
	var hard []int32
	for stop := e.Work + budget; e.Work < stop && ctx.Err() == nil; {
		sets, outcome, err := search(ctx, e.Worker, hard, width, stop-e.Work)
		if outcome != cover.Found {
			return outcome, hard, err
		}
		e.begin(width)
		e.evict(u)
		e.install(sets)
		stuck := e.settle(ctx, stop, false)
		if stuck == core.None {
			e.commit()
			return cover.Found, nil, nil
		}
		hard = slices.Insert(hard, 0, stuck)
	}
	return cover.Unknown, nil, nil
}

// RaiseBy tries to raise the bound by the given units, of which the first are the likeliest
// to force the cost. It takes more and more of them, for about budget steps.
func RaiseBy(ctx context.Context, s *core.Solution, hard []int32, budget int64) error {
	const shares, mostUnits = 8, 64
	w, cost := s.NewWorker(), s.Part.Cost()
	share := min(budget/shares, longestSearch)
	for count := 1; count <= min(len(hard), mostUnits) && cost > s.Bound.Value && w.Work < budget; count += 1 + count/2 {
		_, outcome, err := cover.Search(ctx, w, hard[:count], s.Bound.Value, share)
		if outcome == cover.Refuted {
			err = raise(ctx, &s.Bound, w, hard[:count], s.Bound.Value, cost, share)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
