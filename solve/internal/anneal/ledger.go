package anneal

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/loss"
)

// A ledger keeps the objective's totals for the blocks of one patch, and prices
// changes to them. Under [loss.Tight] it has no size, and is never consulted.
//
// Patches that run at once cannot see each other's moves, and would all correct the
// same imbalance. So each acts as if the others made the same change as it does.
// The squared length is convex, so the sum of their changes gains at least as much.
type ledger struct {
	loss.Objective
	size   int     // of a block's totals
	weight float64 // turns loss into width
	peers  float64 // the patches that run at once, this one included

	totals    []float64 // size for each block
	imbalance []float64 // as if each peer had made this patch's changes

	// The change that was last priced.
	touched             []int32
	newTotals, newShare []float64
}

// A transfer takes a unit from one block of a patch to another. Either may be
// core.None, for no block.
type transfer struct{ unit, from, to int32 }

func (l *ledger) of(at int32) []float64 {
	if end := int(at+1) * l.size; end > len(l.totals) {
		l.totals = append(l.totals, make([]float64, end-len(l.totals))...)
	}
	return l.totals[int(at)*l.size:][:l.size]
}

func (l *ledger) load(blocks []core.Block) {
	l.totals = l.totals[:0]
	for at := range blocks {
		for _, m := range blocks[at].Members {
			l.Add(l.of(int32(at)), m.Unit, 1)
		}
	}
}

// own returns the own loss of a block, in widths.
func (l *ledger) own(at int) float64 {
	return l.weight * l.Price(l.of(int32(at)), l.imbalance, 0)
}

// try returns what the transfers would add to the loss, in widths, and the work
// that it took to find out.
func (l *ledger) try(transfers ...transfer) (added float64, work int64) {
	l.touched, l.newTotals = l.touched[:0], l.newTotals[:0]
	for _, t := range transfers {
		l.stage(t.from, t.unit, -1)
		l.stage(t.to, t.unit, 1)
	}
	l.newShare = append(l.newShare[:0], l.imbalance...)
	for i, at := range l.touched {
		added += l.Price(l.newTotals[i*l.size:][:l.size], l.newShare, l.peers) - l.Price(l.of(at), l.newShare, -l.peers)
	}
	added += (loss.SquaredLength(l.newShare) - loss.SquaredLength(l.imbalance)) / l.peers
	// A step is about as much arithmetic as four totals take.
	return float64(l.weight * added), int64((len(transfers) + len(l.touched)) * (4 + l.size/4))
}

func (l *ledger) stage(at, u int32, sign float64) {
	if at == core.None {
		return
	}
	i := slices.Index(l.touched, at)
	if i < 0 {
		i, l.touched, l.newTotals = len(l.touched), append(l.touched, at), append(l.newTotals, l.of(at)...)
	}
	l.Add(l.newTotals[i*l.size:][:l.size], u, sign)
}

// commit makes the change that was last priced.
func (l *ledger) commit() {
	for i, at := range l.touched {
		copy(l.of(at), l.newTotals[i*l.size:])
	}
	copy(l.imbalance, l.newShare)
}
