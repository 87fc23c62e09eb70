package delaunay

// A mesh is a planar graph that keeps the edges out of each point in a ring, by angle.
type mesh struct {
	points []Point
	halves []halfEdge // the two directions of an edge lie side by side
	free   []edge     // removed edges, whose places are used again
}

// An edge is one direction of an edge, as an index into the mesh's halves.
type edge int32

type halfEdge struct {
	from                     int32 // a point, or removed
	anticlockwise, clockwise edge  // the next edges out of that point
}

const removed = -1

func (e edge) reversed() edge { return e ^ 1 }

func (m *mesh) from(e edge) Point         { return m.points[m.halves[e].from] }
func (m *mesh) to(e edge) Point           { return m.from(e.reversed()) }
func (m *mesh) anticlockwise(e edge) edge { return m.halves[e].anticlockwise }
func (m *mesh) clockwise(e edge) edge     { return m.halves[e].clockwise }

// add returns a new edge between two points, alone in its rings.
func (m *mesh) add(from, to int32) edge {
	e := edge(len(m.halves))
	if last := len(m.free) - 1; last >= 0 {
		e, m.free = m.free[last], m.free[:last]
	} else {
		m.halves = append(m.halves, halfEdge{}, halfEdge{})
	}
	back := e.reversed()
	m.halves[e], m.halves[back] = halfEdge{from, e, e}, halfEdge{to, back, back}
	return e
}

// splice joins the rings of a and b if they are two, and parts them if they are one.
func (m *mesh) splice(a, b edge) {
	afterA, afterB := m.anticlockwise(a), m.anticlockwise(b)
	m.halves[a].anticlockwise, m.halves[afterB].clockwise = afterB, a
	m.halves[b].anticlockwise, m.halves[afterA].clockwise = afterA, b
}

// connect adds an edge from the end of a to the start of b, with one face to the left of all three.
func (m *mesh) connect(a, b edge) edge {
	e := m.add(m.halves[a.reversed()].from, m.halves[b].from)
	m.splice(e, m.clockwise(a.reversed()))
	m.splice(e.reversed(), b)
	return e
}

func (m *mesh) remove(e edge) {
	for _, half := range [...]edge{e, e.reversed()} {
		m.splice(half, m.clockwise(half))
		m.halves[half].from = removed
	}
	m.free = append(m.free, e)
}
