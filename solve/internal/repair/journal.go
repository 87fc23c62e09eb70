package repair

import (
	"slices"
)

// A journal lists the moves since a checkpoint, so that they can be taken back.
type journal struct {
	open  bool
	moves []struct{ unit, from int32 }
}

func (j *journal) note(u, from int32) {
	if j.open {
		j.moves = append(j.moves, struct{ unit, from int32 }{u, from})
	}
}

func (s *search) checkpoint() { s.journal = journal{open: true, moves: s.journal.moves[:0]} }

// rollBack returns to the last checkpoint.
func (s *search) rollBack() {
	s.journal.open = false
	var touched []int32
	for _, m := range slices.Backward(s.journal.moves) {
		touched = append(touched, m.from, s.slot[m.unit])
		s.put(m.unit, m.from)
	}
	slices.Sort(touched)
	for _, at := range slices.Compact(touched) {
		s.judge(at)
	}
}
