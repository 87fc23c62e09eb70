package repair

import (
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/optional"
)

// A search holds connected blocks that may be broken, and what their faults cost.
type search struct {
	*core.Worker
	solution *core.Solution
	part     *core.Partition // the last legal blocks: the solution's, or a copy of them
	rival    *atomic.Int64   // if positive, one more than the work in which another search has finished
	scale    *core.Scale
	width    float64 // two units of a block that are farther apart are a fault

	blocks        []block
	loads         []int64 // a core.Load for each block
	empty, broken []int32
	counts        []blockCount // by component

	// By unit:
	slot, place []int32   // its block, or None, and its place there
	component   []int32   // nil if there is just one
	outer       []bool    // see markOuter
	far         []int32   // how many units of its block are too far from it
	weight      []float64 // what it adds to the price of each such pair

	// pairShare is one over a typical block's size. A unit that is too far from a whole
	// block then costs about as much as one that is missing.
	pairShare float64
	raised    int // weights, since they were last lowered
	journal   journal
	ledger    *ledger // nil unless there is a loss to lower
	mover
}

type block struct {
	units         []int32
	outer         []int32 // those of units that are outer
	counted, read float64 // its miss, by core.Scale.Miss and by core.Scale.MissOf
	weight        float64 // the price of each unit of that
	farPairs      int32
	brokenAt      int32 // its place among the broken blocks, or -1
}

func (b *block) miss() float64 { return b.counted + b.read }

// A blockCount is the number of blocks in a component, and the range that it must end in.
type blockCount struct {
	now int
	core.Range
}

func newSearch(solution *core.Solution) *search {
	n := solution.Len()
	s := &search{Worker: solution.NewWorker(), solution: solution, part: solution.Part, width: core.Unlimited, mover: mover{tolerance: rounding, first: core.None}}
	s.Random, s.Patience, s.scale = core.NewRandom(solution.NextRound(), 0), core.Patience, s.NewScale()
	s.slot, s.place, s.far = slices.Repeat([]int32{core.None}, n), make([]int32, n), make([]int32, n)
	s.outer = make([]bool, n)
	s.weight, s.tally = slices.Repeat([]float64{1}, n), make([]core.MoveCount, len(moves))
	components := s.Components()
	if components.Len() > 1 {
		s.component = make([]int32, n)
	}
	ranges, _ := s.Ranges()
	for i, r := range ranges {
		s.counts = append(s.counts, blockCount{Range: r})
		for j := 0; j < len(components.At(i)) && s.component != nil; j++ {
			s.component[components.At(i)[j]] = int32(i)
		}
	}
	blocks := solution.Part.Count()
	s.blocks, s.loads = make([]block, 0, blocks), make([]int64, 0, blocks*s.scale.Size())
	s.loadBlocks()
	s.pairShare = float64(1+blocks) / float64(1+solution.Part.Placed())
	s.Work = 0 // the budget is for the search
	return s
}

// reload goes back to the last legal blocks, and keeps the weights of the units.
func (s *search) reload() {
	s.aimAt(core.Unlimited)
	for u := range int32(s.Len()) {
		s.put(u, core.None)
	}
	for at := range s.blocks {
		s.judge(int32(at))
		s.blocks[at].weight = 1
	}
	s.loadBlocks()
}

func (s *search) loadBlocks() {
	var units []int32
	for _, head := range s.part.Heads(nil) {
		units = s.part.Members(units[:0], head)
		for _, piece := range s.Pieces(units) {
			s.fill(s.newBlock(), piece)
		}
	}
}

func (s *search) componentOf(u int32) int32 {
	if s.component == nil {
		return 0
	}
	return s.component[u]
}

func (s *search) load(at int32) core.Load {
	return s.loads[int(at)*s.scale.Size():][:s.scale.Size()]
}

