package core

// A Set is a hash set of units that is emptied in constant time. Its memory follows
// its size and not the problem's, so every goroutine can have several. The zero
// value is empty.
type Set struct {
	// A cell holds a generation above a unit, and is free unless that is current.
	cells      []uint64
	generation uint64
	size       int
}

// Reset empties the set.
func (s *Set) Reset() {
	s.generation, s.size = s.generation+1<<32, 0
	if s.generation == 0 {
		s.cells = nil
	}
}

// Fill makes the set hold just units.
func (s *Set) Fill(units []int32) {
	s.Reset()
	for _, u := range units {
		s.Add(u)
	}
}

// Has reports whether the set holds u.
func (s *Set) Has(u int32) bool { return s.size > 0 && *s.cell(u) == s.generation|uint64(u) }

// Add adds u, and reports whether it is new.
func (s *Set) Add(u int32) bool {
	if 4*s.size >= len(s.cells) {
		s.grow()
	}
	cell := s.cell(u)
	if *cell == s.generation|uint64(u) {
		return false
	}
	*cell = s.generation | uint64(u)
	s.size++
	return true
}

// cell returns the cell that holds u, or else the free one where it belongs.
func (s *Set) cell(u int32) *uint64 {
	const golden = 0x9E3779B97F4A7C15 // Fibonacci hashing
	mask := uint64(len(s.cells) - 1)
	for at := uint64(u) * golden >> 32; ; at++ {
		if cell := &s.cells[at&mask]; *cell < s.generation || int32(*cell) == u {
			return cell
		}
	}
}

func (s *Set) grow() {
	old, current := s.cells, s.generation
	*s = Set{cells: make([]uint64, max(64, 2*len(old))), generation: 1 << 32}
	for _, cell := range old {
		if cell >= current {
			s.Add(int32(cell))
		}
	}
}
