package geojson

import (
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// maxCollections is how deep geometry collections may lie within each other.
const maxCollections = 8

var errNesting = errors.New("its coordinates are not nested as its type asks")

// A shapeReader gathers the parts of one feature's geometry.
type shapeReader struct {
	geo.Shape
	flattened bool // it passed over a height
}

// addGeometry adds a geometry's parts to the shape. A null geometry has none.
func (s *shapeReader) addGeometry(geometry value, depth int) error {
	if geometry.isNull() {
		return nil
	}
	var kind, coordinates, geometries value
	geometry.pick(map[string]*value{"type": &kind, "coordinates": &coordinates, "geometries": &geometries})
	point := func(v value) error {
		if v.is('[') && len(v.text) == len("[]") {
			return nil
		}
		p, err := s.position(v)
		s.Points = append(s.Points, p)
		return err
	}
	line := func(v value) error {
		points, err := s.positions(v)
		if len(points) > 0 {
			s.Lines = append(s.Lines, points)
		}
		return err
	}
	switch name := string(kind.content()); name {
	case "Point":
		return point(coordinates)
	case "MultiPoint":
		return each(coordinates, point)
	case "LineString":
		return line(coordinates)
	case "MultiLineString":
		return each(coordinates, line)
	case "Polygon":
		return s.addPolygon(coordinates)
	case "MultiPolygon":
		return each(coordinates, s.addPolygon)
	case "GeometryCollection":
		if depth == maxCollections {
			return fmt.Errorf("its geometry collections are nested more than %d deep, which is the limit", maxCollections)
		}
		return each(geometries, func(v value) error { return s.addGeometry(v, depth+1) })
	default:
		return fmt.Errorf("its geometry has the type %s, which GeoJSON lacks", cell.Quote(name))
	}
}

func each(array value, visit func(value) error) error {
	if !array.is('[') {
		return errNesting
	}
	for item := range array.items() {
		if err := visit(item); err != nil {
			return err
		}
	}
	return nil
}

func (s *shapeReader) addPolygon(rings value) error {
	var polygon orb.Polygon
	err := each(rings, func(ring value) error {
		points, err := s.positions(ring)
		if len(points) > 0 {
			polygon = append(polygon, geo.Closed(points))
		}
		return err
	})
	if polygon != nil {
		s.Polygons = append(s.Polygons, polygon)
	}
	return err
}

func (s *shapeReader) positions(array value) (points []orb.Point, err error) {
	err = each(array, func(v value) error {
		p, err := s.position(v)
		points = append(points, p)
		return err
	})
	return points, err
}

// position reads x and y, and passes over a height.
func (s *shapeReader) position(array value) (p orb.Point, err error) {
	if !array.is('[') {
		return p, errNesting
	}
	axis := 0
	for item := range array.items() {
		if axis == len(p) {
			s.flattened = true
			break
		}
		if item.is('[') {
			return p, errNesting
		}
		x, ok := cell.ParsePlain(item.text, '.')
		if !ok || math.Abs(x) > geo.MaxCoordinate {
			return p, fmt.Errorf("its coordinate %s is not a number between -%g and %[2]g", cell.Quote(string(item.text)), geo.MaxCoordinate)
		}
		p[axis], axis = x, axis+1
	}
	if axis < len(p) {
		return p, errors.New("one of its positions has fewer than two coordinates")
	}
	return p, nil
}
