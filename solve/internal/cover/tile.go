package cover

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// sparseBall is the most units in a ball for which all its blocks are listed. Their
// number can be exponential in it.
const sparseBall = 32

// Tile is [Search] for problems in which every unit has few possible blocks, and all
// units are hard together, as in a partition into triangles. It lists every block in
// the part of the problem that units belong to, and solves the exact cover by always
// serving the unit with the fewest blocks left (Knuth's Algorithm X).
//
// It never refutes, since a checker could not be expected to repeat that. Where balls
// are large it gives up at once.
func Tile(ctx context.Context, w *core.Worker, units []int32, width float64, budget int64) ([][]int32, Outcome, error) {
	t := &tiling{Worker: w, ctx: ctx, width: width, stop: w.Work + budget, place: map[int32]int{}}
	if !t.gather(units) {
		return nil, Unknown, nil
	}
	t.holding, t.left, t.served = make([][]int, len(t.units)), make([]int, len(t.units)), make([]bool, len(t.units))
	for place, u := range t.units {
		t.list([]int32{u}, slices.DeleteFunc(t.balls[place], func(v int32) bool { return v <= u }))
	}
	t.clashes = make([]int, len(t.blocks))
	if !t.serve() {
		return nil, Unknown, w.Err()
	}
	return t.chosen, Found, w.Err()
}

type tiling struct {
	*core.Worker
	ctx   context.Context
	width float64
	stop  int64

	units []int32
	place map[int32]int // of each of units
	// By place:
	balls   [][]int32
	holding [][]int // the blocks that hold the unit
	left    []int   // how many of those are still possible
	served  []bool

	blocks  [][]int32
	clashes []int // by block: how many of its units are served
	chosen  [][]int32
}

func (t *tiling) spent() bool { return t.Work > t.stop || t.ctx.Err() != nil }

// gather finds all that can be reached from units in steps within the width, and
// reports whether their balls are sparse.
func (t *tiling) gather(units []int32) bool {
	add := func(u int32) {
		if _, known := t.place[u]; !known {
			t.place[u], t.units = len(t.units), append(t.units, u)
		}
	}
	for _, u := range units {
		add(u)
	}
	for len(t.balls) < len(t.units) {
		ball := core.Units(nil, t.Within(t.units[len(t.balls)], t.width))
		if len(ball) > sparseBall || t.spent() {
			return false
		}
		t.balls = append(t.balls, ball)
		for _, v := range ball {
			add(v)
		}
	}
	return true
}

// list records every legal block that extends set by some of near, which are all
// within the width of its units.
func (t *tiling) list(set, near []int32) {
	// Work is charged for memory too, so that the budget bounds the list.
	const blockWork = 1024
	if !t.Fits(set) {
		return
	}
	if t.Legal(set) {
		t.Work += blockWork
		for _, u := range set {
			place := t.place[u]
			t.holding[place] = append(t.holding[place], len(t.blocks))
			t.left[place]++
		}
		t.blocks = append(t.blocks, set)
	}
	for i := 0; i < len(near) && !t.Full(len(set)) && !t.spent(); i++ {
		t.Work += copyWork + int64(len(near))
		rest := slices.DeleteFunc(slices.Clone(near[i+1:]), func(v int32) bool { return t.Distance(near[i], v) > t.width })
		t.list(append(slices.Clip(set), near[i]), rest)
	}
}

// serve reports whether it could choose blocks for all required units not yet served.
func (t *tiling) serve() bool {
	next := -1
	t.Work += int64(len(t.units))
	for place, u := range t.units {
		if !t.served[place] && t.Needs(u) && (next < 0 || t.left[place] < t.left[next]) {
			next = place
		}
	}
	if next < 0 {
		return true
	}
	for _, block := range t.holding[next] {
		if t.clashes[block] == 0 && !t.spent() {
			t.mark(block, 1)
			if t.serve() {
				t.chosen = append(t.chosen, t.blocks[block])
				return true
			}
			t.mark(block, -1)
		}
	}
	return false
}

// mark chooses a block, or with a sign of -1 takes that back.
func (t *tiling) mark(block, sign int) {
	for _, u := range t.blocks[block] {
		t.served[t.place[u]] = sign > 0
		for _, other := range t.holding[t.place[u]] {
			t.Work += 8
			before := t.clashes[other]
			t.clashes[other] += sign
			if before == 0 || t.clashes[other] == 0 {
				for _, v := range t.blocks[other] {
					t.left[t.place[v]] -= sign
				}
			}
		}
	}
}
