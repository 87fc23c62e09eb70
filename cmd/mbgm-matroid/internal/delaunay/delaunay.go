// Package delaunay finds the edges of the Delaunay triangulation of points in a plane.
//
// It follows Guibas and Stolfi, "Primitives for the manipulation of general subdivisions
// and the computation of Voronoi diagrams" (1985). Points lie on a grid of whole numbers, so
// every test is exact, also for points on one line or one circle.
package delaunay

// Edges returns each pair of neighbouring points once, in O(n log n) time. The points must
// come from [Snap], be distinct, and be sorted by their first coordinate and then their second.
// Points on one line, up to the rounding of Snap, are joined in a path.
func Edges(points []Point) (edges [][2]int) {
	if onOneLine(points) {
		for at := 1; at < len(points); at++ {
			edges = append(edges, [2]int{at - 1, at})
		}
		return edges
	}
	const edgesPerPoint = 3 // a planar graph has fewer
	m := mesh{points: points, halves: make([]halfEdge, 0, 2*edgesPerPoint*len(points))}
	m.triangulate(0, int32(len(points)))
	edges = make([][2]int, 0, len(m.halves)/2)
	for e := 0; e < len(m.halves); e += 2 {
		if from := m.halves[e].from; from != removed {
			edges = append(edges, [2]int{int(from), int(m.halves[e+1].from)})
		}
	}
	return edges
}

// triangulate triangulates the points from lo up to hi, which are at least two. It returns
// the hull's anticlockwise edge out of the first point, and its clockwise edge out of the last.
func (m *mesh) triangulate(lo, hi int32) (first, last edge) {
	switch hi - lo {
	case 2:
		e := m.add(lo, lo+1)
		return e, e.reversed()
	case 3:
		a, b := m.add(lo, lo+1), m.add(lo+1, lo+2)
		m.splice(a.reversed(), b)
		turn := cross(m.points[lo], m.points[lo+1], m.points[lo+2])
		if turn == 0 {
			return a, b.reversed()
		}
		c := m.connect(b, a)
		if turn > 0 {
			return a, b.reversed()
		}
		return c.reversed(), c
	}
	middle := lo + (hi-lo)/2
	first, left := m.triangulate(lo, middle)
	right, last := m.triangulate(middle, hi)
	left, right = m.lowerTangent(left, right)
	base := m.connect(right.reversed(), left)
	if m.from(left) == m.from(first) {
		first = base.reversed()
	}
	if m.from(right) == m.from(last) {
		last = base
	}
	m.merge(base)
	return first, last
}

// lowerTangent walks down the facing sides of two hulls, to the edges out of the two points
// whose line has both hulls above it.
func (m *mesh) lowerTangent(left, right edge) (edge, edge) {
	for {
		switch {
		case cross(m.from(left), m.to(left), m.from(right)) > 0:
			left = m.clockwise(left.reversed())
		case cross(m.from(right), m.to(right), m.from(left)) < 0:
			right = m.anticlockwise(right.reversed())
		default:
			return left, right
		}
	}
}

// merge stitches two halves together, upwards from base, which runs from right to left.
func (m *mesh) merge(base edge) {
	for {
		left, hasLeft := m.candidate(base, base.reversed(), m.anticlockwise)
		right, hasRight := m.candidate(base, base, m.clockwise)
		switch {
		case !hasLeft && !hasRight:
			return
		case !hasLeft || hasRight && inCircle(m.to(left), m.from(left), m.from(right), m.to(right)):
			base = m.connect(right, base.reversed())
		default:
			base = m.connect(base.reversed(), left.reversed())
		}
	}
}

// candidate turns from start around one end of base, and removes the edges whose triangle
// with base would have the next point in its circle. It returns the first edge that stays,
// and whether that rises above base.
func (m *mesh) candidate(base, start edge, turn func(edge) edge) (_ edge, rises bool) {
	right, left := m.from(base), m.to(base)
	e := turn(start)
	if cross(left, right, m.to(e)) <= 0 {
		return e, false
	}
	for next := turn(e); inCircle(left, right, m.to(e), m.to(next)); next = turn(e) {
		m.remove(e)
		e = next
	}
	return e, cross(left, right, m.to(e)) > 0
}
