package refine

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A trial is a change to a patch that can be undone. The units' slots stay as
// they were until it is kept.
type trial struct {
	saved []savedBlock
	loose []int32
	room  float64 // how much the price may yet rise
}

type savedBlock struct {
	at int
	core.Block
}

func (p *patch) begin(tolerance float64) {
	p.saved, p.loose, p.room = p.saved[:0], p.loose[:0], tolerance
}

// change returns block at, having saved it.
func (p *patch) change(at int) *core.Block {
	b := &p.blocks[at]
	for i := range p.saved {
		if p.saved[i].at == at {
			return b
		}
	}
	last := len(p.saved)
	p.saved = slices.Grow(p.saved, 1)[:last+1]
	p.saved[last].at = at
	p.saved[last].Copy(b)
	p.Work += int64(8 + len(b.Members)/8)
	return b
}

func (p *patch) dissolve(at int) {
	b := p.change(at)
	p.room += p.priceOf(b)
	p.loose, b.Members = b.Units(p.loose), b.Members[:0]
}

// addBlock makes a block of a basis.
func (p *patch) addBlock(basis []int32) {
	at := 0
	for at < len(p.blocks) && len(p.blocks[at].Members) > 0 {
		at++
	}
	if at == len(p.blocks) {
		p.newBlock()
	}
	b := p.change(at)
	p.homes = append(p.homes, int32(at))
	p.Fill(b, basis)
	if p.room -= p.priceOf(b); b.Width() > p.limit {
		p.room = math.Inf(-1)
	}
}

// finish places the loose units in random order, and keeps the trial if it has
// room left. A trial on huge blocks can cost more than the round has, and is then
// dropped.
func (p *patch) finish() {
	for len(p.loose) > 0 && p.room > 0 && p.Work < p.stop {
		i, last := p.random.below(len(p.loose)), len(p.loose)-1
		u := p.loose[i]
		home, ends, added := p.bestHome(u, p.homes, p.room)
		if home < 0 {
			break
		}
		p.loose[i], p.loose = p.loose[last], p.loose[:last]
		p.Add(p.change(home), u, false, ends)
		p.room -= added
	}
	if len(p.loose) > 0 || p.room <= 0 {
		p.undo()
		return
	}
	for i := range p.saved {
		p.claim(p.saved[i].at)
	}
}

func (p *patch) undo() {
	for i := range p.saved {
		saved := &p.saved[i]
		saved.Block, p.blocks[saved.at] = p.blocks[saved.at], saved.Block
	}
}
