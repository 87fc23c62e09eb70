package repair

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
)

// A ledger keeps a search's loss, in units of what a typical move adds to it, and the best
// legal blocks so far. Nil keeps nothing, and every change costs 0.
type ledger struct {
	loss.Objective
	s       *search
	size    int     // of a block's totals
	borders bool    // whether each pair of neighbours in different blocks counts
	scale   float64 // turns loss into price

	totals []float64 // size for each block
	own    []float64 // by block: its loss
	total  float64
	sums   []float64 // of each prefix of a tree, and room for two sides

	least   float64
	best    []int32 // by unit: its slot when the total was least
	moved   []int32 // the units that have moved since
	isMoved []bool
}

func newLedger(s *search, objective loss.Objective) *ledger {
	l := &ledger{Objective: objective, s: s, scale: 1, best: slices.Clone(s.slot), isMoved: make([]bool, s.Len())}
	l.size, _ = objective.Size()
	_, l.borders = objective.(loss.Borders)
	for u, at := range s.slot {
		if at != core.None {
			l.Add(l.of(at), int32(u), 1)
		}
	}
	for at := range int32(len(s.blocks)) {
		l.judge(at)
	}
	if l.size > 0 && l.total > 0 {
		l.scale = float64(s.Len()) / l.total
	}
	l.total, l.least = 0, 0
	return l
}

func (l *ledger) of(at int32) []float64 {
	for len(l.own) <= int(at) {
		l.own, l.totals = append(l.own, 0), append(l.totals, make([]float64, l.size)...)
	}
	return l.totals[int(at)*l.size:][:l.size]
}

// cutBy returns by how many the pairs of neighbours in different blocks rise if u moves to
// block at.
func (l *ledger) cutBy(u, at int32) (more float64) {
	neighbours, slot := l.s.Neighbours(u), l.s.slot
	l.s.Work += int64(len(neighbours))
	for _, v := range neighbours {
		if slot[v] == slot[u] && slot[v] != core.None {
			more++
		}
		if slot[v] == at && at != core.None {
			more--
		}
	}
	return more
}

// move notes that u is about to move to block at.
func (l *ledger) move(u, at int32) {
	if l == nil {
		return
	}
	if !l.isMoved[u] {
		l.isMoved[u], l.moved = true, append(l.moved, u)
	}
	if l.borders {
		l.total += l.cutBy(u, at)
	}
	if from := l.s.slot[u]; from != core.None {
		l.Add(l.of(from), u, -1)
	}
	if at != core.None {
		l.Add(l.of(at), u, 1)
	}
}

// judge brings the loss of a block up to date.
func (l *ledger) judge(at int32) {
	if l == nil {
		return
	}
	own := l.Price(l.of(at), nil, 0)
	l.total, l.own[at] = l.total+float64(l.scale*(own-l.own[at])), own
}

// remember keeps the present blocks, which are legal, if they have the least loss so far.
func (l *ledger) remember(slot []int32) {
	if l.total >= l.least-rounding {
		return
	}
	for _, u := range l.moved {
		l.best[u], l.isMoved[u] = slot[u], false
	}
	l.least, l.moved = l.total, l.moved[:0]
}

// exchange returns what [search.exchange] would add.
func (l *ledger) exchange(sides []side) (added float64) {
	if l == nil {
		return 0
	}
	if l.borders {
		at, other, u, v := sides[0].at, sides[0].other, sides[0].out, sides[0].in
		if u != core.None {
			added += l.cutBy(u, other)
			l.s.slot[u] = other
			defer func() { l.s.slot[u] = at }()
		}
		if v != core.None {
			added += l.cutBy(v, at)
		}
		return added
	}
	for _, d := range sides {
		l.sums = append(l.sums[:0], l.of(d.at)...)
		if d.out != core.None {
			l.Add(l.sums, d.out, -1)
		}
		if d.in != core.None {
			l.Add(l.sums, d.in, 1)
		}
		added += l.Price(l.sums, nil, 0) - l.own[d.at]
	}
	l.s.Work += int64(len(sides) * (4 + l.size/2))
	return float64(l.scale * added)
}

// sumUp prepares [ledger.ofSides] for the units of order.
func (l *ledger) sumUp(order []int32) {
	if l == nil || l.size == 0 {
		return
	}
	l.sums = append(l.sums[:0], make([]float64, l.size*(len(order)+3))...)
	for i, u := range order {
		copy(l.sums[(i+1)*l.size:], l.sums[i*l.size:][:l.size])
		l.Add(l.sums[(i+1)*l.size:][:l.size], u, 1)
	}
	l.s.Work += int64(len(order) * (2 + l.size))
}

// ofSides returns the blocks' own losses if one has the units from lo to hi-1 of the n that
// were summed up, and another the rest.
func (l *ledger) ofSides(lo, hi, n int) float64 {
	if l == nil || l.size == 0 {
		return 0
	}
	inside, outside := twoSides(l.sums, l.size, lo, hi, n)
	l.s.Work += int64(4 + l.size)
	return float64(l.scale * (l.Price(inside, nil, 0) + l.Price(outside, nil, 0)))
}

// ofBlocks returns the own losses of two blocks.
func (l *ledger) ofBlocks(at, other int32) float64 {
	if l == nil {
		return 0
	}
	l.of(max(at, other))
	return float64(l.scale * (l.own[at] + l.own[other]))
}

// border returns how many pairs of neighbours join units to those for which beyond holds, if
// they count.
func (l *ledger) border(units []int32, beyond func(int32) bool) (pairs float64) {
	for i := 0; l != nil && l.borders && i < len(units); i++ {
		for _, v := range l.s.Neighbours(units[i]) {
			l.s.Work++
			if beyond(v) {
				pairs++
			}
		}
	}
	return pairs
}
