// Package geometry answers questions about distances without looking at all
// pairs: a unit's nearest neighbours, the ball around it, a set's diameter.
//
// An [Index] renumbers the units so that near ones have near numbers, which
// keeps all later work local in memory. It is a k-d tree where units have
// coordinates, and a ball tree where they have only distances. Where the tree prunes
// little, searches read whole nodes through a sieve of vector instructions.
package geometry

import "math"

// slack widens every bound that rests on the triangle inequality, so that
// rounding cannot make it skip a pair that matters.
const slack = 1 + 1e-9

// An Index holds units 0 to Len()-1 in its own order. It is safe for concurrent
// use.
type Index struct {
	// Order gives each unit's number in the caller's order.
	Order []int32

	nodes   []node // in preorder, so a node's first child follows it
	workers int    // that build it

	// With coordinates:
	norm      Norm
	dims      int
	plane     bool      // Euclidean in two dimensions, which has its own loops
	euclidean bool      // in any number, with no separations
	points    []float64 // dims a unit
	boxes     []float64 // a node's lower corner, then its upper corner
	sieve     *sieve    // nil where the tree prunes well

	// Without:
	distance func(i, j int) float64 // in the caller's order
	triangle bool
	radii    []float64 // the farthest that a node's units lie from its first

	separations []separation
	bands       []separation // the separations, while the tree is built again for them
}

// A node holds units lo to hi-1. It is a leaf if second is 0.
type node struct{ lo, hi, second int32 }

// FromPoints indexes points of dims coordinates each. It keeps and reorders
// points.
func FromPoints(points []float64, dims int, norm Norm, workers int) *Index {
	x := treeOfPoints(points, dims, norm, workers)
	x.chooseSieve()
	return x
}

func treeOfPoints(points []float64, dims int, norm Norm, workers int) *Index {
	x := &Index{norm: norm, dims: dims, plane: norm == Euclidean && dims == 2, euclidean: norm == Euclidean, points: points, triangle: true}
	x.Order, x.workers = identity(len(points)/dims), workers
	x.build()
	return x
}

// FromFunc indexes n units by their distances alone. Unless those obey the
// triangle inequality, every search reads every unit.
func FromFunc(n int, distance func(i, j int) float64, triangle bool, workers int) *Index {
	x := &Index{norm: Manhattan, distance: distance, triangle: triangle}
	x.Order, x.workers = identity(n), workers
	x.build()
	return x
}

// Len returns the number of units.
func (x *Index) Len() int { return len(x.Order) }

// Triangle reports whether distances are known to obey the triangle inequality.
func (x *Index) Triangle() bool { return x.triangle }

// Distance returns the distance between units u and v.
func (x *Index) Distance(u, v int32) float64 {
	if x.plane {
		return math.Sqrt(planeKey(x.points, u, v))
	}
	if x.euclidean {
		return math.Sqrt(squares(x.point(u), x.point(v)))
	}
	return x.norm.length(x.key(u, v))
}

// Cells returns, in order, where the largest nodes of at most size units end.
// Unlike any stretch of that size, each is compact. Size must be at least a leaf's.
func (x *Index) Cells(size int) []int32 {
	var ends []int32
	end := int32(0)
	for _, n := range x.nodes {
		if n.lo == end && int(n.hi-n.lo) <= size {
			end, ends = n.hi, append(ends, n.hi)
		}
	}
	return ends
}

// Via bounds the distance between two units, given their distances a and b to a
// third. It is the triangle inequality, or infinite where that does not hold.
func (x *Index) Via(a, b float64) float64 {
	if !x.triangle {
		return math.Inf(1)
	}
	return (a + b) * slack
}

func planeKey(points []float64, u, v int32) float64 {
	a, b := (*[2]float64)(points[2*int(u):]), (*[2]float64)(points[2*int(v):])
	dx, dy := a[0]-b[0], a[1]-b[1]
	return float64(dx*dx) + float64(dy*dy)
}

// key orders pairs as their distance does. Without coordinates it is the
// distance, and the norm is Manhattan so that length leaves it alone.
func (x *Index) key(u, v int32) float64 {
	if x.points == nil {
		if u == v {
			return 0
		}
		return x.separate(u, v, x.distance(int(x.Order[u]), int(x.Order[v])))
	}
	return x.separate(u, v, x.norm.key(x.point(u), x.point(v)))
}

func (x *Index) point(u int32) []float64 {
	at := int(u) * x.dims
	return x.points[at : at+x.dims]
}

func (x *Index) box(at int32) (lower, upper []float64) {
	box := x.boxes[int(at)*2*x.dims:]
	return box[:x.dims], box[x.dims : 2*x.dims]
}

// nearKey returns a key that is at most that of u and any unit of the node.
// Boxes need no slack: rounding is monotone, and the sums run in key's order.
func (x *Index) nearKey(u, at int32) float64 {
	switch {
	case x.plane:
		p, box := (*[2]float64)(x.points[2*int(u):]), (*[4]float64)(x.boxes[4*int(at):])
		dx, dy := gap(p[0], box[0], box[2]), gap(p[1], box[1], box[3])
		return float64(dx*dx) + float64(dy*dy)
	case x.points != nil:
		lower, upper := x.box(at)
		key := 0.0
		for i, c := range x.point(u) {
			key = x.norm.add(key, gap(c, lower[i], upper[i]))
		}
		return x.separateNode(u, at, key)
	case !x.triangle:
		return x.separateNode(u, at, 0)
	case x.radii[at] == 0:
		return x.key(u, x.nodes[at].lo)
	default:
		return max(0, x.key(u, x.nodes[at].lo)/slack-x.radii[at]*slack)
	}
}

// gap returns how far c lies outside lower to upper, with no branch.
func gap(c, lower, upper float64) float64 {
	below, above := lower-c, c-upper
	return ((below + math.Abs(below)) + (above + math.Abs(above))) / 2
}

// farKey returns a key that is at least that of u and any unit of the node.
func (x *Index) farKey(u, at int32) float64 {
	switch {
	case x.points != nil:
		lower, upper := x.box(at)
		key := 0.0
		for i, c := range x.point(u) {
			key = x.norm.add(key, max(c-lower[i], upper[i]-c))
		}
		return key
	case !x.triangle:
		return math.Inf(1)
	case x.radii[at] == 0:
		return x.key(u, x.nodes[at].lo)
	default:
		return x.Via(x.key(u, x.nodes[at].lo), x.radii[at])
	}
}
