package anneal

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A patch is a few dozen neighbouring blocks, which one goroutine anneals.
type patch struct {
	*core.Worker
	part   *core.Partition
	slot   []int32
	deck   []uint8
	counts []core.MoveCount // by kind
	stop   int64            // the work at which this round ends
	brief  bool             // whether the run is too short for wide regroupings
	terms
	ledger ledger

	blocks []core.Block // some may be empty
	units  []int32      // of the blocks and the pool
	pool   []int32      // those in no block
	trial
	guesses

	list, basis, other, homes, around []int32
	near, offers                      []geometry.Neighbour
	lists, bases                      core.Lists
}

func (a *annealing) newPatch() *patch {
	return &patch{Worker: a.NewWorker(), part: a.Part, slot: a.slot, deck: a.deck, brief: a.brief, counts: make([]core.MoveCount, len(moves))}
}

// anneal loads some blocks, tries random moves on them, and stores them again. A
// move is taken unless it raises the price by more than a random tolerance.
func (p *patch) anneal(ctx context.Context, heads, pool []int32, perUnit int64) {
	const (
		moveWork    = 8    // of drawing a move
		movesAtOnce = 1024 // between two looks at the context
	)
	widthsAlone := p.ledger.size == 0
	if widthsAlone && !slices.ContainsFunc(heads, func(head int32) bool { return p.part.Width[head] > 0 }) {
		return
	}
	p.load(heads, pool)
	p.stop = p.Work + perUnit*int64(len(p.units))
	for move := 1; p.Work < p.stop && (move%movesAtOnce != 0 || ctx.Err() == nil); move++ {
		p.Work += moveWork
		at := int(p.slot[p.units[p.Random.Below(len(p.units))]])
		if at < 0 {
			p.record(drawing, p.draw())
			continue
		}
		b := &p.blocks[at]
		if widthsAlone && b.Width() == 0 {
			continue
		}
		member := p.Random.Below(len(b.Members))
		tolerance := p.tolerance(at)
		kind := p.deck[p.Random.Below(len(p.deck))]
		p.record(kind, moves[kind].try(p, at, member, tolerance))
	}
	p.store()
}

// tolerance draws how much a move at a block may add to the price.
func (p *patch) tolerance(at int) float64 {
	if p.heat == 0 {
		return 0
	}
	b := &p.blocks[at]
	scale := b.Width()
	if p.ledger.size > 0 {
		scale = p.ledger.own(at) / float64(len(b.Members))
	}
	return p.heat * scale * p.Random.Exponential()
}

// lossOf returns what the transfers would add to the objective's loss, in widths.
func (p *patch) lossOf(transfers ...transfer) float64 {
	if p.ledger.size == 0 {
		return 0
	}
	added, work := p.ledger.try(transfers...)
	p.Work += work
	return added
}

func (p *patch) load(heads, pool []int32) {
	p.blocks, p.units = p.blocks[:0], p.units[:0]
	p.hits, p.misses = 0, 0
	p.lists.Reset()
	for _, head := range heads {
		at, start := p.newBlock(), len(p.units)
		p.units = p.part.Members(p.units, head)
		p.Fill(&p.blocks[at], p.units[start:])
		p.claim(at)
		if len(p.units)-start > p.Rank {
			p.lists.Units = p.blocks[at].Units(p.lists.Units)
		}
		p.lists.End()
	}
	p.Bases(&p.bases, &p.lists)
	for at := range p.blocks {
		if basis := p.bases.At(at); len(basis) > 0 {
			p.blocks[at].MarkCore(basis)
		}
	}
	p.units, p.pool = append(p.units, pool...), pool
	for _, u := range pool {
		p.slot[u] = core.None
	}
	if p.ledger.size > 0 {
		p.ledger.load(p.blocks)
	}
	p.Focus(p.units)
}

// store writes the blocks back. Each gets a random head, which decides its patch
// in the next round, so that a long block meets all its neighbours in time.
func (p *patch) store() {
	for _, u := range p.pool {
		p.part.Head[u] = core.None
	}
	for i := range p.blocks {
		if b := &p.blocks[i]; len(b.Members) > 0 {
			p.list = b.Units(p.list[:0])
			head := p.Random.Below(len(p.list))
			p.list[0], p.list[head] = p.list[head], p.list[0]
			p.part.Store(p.list, b.Width())
		}
	}
}

// newBlock appends an empty block, reusing the memory of an earlier one.
func (p *patch) newBlock() int {
	at := len(p.blocks)
	p.blocks = slices.Grow(p.blocks, 1)[:at+1]
	p.blocks[at].Members = p.blocks[at].Members[:0]
	return at
}

// claim records that block at holds its members.
func (p *patch) claim(at int) {
	for _, m := range p.blocks[at].Members {
		p.slot[m.Unit] = int32(at)
	}
}
