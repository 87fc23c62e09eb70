package space

import (
	"math/bits"
	"slices"

	"github.com/mbgm/mbgm-matroid/internal/geometry"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// neighbourWork is the work of keeping one of many nearest neighbours in order.
const neighbourWork = 16

// A walker is the [core.Walker] of a space.
type walker struct {
	w            *core.Worker
	near         []geometry.Neighbour
	order, block []int32
	members      core.Set

	nearest [][]int32 // a cache for Draw: each list is a unit, and then those nearest to it
}

func (*walker) Connected([]int32) bool                            { return true }
func (*walker) Pieces(units []int32) [][]int32                    { return [][]int32{slices.Clone(units)} }
func (*walker) Focus([]int32)                                     {}
func (*walker) Touches([]int32, int32, int32) bool                { return true }
func (*walker) StaysConnected([]int32, int32, int32, int32) bool  { return true }
func (*walker) Touched(_ []int32, _ int32, given []int32) []int32 { return given }

func (s *walker) Reachable(u int32, width float64) []int32 {
	return core.Units(nil, s.w.Ball(u, width))
}

func (s *walker) Radius(u int32) (core.Bound, []int32) {
	w := s.w
	for k := 2*w.BasisSize + 8; ; k *= 4 {
		ball := w.Nearest(u, min(k, w.Len()), nil)
		w.Work += neighbourWork * int64(len(ball))
		if basis := w.Basis(nil, core.Units(nil, ball)); len(basis) > 0 {
			return core.Bound{Value: w.Distance(u, basis[len(basis)-1]), Proof: core.Ball, Units: []int32{u}}, basis
		}
		if k >= w.Len() {
			return core.Bound{}, nil
		}
	}
}

func (s *walker) Support(block []int32) []int32 {
	s.block = s.w.Basis(s.block[:0], block)
	return s.block
}

func (s *walker) NearestBlock(u int32, units []int32, _ float64) (near, block []int32) {
	s.near = s.w.ByDistance(s.near, u, units)
	s.order = core.Units(s.order[:0], s.near)
	return s.order, s.Support(s.order)
}

func (s *walker) Complete(members, pool []int32) []int32 {
	s.w.Work += int64(len(pool))
	s.members.Fill(members)
	list := slices.Clone(members)
	for _, u := range pool {
		if !s.members.Has(u) {
			list = append(list, u)
		}
	}
	basis := s.w.Basis(nil, list)
	if len(list) > len(pool) || len(basis) == 0 {
		return nil
	}
	return append(list[:len(members)], slices.DeleteFunc(basis, s.members.Has)...)
}

func (s *walker) Around(u int32, k int, among *geometry.Subset) []geometry.Neighbour {
	found := s.w.Nearest(u, k, among)
	s.w.Work += neighbourWork / 2 * int64(len(found))
	return found
}

// Draw takes one of the nearest units. Beyond those it steps along the index's order, by a
// stride of any scale, which reaches far units at no cost.
func (s *walker) Draw(u int32, breadth int, width float64) int32 {
	const (
		longestList = 64      // of nearest units; longer ones cost more than they help
		mostLists   = 1 << 15 // which take 8 MB
	)
	w, n := s.w, s.w.Len()
	if width > 0 && w.Random.Below(2) == 0 {
		scales := bits.Len(uint(n))
		if v := s.stride(u, 1<<(scales-min(w.Random.Below(scales), w.Random.Below(scales)))); w.Distance(u, v) <= width {
			return v
		}
	}
	rank := w.Random.Below(min(breadth, n))
	if rank >= longestList {
		return s.stride(u, rank)
	}
	if n > mostLists && width == 0 { // most such units are drawn from once, which a list does not repay
		return s.nearestStride(u, breadth)
	}
	if s.nearest == nil {
		s.nearest = make([][]int32, min(n, mostLists))
	}
	list := &s.nearest[int(u)%mostLists]
	if len(*list) <= 1+rank || (*list)[0] != u {
		*list = core.Units(append((*list)[:0], u), s.Around(u, min(n, longestList, 2*breadth), nil))
	}
	return (*list)[1+rank]
}

// nearestStride returns the nearest to u of a few units beside it in the index's order, since
// that order jumps at every cut of the tree.
func (s *walker) nearestStride(u int32, most int) int32 {
	const draws = 3
	best, least := u, core.Unlimited
	for range draws {
		v := s.stride(u, most)
		if d := s.w.Distance(u, v); d < least {
			best, least = v, d
		}
	}
	s.w.Work += draws
	return best
}

func (s *walker) stride(u int32, most int) int32 {
	lo, hi := max(0, int(u)-most), min(s.w.Len(), int(u)+most+1)
	return int32(lo + s.w.Random.Below(hi-lo))
}

// Tree is a path along the line through two random units, so its cuts are straight.
func (s *walker) Tree(units []int32) (order, sizes []int32) {
	w := s.w
	a, b := units[w.Random.Below(len(units))], units[w.Random.Below(len(units))]
	s.order, s.block = core.Units(s.order[:0], s.along(a, b, units)), s.block[:0]
	for i := range units {
		s.block = append(s.block, int32(len(units)-i))
	}
	return s.order, s.block
}

func (s *walker) Sweep(units []int32) {
	a := s.w.Farthest(units[0], units)
	core.Units(units[:0], s.along(a, s.w.Farthest(a, units), units))
}

// along returns units in their order on the line from a to b.
func (s *walker) along(a, b int32, units []int32) []geometry.Neighbour {
	s.near = s.near[:0]
	for _, u := range units {
		s.near = append(s.near, geometry.Neighbour{Unit: u, Distance: s.w.Leaning(a, b, u)})
	}
	s.w.Sort(s.near)
	return s.near
}

// Homes measures to each block's pivot. One call gives all the homes there are to give.
func (s *walker) Homes(dst []int32, blocks []core.Block, _ []int32, u, except int32, most int) []int32 {
	if len(dst) > 0 {
		return dst
	}
	if most == core.AllHomes {
		for at := range int32(len(blocks)) {
			if at != except && len(blocks[at].Members) > 0 {
				dst = append(dst, at)
			}
		}
		return dst
	}
	near := s.near[:0]
	s.w.Work += 2 * int64(len(blocks))
	for at := range int32(len(blocks)) {
		if at == except || len(blocks[at].Members) == 0 {
			continue
		}
		d := s.w.Distance(u, blocks[at].Pivot)
		if len(near) < most {
			near = append(near, geometry.Neighbour{})
		} else if d >= near[most-1].Distance {
			continue
		}
		place := len(near) - 1
		for ; place > 0 && near[place-1].Distance > d; place-- {
			near[place] = near[place-1]
		}
		near[place] = geometry.Neighbour{Unit: at, Distance: d}
	}
	s.near = near
	return core.Units(dst, near)
}
