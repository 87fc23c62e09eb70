package anneal

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A move is one kind of change to a patch.
type move struct {
	name string
	// share is its weight among the tries. The cheap moves get most.
	share   int
	applies func(a *annealing) bool
	// try proposes the change at a member of block at. It keeps the change, and says so,
	// if the gate allows it and it adds less than tolerance to the price.
	try func(p *patch, at, member int, tolerance float64) (kept bool)
}

var moves = []move{
	drawing: {name: "draw"},
	{"relocate", 7, always, (*patch).relocate},
	{"swap", 5, always, (*patch).swap},
	{"regroup", 4, always, (*patch).regroup},
	{"drop", 2, (*annealing).weighsOptional, (*patch).drop},
}

// drawing is the move of the units that have no block, and so has no share.
const drawing = 0

func always(*annealing) bool { return true }

// weighsOptional reports whether the loss can gain by units that need no block.
func (a *annealing) weighsOptional() bool {
	totals, _ := a.Size()
	return totals > 0 && a.Required != nil
}

func (a *annealing) chooseMoves() {
	for kind, m := range moves {
		if m.share > 0 && m.applies(a) {
			a.deck = append(a.deck, slices.Repeat([]uint8{uint8(kind)}, m.share)...)
		}
	}
}

func (p *patch) record(kind uint8, kept bool) {
	p.counts[kind].Tried++
	if kept {
		p.counts[kind].Kept++
	}
}

// countMoves adds what the patches counted to the solution's counts.
func (a *annealing) countMoves() {
	for kind, m := range moves {
		count := core.MoveCount{Name: m.name}
		for p := range a.workers.All() {
			count.Tried, count.Kept = count.Tried+p.counts[kind].Tried, count.Kept+p.counts[kind].Kept
		}
		a.Count(count)
	}
}
