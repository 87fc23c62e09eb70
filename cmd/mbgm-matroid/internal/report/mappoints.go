package report

import (
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
)

// dotRadius returns a size for the points in a box that leaves the edges between them in view.
func (r *report) dotRadius(box orb.Bound, size point) float64 {
	const least, most, shareOfGap = 1, 4, 0.17
	shown := 1
	for _, s := range r.ground.Shapes {
		if len(s.Points) > 0 && box.Contains(s.Points[0]) {
			shown++
		}
	}
	return min(most, max(least, shareOfGap*math.Sqrt(size.x*size.y/float64(shown))))
}

// edges yields the graph's edges on a map of points, each with its colour: that of its
// region, or grey if it leaves one.
func (r *report) edges() iter.Seq2[orb.LineString, string] {
	return func(yield func(orb.LineString, string) bool) {
		if !r.ground.points {
			return
		}
		for _, ends := range r.Adjacency {
			from, to, colour := r.shapeOf(ends[0]), r.shapeOf(ends[1]), cutEdge
			if block := r.Result.Block[ends[0]]; block >= 0 && block == r.Result.Block[ends[1]] {
				colour = r.regionColours[block]
			}
			if !from.Empty() && !to.Empty() && !yield(orb.LineString{from.Points[0], to.Points[0]}, colour) {
				return
			}
		}
	}
}

// edgeShapes returns one shape for the edges of each colour. It reports false if their paths
// would take more than room bytes.
func (r *report) edgeShapes(v view, room int) (shapes []shape, fit bool) {
	paths := map[string][]string{}
	for ends, colour := range r.edges() {
		path := line(v.at(ends[0]), v.at(ends[1]))
		paths[colour] = append(paths[colour], path)
		room -= len(path)
		if room < 0 {
			return nil, false
		}
	}
	shapes = []shape{{Path: strings.Join(paths[cutEdge], ""), Stroke: cutEdge, Thickness: 0.7}}
	delete(paths, cutEdge)
	for _, colour := range slices.Sorted(maps.Keys(paths)) {
		shapes = append(shapes, shape{Path: strings.Join(paths[colour], ""), Stroke: colour, Thickness: max(1, v.dotRadius/2)})
	}
	return shapes, true
}

// encloseWidest draws a line around the widest block of a map of points, which has no
// border to mark.
func (m *blockMap) encloseWidest(v view) {
	if !m.ground.points || m.widest < 0 {
		return
	}
	var points []point
	for unit, block := range m.Result.Block {
		if s := m.shapeOf(unit); block == m.widest && !s.Empty() {
			points = append(points, v.at(s.Points[0]))
		}
	}
	if points != nil {
		m.draw(shape{Path: outline(points, v.dotRadius+2), Stroke: alert, Thickness: 1.4})
	}
}
