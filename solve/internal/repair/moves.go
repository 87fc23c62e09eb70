package repair

import (
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// A move is one kind of change at a block.
type move struct {
	name string
	// Its weight among the tries, while faults are mended and while a loss is lowered.
	mending, lowering int
	applies           func(s *search) bool
	// try proposes the change, and keeps it if it adds no more than the tolerance. It returns
	// what it added to the price, or refused.
	try func(s *search, at int32) float64
}

var moves = []move{
	{"give", 8, 32, always, (*search).give},
	{"take", 8, 4, always, (*search).take},
	{"trade", 28, 12, (*search).hasLimits, (*search).trade},
	{"recut", 2, 2, always, (*search).recut},
	{"split", 1, 1, (*search).countIsFree, (*search).split},
	{"merge", 1, 1, (*search).countIsFree, (*search).merge},
	{"shift", 1, 1, (*search).mayShift, (*search).shift},
}

func always(*search) bool { return true }

// hasLimits reports whether a unit may be unable to move alone.
func (s *search) hasLimits() bool { return s.ledger == nil || s.Bounded() || s.BasisSize > 1 }

func (s *search) countIsFree() bool { return s.Blocks == 0 }

// A loss gains by a shift even where the number is free, since a merge alone costs too much.
// A shift needs the journal for itself.
func (s *search) mayShift() bool {
	loose := func(c blockCount) bool { return c.Fewest < c.Most }
	return !s.journal.open && (s.Blocks > 0 || s.ledger != nil || !slices.ContainsFunc(s.counts, loose))
}

// chooseMoves fills the deck with the moves that apply, each as many times as its weight.
func (s *search) chooseMoves() {
	s.deck = s.deck[:0]
	for kind, m := range moves {
		share := m.mending
		if s.ledger != nil {
			share = m.lowering
		}
		if m.applies(s) {
			s.deck = append(s.deck, slices.Repeat([]uint8{uint8(kind)}, share)...)
		}
	}
}

var refused = math.Inf(1)

// rounding is a change of price that counts as none.
const rounding = 1e-9

// mover is a search's memory for its moves.
type mover struct {
	deck        []uint8
	tally       []core.MoveCount // by kind
	tolerance   float64          // how much the next move may add to the price
	first       int32            // the member that it is to start from, or None for any
	stalled     bool             // whether the next change in the number of blocks is to be forced
	cutWork     int64
	trial, both []int32
	pairs       []farPair
	places      []int32
	sums        []int64
}

func (s *search) tryMove(at int32) float64 {
	const drawWork = 8
	s.Work += drawWork
	kind := s.deck[s.Random.Below(len(s.deck))]
	added := moves[kind].try(s, at)
	s.tally[kind].Tried++
	if added < refused {
		s.tally[kind].Kept++
	}
	if added > -rounding {
		return max(0, added)
	}
	return added
}

func (s *search) countMoves() {
	for kind, count := range s.tally {
		count.Name = moves[kind].name
		s.solution.Count(count)
	}
}

func (s *search) member(at int32) int32 {
	units := s.blocks[at].units
	return units[s.Random.Below(len(units))]
}

// suspect returns a member of block at, mostly one that is too far from another.
func (s *search) suspect(at int32) int32 {
	const focus = 0.7 // the others may have to leave too, to make room
	b := &s.blocks[at]
	first := s.Random.Below(len(b.units))
	if b.farPairs == 0 || s.Random.Fraction() > focus {
		return b.units[first]
	}
	for i := first; ; i = (i + 1) % len(b.units) {
		if s.far[b.units[i]] > 0 {
			s.Work += int64((i + len(b.units) - first) % len(b.units) / 4)
			return b.units[i]
		}
	}
}

// beside returns a unit near u that is not in its block, or None if it draws none. The
// longer the block has been broken, the further it looks.
func (s *search) beside(u int32) int32 {
	const draws, blocksAround = 3, 4 // at first it looks among that many blocks' worth of units
	const farEvery = 16              // draws for the last so many faults, which may pass from block to block and gain no weight
	b := &s.blocks[s.slot[u]]
	weight, width := max(1, b.weight, s.weight[u]), 0.0
	if weight > 1 || len(s.broken) < farEvery && s.Random.Below(farEvery) == 0 {
		width = s.width
	}
	breadth := int(min(float64(s.Len()), blocksAround*float64(max(len(b.units), s.BasisSize))*math.Sqrt(weight)))
	for range draws + len(s.Neighbours(u))/2 {
		s.Work += 2
		if v := s.Draw(u, breadth, width); s.slot[v] != s.slot[u] && s.componentOf(v) == s.componentOf(u) {
			return v
		}
	}
	return core.None
}

// border returns a member of block at, as pick draws them, and a unit beside it.
func (s *search) border(at int32, pick func(*search, int32) int32) (u, v int32) {
	const draws = 4
	u, s.first = s.first, core.None
	if u != core.None && s.slot[u] == at {
		return u, s.beside(u)
	}
	for range draws {
		u = pick(s, at)
		v = s.beside(u)
		if v != core.None {
			break
		}
	}
	return u, v
}

// give moves a member to a block beside it, or out of all blocks.
func (s *search) give(at int32) float64 {
	u, v := s.border(at, (*search).suspect)
	switch {
	case !s.Needs(u) && s.Random.Below(2) == 0:
		return s.exchange(at, core.None, u, core.None)
	case v == core.None || s.slot[v] == core.None:
		return refused
	}
	return s.exchange(at, s.slot[v], u, core.None)
}

// take moves a unit beside the block into it.
func (s *search) take(at int32) float64 {
	_, v := s.border(at, (*search).member)
	if v == core.None {
		return refused
	}
	return s.exchange(at, s.slot[v], core.None, v)
}

// trade swaps a member for a unit of another block. One of the two is drawn from beside
// the block that it goes to.
func (s *search) trade(at int32) float64 {
	pick, fromMember := (*search).member, s.Random.Below(2) == 0
	if fromMember {
		pick = (*search).suspect
	}
	u, v := s.border(at, pick)
	if v == core.None {
		return refused
	}
	other := s.slot[v]
	if fromMember && other != core.None {
		v = s.toucher(other, at, (*search).member)
	} else if other != core.None {
		u = s.toucher(at, other, (*search).suspect)
	} else {
		u = s.suspect(at)
	}
	if u == core.None || v == core.None || other == core.None && s.Needs(u) {
		return refused
	}
	return s.exchange(at, other, u, v)
}

// toucher returns a member of block at that touches the other block, or None.
func (s *search) toucher(at, other int32, pick func(*search, int32) int32) int32 {
	const draws = 4
	for range draws {
		if u := pick(s, at); s.Touches(s.slot, u, other) {
			return u
		}
	}
	return core.None
}
