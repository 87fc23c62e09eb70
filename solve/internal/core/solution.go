package core

import "slices"

// A Solution is the best partition and bound so far, which each stage improves.
type Solution struct {
	*Instance
	Part  *Partition
	Bound Bound
	// Moves counts each kind of move, in the order that they were first tried.
	Moves []MoveCount

	slots  []int32
	rounds uint64
}

// A MoveCount says how often a kind of move was tried, and how often it was kept.
type MoveCount struct {
	Name        string
	Tried, Kept int64
}

// Count adds to the count of the move with that name.
func (s *Solution) Count(more MoveCount) {
	if more.Tried == 0 {
		return
	}
	at := slices.IndexFunc(s.Moves, func(c MoveCount) bool { return c.Name == more.Name })
	if at < 0 {
		s.Moves = append(s.Moves, more)
		return
	}
	s.Moves[at].Tried += more.Tried
	s.Moves[at].Kept += more.Kept
}

// Slots returns scratch memory by unit, in which the running stage notes the block that
// holds each unit that it is changing.
func (s *Solution) Slots() []int32 {
	if s.slots == nil {
		s.slots = make([]int32, s.Len())
	}
	return s.slots
}

// NextRound returns a new number each time, which seeds a round's random choices.
func (s *Solution) NextRound() uint64 {
	s.rounds++
	return s.rounds
}
