package refine

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// Narrow lowers the cost and raises the bound until they meet or budget is spent.
//
// It aims at the bound, and rebuilds each block that is wider. A rebuild either
// works, or yields a few units that cannot all be served, which raises the bound.
// Where it does neither within its share of the budget, the aim moves halfway to
// the cost.
func (r *Refiner) Narrow(ctx context.Context, budget int64) error {
	const (
		closeEnough = 1.0 / 512 // of the cost, between it and an aim that failed
		shares      = 8         // so that a few rebuilds can fail and leave work for others
		// longestSearch keeps every refutation short enough for a checker to repeat.
		longestSearch = 1 << 31
	)
	e := r.newEdit()
	share := min(budget/shares, longestSearch)
	missed := 0.0 // the highest aim that was given up
	for e.Work < budget && ctx.Err() == nil {
		cost := r.Part.Cost()
		e.Work += int64(r.Len())
		aim := r.Bound.Value
		if cost <= aim || cost-missed < cost*closeEnough {
			break
		}
		if missed >= aim {
			aim = missed + (cost-missed)/2
		}
		// Far too wide blocks come first, or the budget could go to the many that
		// are barely so while these remain.
		for _, block := range r.Part.Wider(aim) {
			head := block.Unit
			if r.Part.Head[head] != head || r.Part.Width[head] <= aim {
				continue
			}
			outcome, hard, err := e.rebuild(ctx, cover.Search, head, aim, min(share, budget-e.Work))
			if outcome == cover.Unknown && err == nil {
				outcome, _, err = e.rebuild(ctx, cover.Tile, head, aim, min(share, budget-e.Work))
			}
			if outcome == cover.Refuted {
				err = r.raise(ctx, e.Worker, hard, aim, cost, share)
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

func (r *Refiner) raise(ctx context.Context, w *core.Worker, hard []int32, refuted, cost float64, budget int64) error {
	value, units, err := cover.Raise(ctx, w, hard, refuted, cost, budget)
	if err == nil {
		r.Bound.Raise(core.Bound{Value: value, Proof: core.Search, Units: units})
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
