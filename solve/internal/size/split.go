package size

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// split cuts units, which the quotas must allow, into compact cells that each hold
// one block: their required units, and enough others. It reorders units, and the
// cells are stretches of them. It makes that many cells, or if blocks is 0 as many as
// come easily.
//
// It halves the units along their long axis, and moves across the cut just the
// nearest units that make both halves feasible. That takes O(n log² n) time.
func (q *quotas) split(ctx context.Context, units []int32, blocks, threads int) [][]int32 {
	const forkSize = 1 << 12 // the fewest units whose halves are worth two goroutines
	whole := q.census(units)
	most, _ := whole.most()
	if whole.over(0) == 0 && blocks == 0 || ctx.Err() != nil {
		return nil
	}
	if blocks == 1 || most < 2 || blocks == 0 && whole.over(0) == 1 {
		return [][]int32{units}
	}
	h := q.halve(units, blocks)
	if blocks == 0 {
		h.plan(most)
	}
	h.balance()
	halves, cells := h.halves(), [2][][]int32{}
	if blocks == 0 {
		h.blocks = [2]int{}
	}
	if len(units) < forkSize {
		threads = 1
	}
	parallel.Do(min(2, threads), 2, func(_, side int) {
		cells[side] = q.split(ctx, halves[side], h.blocks[side], (threads+1)/2)
	})
	return append(cells[0], cells[1]...)
}

// A halving puts each of some units on side 0 or 1.
type halving struct {
	units  []int32 // along the axis
	sides  []uint8 // by place
	counts [2]census
	blocks [2]int // that each side must make
}

// halve sorts units along their long axis, and cuts them in the middle of the
// required ones.
func (q *quotas) halve(units []int32, blocks int) *halving {
	a := q.Farthest(units[0], units)
	b := q.Farthest(a, units)
	places, required := make([]geometry.Neighbour, len(units)), 0
	for i, u := range units {
		places[i] = geometry.Neighbour{Unit: u, Distance: q.Leaning(a, b, u)}
		if q.Needs(u) {
			required++
		}
	}
	geometry.SortNeighbours(places)
	h := &halving{units: core.Units(units[:0], places), sides: make([]uint8, len(units)), blocks: [2]int{blocks / 2, blocks - blocks/2}}
	share := required / 2
	if blocks > 0 {
		share = required * h.blocks[0] / blocks
	}
	// The units that are not required go with the nearer required one.
	cut, last := 0, 0
	for ; share > 0 || cut < len(units) && !q.Needs(units[cut]); cut++ {
		if q.Needs(units[cut]) {
			share, last = share-1, cut
		}
	}
	if cut < len(units) {
		middle := (places[last].Distance + places[cut].Distance) / 2
		for cut > last+1 && places[cut-1].Distance > middle {
			cut--
		}
	}
	for i := cut; i < len(units); i++ {
		h.sides[i] = 1
	}
	h.counts = [2]census{q.census(units[:cut]), q.census(units[cut:])}
	return h
}

// plan gives each side the fewest blocks that have room for it. If the whole cannot
// fill so many, the sides share those that it can.
func (h *halving) plan(most int) {
	first, second := max(1, h.counts[0].fewest()), max(1, h.counts[1].fewest())
	total := min(most, first+second)
	first = min(total-1, max(1, (2*total*first+first+second)/(2*(first+second))))
	h.blocks = [2]int{first, total - first}
}

// balance moves units until each side can make its blocks, as the whole can. No step
// undoes an earlier one.
func (h *halving) balance() {
	q := h.counts[0].quotas
	surplus := func(side int, counts []int, u int32) int {
		return counts[q.class[u]] - h.blocks[side]*q.need[q.class[u]]
	}
	for to := range 2 { // the needs of each class
		h.move(to, func(u int32) bool { return surplus(to, h.counts[to].all, u) < 0 })
	}
	// Room for the required units. One may go where there is room, or where it
	// takes the place of an optional one. That makes room for the third pass.
	over := [2]int{h.counts[0].over(h.blocks[0]), h.counts[1].over(h.blocks[1])}
	for _, to := range [...]int{0, 1, 0} {
		from := 1 - to
		h.move(to, func(u int32) bool {
			if max(over[0], over[1]) <= 0 || !q.Needs(u) || surplus(from, h.counts[from].required, u) <= 0 {
				return false
			}
			if surplus(to, h.counts[to].required, u) >= 0 {
				if over[from] <= 0 || over[to] >= 0 {
					return false
				}
				over[to]++
			}
			over[from]--
			return true
		})
	}
	for to := range 2 { // the least size
		h.move(to, func(u int32) bool {
			return h.counts[to].size < h.blocks[to]*q.Rank && surplus(1-to, h.counts[1-to].all, u) > 0
		})
	}
}

// move brings to one side the units of the other that it wants, nearest first.
func (h *halving) move(to int, wants func(u int32) bool) {
	for i := range h.units {
		if to == 1 {
			i = len(h.units) - 1 - i
		}
		if u := h.units[i]; int(h.sides[i]) != to && wants(u) {
			h.sides[i] = uint8(to)
			h.counts[to].add(u, 1)
			h.counts[1-to].add(u, -1)
		}
	}
}

// halves reorders the units by side, and returns the two stretches.
func (h *halving) halves() [2][]int32 {
	front := 0
	for i, side := range h.sides {
		if side == 0 {
			h.units[i], h.units[front] = h.units[front], h.units[i]
			front++
		}
	}
	return [2][]int32{slices.Clip(h.units[:front]), h.units[front:]}
}

// pick returns the required units of a cell, and the optional ones that they need.
func (q *quotas) pick(w *core.Worker, cell []int32) (block []int32) {
	if q.Required == nil {
		return cell
	}
	block = slices.DeleteFunc(slices.Clone(cell), func(u int32) bool { return !q.Needs(u) })
	centre := cell[0]
	if len(block) > 0 {
		centre = block[0]
	}
	c, lacking := q.census(block), 0
	for class, need := range q.need {
		lacking += max(0, need-c.all[class])
	}
	for _, n := range w.ByDistance(nil, centre, cell) {
		switch u := n.Unit; {
		case q.Needs(u):
		case c.all[q.class[u]] < q.need[q.class[u]]:
			lacking--
			fallthrough
		case len(block)+lacking < q.Rank:
			block = append(block, u)
			c.add(u, 1)
		}
	}
	return block
}
