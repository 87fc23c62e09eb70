package geo

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// A Contiguity says when two polygons are neighbours.
//
// Borders are compared as lines, not as lists of vertices, so a corner that lies in the
// middle of another polygon's side counts, and so do borders that cross.
type Contiguity struct {
	// Rook asks for a shared stretch of border. Otherwise one point is enough.
	Rook bool
	// Tolerance is the widest gap across which two borders still touch.
	Tolerance float64
}

// shortestEdge is the length, in tolerances, up to which a shared stretch counts as a
// point. Two corners that are each off by the tolerance can seem to share 2√2.
const shortestEdge = 3

// Neighbours calls found with each pair of shapes whose polygons are neighbours, in
// increasing order, and stops at its first error. On a map whose polygons do not pile up
// it takes O(v log v) time for v vertices.
func (m *Map) Neighbours(ctx context.Context, c Contiguity, threads int, found func(a, b int) error) error {
	const batch = 1024 // shapes between two looks at the context and the error
	t, above := newTree(m), make([][]int, batch)
	for first := 0; first < len(m.Shapes); first += batch {
		size := min(batch, len(m.Shapes)-first)
		parallel.Do(parallel.Workers(threads), size, func(_, at int) {
			above[at] = nil
			if ctx.Err() == nil {
				above[at] = c.neighboursAbove(t, first+at, m.Shapes[first+at].Polygons)
			}
		})
		for at, others := range above[:size] {
			for _, other := range others {
				if err := found(first+at, other); err != nil {
					return err
				}
			}
		}
	}
	return ctx.Err()
}

// A contact is what is known so far of how two borders meet.
type contact struct {
	touch  bool
	shared orb.Bound // around the stretches where they run together, and their crossings
}

func (c Contiguity) met(k contact) bool {
	if c.Rook {
		return !k.shared.IsEmpty() && planar.Distance(k.shared.Min, k.shared.Max) > shortestEdge*c.Tolerance
	}
	return k.touch
}

// neighboursAbove returns the neighbours of a shape that come after it.
func (c Contiguity) neighboursAbove(t *tree, shape int, polygons orb.MultiPolygon) []int {
	contacts := map[int]contact{}
	eachPiece(polygons, func(points []orb.Point) {
		t.search(boxOf(points).Pad(c.Tolerance), func(other piece) {
			if other.shape <= shape {
				return
			}
			k, seen := contacts[other.shape]
			if !seen {
				k.shared = boxOf(nil)
			}
			for i := 0; i+1 < len(points) && !c.met(k); i++ {
				for j := range len(other.points) - 1 {
					c.compare(&k, segment(points[i:]), segment(other.points[j:]))
				}
			}
			contacts[other.shape] = k
		})
	})
	maps.DeleteFunc(contacts, func(_ int, k contact) bool { return !c.met(k) })
	return slices.Sorted(maps.Keys(contacts))
}

type segment [2]orb.Point

func (s segment) box() orb.Bound {
	return orb.Bound{
		Min: orb.Point{min(s[0][0], s[1][0]), min(s[0][1], s[1][1])},
		Max: orb.Point{max(s[0][0], s[1][0]), max(s[0][1], s[1][1])},
	}
}

// compare adds what two segments show to a contact.
//
// Segments that do not cross are nearest at an end of one. Those that run together do so
// between two such ends, which then lie apart along both.
func (c Contiguity) compare(k *contact, s, u segment) {
	if !meet(s.box().Pad(c.Tolerance), u.box()) {
		return
	}
	near := make([]orb.Point, 0, 4)
	for _, pair := range [2][2]segment{{s, u}, {u, s}} {
		for _, end := range pair[0] {
			if planar.DistanceFromSegment(pair[1][0], pair[1][1], end) <= c.Tolerance {
				near = append(near, end)
			}
		}
	}
	if len(near) > 0 {
		k.touch = true
		if s.spreads(near) && u.spreads(near) {
			k.shared = k.shared.Union(boxOf(near))
		}
	} else if at, ok := s.crossing(u); ok {
		k.touch, k.shared = true, k.shared.Extend(at)
	}
}

// spreads reports whether points are nearest to more than one place on the segment.
func (s segment) spreads(points []orb.Point) bool {
	dx, dy := s[1][0]-s[0][0], s[1][1]-s[0][1]
	dot := func(p orb.Point) float64 { return float64((p[0]-s[0][0])*dx) + float64((p[1]-s[0][1])*dy) }
	along := func(p orb.Point) float64 { return min(max(0, dot(p)), dot(s[1])) }
	return slices.ContainsFunc(points, func(p orb.Point) bool { return along(p) != along(points[0]) })
}

// side is positive if p lies to the left of the segment, and negative to its right.
func (s segment) side(p orb.Point) float64 {
	return float64((s[1][0]-s[0][0])*(p[1]-s[0][1])) - float64((s[1][1]-s[0][1])*(p[0]-s[0][0]))
}

// crossing returns the point at which each segment passes through the other.
func (s segment) crossing(u segment) (orb.Point, bool) {
	opposite := func(a, b float64) bool { return cmp.Compare(a, 0)*cmp.Compare(b, 0) < 0 }
	from, to := u.side(s[0]), u.side(s[1])
	if !opposite(from, to) || !opposite(s.side(u[0]), s.side(u[1])) {
		return orb.Point{}, false
	}
	share := from / (from - to)
	return orb.Point{s[0][0] + float64(share*(s[1][0]-s[0][0])), s[0][1] + float64(share*(s[1][1]-s[0][1]))}, true
}
