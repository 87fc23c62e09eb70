// Package geo holds the shapes of a map, and finds which of them are neighbours.
//
// All of it is plane geometry in the map's own coordinates.
package geo

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// MaxCoordinate is the largest size of a coordinate. It is far beyond any map's, and
// keeps squares and areas finite.
const MaxCoordinate = 1e15

// A Map has one shape for each row of a table.
type Map struct {
	Shapes []Shape
	// Lines gives the line of its file on which each feature starts. It is nil if the
	// file is not text.
	Lines []int
	// Projected says that the file declares coordinates other than degrees.
	Projected bool
	// System is the coordinate system in well-known text, if the file gives it so.
	System string
	// Code is its EPSG code, if the file gives one. See also [Map.EPSG].
	Code int
}

// Of returns the map of a table, given its origin, or nil if the table is no map. A
// format whose origin holds more than a map embeds the Map in it.
func Of(origin any) *Map {
	if holder, ok := origin.(interface{ self() *Map }); ok {
		return holder.self()
	}
	return nil
}

func (m *Map) self() *Map { return m }

// A Shape is one feature's geometry, sorted by dimension. Every ring is closed, and no
// part is empty.
type Shape struct {
	Polygons orb.MultiPolygon
	Lines    orb.MultiLineString
	Points   orb.MultiPoint
	Multi    bool // it is to be written as a multiple geometry, even if it has one part
}

// Empty reports whether the feature has no geometry.
func (s Shape) Empty() bool { return len(s.Polygons)+len(s.Lines)+len(s.Points) == 0 }

// Bound returns the box around the shape, which is empty if the shape is.
func (s Shape) Bound() orb.Bound {
	return s.Polygons.Bound().Union(s.Lines.Bound()).Union(s.Points.Bound())
}

// Centre returns the centroid of a shape that is not empty.
func (s Shape) Centre() orb.Point {
	box := s.Bound()
	if centre, area := planar.CentroidArea(s.Polygons); area > 0 && box.Contains(centre) {
		return centre
	}
	return box.Center()
}

// Closed returns points as a ring that ends where it starts.
func Closed(points []orb.Point) orb.Ring {
	if len(points) > 0 && points[0] != points[len(points)-1] {
		points = append(points, points[0])
	}
	return points
}

// Bound returns the box around all shapes.
func (m *Map) Bound() orb.Bound {
	box := Shape{}.Bound()
	for _, s := range m.Shapes {
		box = box.Union(s.Bound())
	}
	return box
}

// InDegrees reports whether the coordinates may be longitude and latitude.
func (m *Map) InDegrees() bool {
	box, world := m.Bound(), orb.Bound{Min: orb.Point{-360, -90}, Max: orb.Point{360, 90}}
	return !m.Projected && world.Contains(box.Min) && world.Contains(box.Max)
}

// DefaultTolerance returns a distance that absorbs the rounding of coordinates and no
// more: a billionth of the largest. That is about a centimetre on the ground, both in
// degrees and in the metres of the usual projections.
func (m *Map) DefaultTolerance() float64 {
	box := m.Bound()
	return 1e-9 * max(math.Abs(box.Min[0]), math.Abs(box.Min[1]), math.Abs(box.Max[0]), math.Abs(box.Max[1]))
}