// newBlock returns a block with no units. It stays among the empty ones until it is filled.
func (s *search) newBlock() int32 {
	if len(s.empty) == 0 {
		s.empty = append(s.empty, int32(len(s.blocks)))
		s.blocks, s.loads = append(s.blocks, block{weight: 1, brokenAt: -1}), append(s.loads, make([]int64, s.scale.Size())...)
	}
	return s.empty[len(s.empty)-1]
}

// fill adds units to block at, and judges it.
func (s *search) fill(at int32, units []int32) {
	for _, u := range units {
		s.put(u, at)
	}
	s.judge(at)
}

// put moves u to block at, or to none. Both blocks must then be judged.
func (s *search) put(u, at int32) {
	const putWork = 8
	s.Work += putWork
	s.journal.note(u, s.slot[u])
	s.ledger.move(u, at)
	if from := s.slot[u]; from != core.None {
		b := &s.blocks[from]
		last := b.units[len(b.units)-1]
		b.units[s.place[u]], s.place[last] = last, s.place[u]
		b.units = b.units[:len(b.units)-1]
		if s.outer[u] {
			i := slices.Index(b.outer, u)
			b.outer = slices.Delete(b.outer, i, i+1)
		}
		s.scale.Add(s.load(from), u, -1)
		if s.far[u] > 0 {
			s.countFar(u, b, -1)
		}
		if len(b.units) == 0 {
			s.empty = append(s.empty, from)
			s.counts[s.componentOf(u)].now--
		}
	}
	s.slot[u] = at
	if at == core.None {
		return
	}
	b := &s.blocks[at]
	if len(b.units) == 0 {
		i := len(s.empty) - 1
		for s.empty[i] != at {
			i--
		}
		s.empty = slices.Delete(s.empty, i, i+1)
		s.counts[s.componentOf(u)].now++
	}
	s.countFar(u, b, 1)
	s.place[u], b.units = int32(len(b.units)), append(b.units, u)
	if s.outer[u] {
		b.outer = append(b.outer, u)
	}
	s.scale.Add(s.load(at), u, 1)
}

// judge brings the miss of a block up to date. None is no block.
func (s *search) judge(at int32) {
	if at == core.None {
		return
	}
	b := &s.blocks[at]
	b.counted, b.read = 0, 0
	if len(b.units) > 0 {
		b.counted, b.read = s.counted(s.load(at)), s.scale.MissOf(b.units)
	}
	s.list(at)
	s.ledger.judge(at)
}

// counted is the miss of a load. Any miss at all counts for something, or the last little
// of a sum would never be made up.
func (s *search) counted(load core.Load) float64 {
	const anyMiss = 0.5 // units
	if miss := s.scale.Miss(load); miss > 0 {
		return miss + anyMiss
	}
	return 0
}

// list keeps a block among the broken ones just while it is.
func (s *search) list(at int32) {
	b := &s.blocks[at]
	switch broken := b.miss() > 0 || b.farPairs > 0; {
	case broken && b.brokenAt < 0:
		b.brokenAt, s.broken = int32(len(s.broken)), append(s.broken, at)
	case !broken && b.brokenAt >= 0:
		last := s.broken[len(s.broken)-1]
		s.broken[b.brokenAt], s.blocks[last].brokenAt = last, b.brokenAt
		s.broken, b.brokenAt = s.broken[:len(s.broken)-1], -1
	}
}

// store makes the blocks, none of which is broken, the last legal ones.
func (s *search) store() { s.storeSlots(s.slot) }

func (s *search) storeSlots(slot []int32) {
	part, heads := s.part, slices.Repeat([]int32{core.None}, len(s.blocks))
	for u, at := range slot {
		switch {
		case at == core.None:
			part.Head[u] = core.None
		case heads[at] == core.None:
			heads[at] = int32(u)
			part.Store(heads[at:at+1], 0)
		default:
			part.Link(int32(u), heads[at])
		}
	}
	part.Measure(s.Instance)
	if s.Required != nil {
		optional.DropIdle(s.Instance, part)
	}
	s.Work += 4 * int64(s.Len())
}
