package laminar

// A set counts in an array, unless the groups far outnumber what it can hold:
// three different values out of a million must not cost a million counters.
const (
	alwaysDense = 1024
	denseRatio  = 64
)

type set struct {
	oracle  *Oracle
	dense   []int32 // members by group
	sparse  map[int32]int32
	touched []int32 // the groups that have a member
}

func (o *Oracle) newSet() *set {
	if o.sparse {
		return &set{oracle: o, sparse: map[int32]int32{}}
	}
	return &set{oracle: o, dense: make([]int32, len(o.nodes))}
}

func (s *set) count(g int32) int32 {
	if s.dense != nil {
		return s.dense[g]
	}
	return s.sparse[g]
}

// full returns the first full group from g outwards, or 0.
func (s *set) full(g int32) int32 {
	nodes := s.oracle.nodes
	for g != 0 && s.count(g) < nodes[g].capacity {
		g = nodes[g].parent
	}
	return g
}

func (s *set) Accepts(e int) bool { return s.full(s.oracle.innermost.At(e)) == 0 }

func (s *set) Add(e int) bool {
	g := s.oracle.innermost.At(e)
	if s.full(g) != 0 {
		return false
	}
	for ; g != 0; g = s.oracle.nodes[g].parent {
		count := s.count(g)
		if count == 0 {
			s.touched = append(s.touched, g)
		}
		if s.dense != nil {
			s.dense[g] = count + 1
		} else {
			s.sparse[g] = count + 1
		}
	}
	return true
}

func (s *set) Reset() {
	for _, g := range s.touched {
		if s.dense != nil {
			s.dense[g] = 0
		} else {
			delete(s.sparse, g)
		}
	}
	s.touched = s.touched[:0]
}
