package narrow

import (
	"cmp"
	"context"
	"math"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/cover"
)

// PlaceAll brings every block within the instance's limit, then looks for a
// place for each required unit that has none. It spends at most each steps on
// one unit, and only a greedy try once budget is spent. The outcome is Found if all are
// placed, and Refuted if no partition within the limit places them all.
func PlaceAll(ctx context.Context, s *core.Solution, each, budget int64) (cover.Outcome, error) {
	const greedyTry = 4096 // steps
	failure := cover.Unknown
	e := newEdit(s)
	for _, block := range s.Part.Wider(s.Limit) {
		if head := block.Unit; s.Part.Head[head] == head && s.Part.Width[head] > s.Limit {
			e.begin(s.Limit)
			e.evict(head)
			e.settle(ctx, math.MaxInt64, true)
			e.commit()
		}
	}
	for u := range s.Len() {
		if s.Part.Head[u] != core.None || !s.Needs(int32(u)) {
			continue
		}
		allowed := each
		if e.Work > budget {
			allowed = greedyTry
		}
		outcome, _, err := e.rebuild(ctx, cover.Search, int32(u), s.Limit, allowed)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return cover.Unknown, err
		}
		if outcome == cover.Refuted {
			failure = outcome
		}
	}
	if !s.PlacesAll(s.Part) {
		return failure, nil
	}
	return cover.Found, ctx.Err()
}
