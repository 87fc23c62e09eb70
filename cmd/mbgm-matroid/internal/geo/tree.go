package geo

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

const (
	// pieceLength is the most segments in a piece of border. Two pieces whose boxes meet
	// are compared segment by segment, so longer ones save memory and cost time.
	pieceLength = 8
	// fanOut is the number of children of a tree's node.
	fanOut = 8
)

// A piece is a few consecutive segments of a shape's border.
type piece struct {
	points []orb.Point
	shape  int
	order  uint64 // its place along a Z-order curve
}

// eachPiece cuts the rings of polygons into pieces.
func eachPiece(polygons orb.MultiPolygon, visit func(points []orb.Point)) {
	for _, polygon := range polygons {
		for _, ring := range polygon {
			for at := 0; at+1 < len(ring); at += pieceLength {
				visit(ring[at:min(len(ring), at+pieceLength+1)])
			}
		}
	}
}

func boxOf(points []orb.Point) orb.Bound { return orb.MultiPoint(points).Bound() }

// A tree is a packed R-tree of pieces. Level 0 holds the pieces' boxes, and box i of a
// higher level covers the fanOut boxes from i×fanOut of the level below.
type tree struct {
	pieces []piece
	levels [][]orb.Bound
}

func newTree(m *Map) *tree {
	t, all := &tree{}, m.Bound()
	for shape, s := range m.Shapes {
		eachPiece(s.Polygons, func(points []orb.Point) {
			t.pieces = append(t.pieces, piece{points, shape, zOrder(boxOf(points).Center(), all)})
		})
	}
	slices.SortFunc(t.pieces, func(a, b piece) int { return cmp.Compare(a.order, b.order) })
	level := make([]orb.Bound, len(t.pieces))
	for at, p := range t.pieces {
		level[at] = boxOf(p.points)
	}
	for t.levels = append(t.levels, level); len(level) > fanOut; t.levels = append(t.levels, level) {
		var above []orb.Bound
		for children := range slices.Chunk(level, fanOut) {
			box := children[0]
			for _, child := range children[1:] {
				box = box.Union(child)
			}
			above = append(above, box)
		}
		level = above
	}
	return t
}

// zOrder interleaves the bits of a point's two coordinates within a square around all.
func zOrder(p orb.Point, all orb.Bound) (order uint64) {
	side := max(all.Max[0]-all.Min[0], all.Max[1]-all.Min[1], math.SmallestNonzeroFloat64)
	for axis := range p {
		cell := uint64(min(1, max(0, (p[axis]-all.Min[axis])/side)) * math.MaxUint32)
		for bit := range 32 {
			order |= cell >> bit & 1 << (2*bit + axis)
		}
	}
	return order
}

// search visits the pieces whose boxes meet box.
func (t *tree) search(box orb.Bound, visit func(piece)) { t.descend(len(t.levels)-1, 0, box, visit) }

func (t *tree) descend(level, first int, box orb.Bound, visit func(piece)) {
	boxes := t.levels[level]
	for at := first; at < min(len(boxes), first+fanOut); at++ {
		switch {
		case !meet(boxes[at], box):
		case level == 0:
			visit(t.pieces[at])
		default:
			t.descend(level-1, at*fanOut, box, visit)
		}
	}
}

// meet is [orb.Bound.Intersects] for boxes that are not empty, and small enough to be inlined.
func meet(a, b orb.Bound) bool {
	return a.Min[0] <= b.Max[0] && b.Min[0] <= a.Max[0] && a.Min[1] <= b.Max[1] && b.Min[1] <= a.Max[1]
}
