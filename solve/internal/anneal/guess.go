package anneal

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

// Most trials are undone for their widths. So where questions are slow, and the
// nearest units have mostly been a basis, a trial guesses that they are one again. It
// asks only if it would be kept.

// guesses is a patch's record of that in one round.
type guesses struct {
	hits, misses int
	unchecked    []int // the blocks that this trial formed on a guess
}

// hitsPerMiss is how many right guesses must outweigh each wrong one, and how many
// questions come first. With fewer, too many good trials are lost to a wrong guess.
const hitsPerMiss = 3

// nearestBlock is [core.Worker.NearestBlock] among the loose units, or a guess at it.
func (p *patch) nearestBlock(u int32) (order, block []int32, guessed bool) {
	if !p.Slow || p.Oracle == nil {
		order, block = p.NearestBlock(u, p.loose, p.limit)
		return order, block, false
	}
	if p.hits >= hitsPerMiss*(1+p.misses) {
		p.near = p.ByDistance(p.near, u, p.loose)
		p.list = core.Units(p.list[:0], p.near)
		if p.Connected(p.list[:p.Rank]) {
			return p.list, p.list[:p.Rank], true
		}
	}
	order, block = p.NearestBlock(u, p.loose, p.limit)
	p.learn(len(block) > 0 && block[p.Rank-1] == order[p.Rank-1])
	return order, block, false
}

func (g *guesses) learn(hit bool) {
	if hit {
		g.hits++
	} else {
		g.misses++
	}
}

// confirmGuesses reports whether the blocks that were formed on a guess are enough.
func (p *patch) confirmGuesses() bool {
	for _, at := range p.unchecked {
		p.list = p.blocks[at].Units(p.list[:0])
		p.basis = p.Basis(p.basis[:0], p.list)
		p.learn(len(p.basis) > 0)
		if len(p.basis) == 0 {
			return false
		}
		p.blocks[at].MarkCore(p.basis)
	}
	return true
}
