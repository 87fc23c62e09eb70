package repair

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

const (
	// A visit tries so many moves, and a few more for each unit of the block, before it
	// raises weights. With far fewer, weights rise on faults that a move could have mended.
	triesPerVisit, triesPerUnit = 120, 2
	// growth is the share by which a weight rises, beside 1. It lets a weight catch up
	// with a fault of any size.
	growth = 0.06
	// memory is the share of each weight above 1 that is kept, each time that there have
	// been as many rises as there are blocks.
	memory = 0.8
)

// visit tries moves at a broken block until one lowers the price. If none does, it makes
// the block's faults dearer.
func (s *search) visit(at int32) {
	for range triesPerVisit + triesPerUnit*len(s.blocks[at].units) {
		if s.blocks[at].brokenAt < 0 || s.tryMove(at) < 0 {
			return
		}
	}
	s.raiseWeights(at)
}

func (s *search) raiseWeights(at int32) {
	b := &s.blocks[at]
	if b.miss() > 0 {
		b.weight = heavier(b.weight)
	}
	for _, u := range b.units {
		if s.far[u] > 0 {
			s.weight[u] = heavier(s.weight[u])
		}
	}
	s.raised++
	if s.raised >= s.blockCount() {
		s.lowerWeights()
	}
}

func heavier(weight float64) float64 {
	const heaviest = 1e6 // far above any other price, and far below where sums lose the light ones
	return min(heaviest, weight+1+float64(growth*weight))
}

func (s *search) lowerWeights() {
	s.raised = 0
	s.Work += int64(s.Len() / 4)
	for i := range s.blocks {
		s.blocks[i].weight = 1 + float64((s.blocks[i].weight-1)*memory)
	}
	for u, weight := range s.weight {
		s.weight[u] = 1 + float64((weight-1)*memory)
	}
}

// resetWeights forgets the faults of the moves in the journal.
func (s *search) resetWeights() {
	for _, m := range s.journal.moves {
		s.weight[m.unit] = 1
		if m.from != core.None {
			s.blocks[m.from].weight = 1
		}
	}
}
