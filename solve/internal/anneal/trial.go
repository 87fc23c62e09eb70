package anneal

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A trial is a change to a patch that can be undone.
type trial struct {
	saved []savedBlock
	loose []int32
	room  float64 // how much the price may yet rise
	// credit is what the objective's loss might fall by, which is known only at the
	// end. Until then it is added to the room.
	credit    float64
	transfers []transfer
}

type savedBlock struct {
	at int
	core.Block
}

func (p *patch) begin(tolerance float64) {
	p.saved, p.loose, p.room, p.credit = p.saved[:0], p.loose[:0], tolerance, 0
	p.unchecked = p.unchecked[:0]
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
	const saveWork, copiedPerStep = 8, 8 // a copy is far cheaper than a distance
	p.Work += int64(saveWork + len(b.Members)/copiedPerStep)
	if p.ledger.size > 0 {
		p.credit += p.ledger.own(at)
	}
	return b
}

func (p *patch) dissolve(at int) {
	b := p.change(at)
	p.room += p.priceOf(b)
	for _, m := range b.Members {
		p.slot[m.Unit] = core.None
	}
	p.loose, b.Members = b.Units(p.loose), b.Members[:0]
}

// addBlock makes a block of units that are enough, and returns its number.
func (p *patch) addBlock(units []int32) int {
	at := 0
	for at < len(p.blocks) && len(p.blocks[at].Members) > 0 {
		at++
	}
	if at == len(p.blocks) {
		p.newBlock()
	}
	b := p.change(at)
	p.homes = append(p.homes, int32(at))
	p.Fill(b, units)
	p.claim(at)
	p.room -= p.priceOf(b)
	if b.Width() > p.limit || !p.Fits(units) {
		p.room = math.Inf(-1)
	}
	return at
}

// finish places the loose units in random order, and keeps the trial if it has
// room left. A trial on huge blocks can cost more than the round has, and is then
// dropped.
func (p *patch) finish() (kept bool) {
	for len(p.loose) > 0 && p.hopeful() && p.Work < p.stop {
		home, ends, added := p.nextLoose(p.room + p.credit)
		if home < 0 {
			break
		}
		last := len(p.loose) - 1
		p.Add(p.change(home), p.loose[last], false, ends)
		p.slot[p.loose[last]], p.loose = int32(home), p.loose[:last]
		p.room -= added
	}
	if len(p.loose) > 0 || !p.hopeful() || !p.keepsCount() || p.room <= p.lossOfTrial() || !p.confirmGuesses() {
		p.undo()
		return false
	}
	p.ledger.commit()
	return true
}

func (p *patch) keepsCount() bool {
	blocks := p.Blocks
	for _, saved := range p.saved {
		blocks += min(1, len(p.blocks[saved.at].Members)) - min(1, len(saved.Members))
	}
	return p.KeepsCount(p.Blocks, blocks)
}

// hopeful reports whether the trial could still be kept.
func (p *patch) hopeful() bool { return p.room+p.credit > 0 }

func (p *patch) lossOfTrial() float64 {
	if p.ledger.size == 0 {
		return 0
	}
	p.transfers = p.transfers[:0]
	for _, saved := range p.saved {
		for _, m := range saved.Members {
			if to := p.slot[m.Unit]; int(to) != saved.at {
				p.transfers = append(p.transfers, transfer{m.Unit, int32(saved.at), to})
			}
		}
	}
	return p.lossOf(p.transfers...)
}

func (p *patch) undo() {
	for i := range p.saved {
		saved := &p.saved[i]
		saved.Block, p.blocks[saved.at] = p.blocks[saved.at], saved.Block
		p.claim(saved.at)
	}
}
