package shapefile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// Sizes in bytes, from ESRI's technical description.
const (
	fileHeader   = 100
	recordHeader = 8 // and an entry of the .shx index
	boxSize      = 32
	pointSize    = 16
)

// The types of shape. Adding 10 gives each its form with heights, and 20 with measures.
const (
	nullShape  = 0
	point      = 1
	polyline   = 3
	polygon    = 5
	multiPoint = 8
)

var errCutShort = errors.New("its shape is cut short or damaged: copy or export the map again")

// readShapes reads a .shp file. It follows the index if there is one, since a program that
// edits in place leaves records out of order. It reports whether it dropped heights or measures.
func readShapes(ctx context.Context, shp, index []byte) (shapes []geo.Shape, flattened bool, err error) {
	if len(shp) < fileHeader {
		return nil, false, errors.New("its .shp file is cut short: copy or export the map again")
	}
	// Lengths and offsets are in 16-bit words.
	words := func(field []byte) int64 { return 2 * int64(binary.BigEndian.Uint32(field)) }
	size, unread := int64(len(shp)), int64(len(shp))
	for next := int64(fileHeader); ; {
		if len(index) >= fileHeader {
			entry := index[fileHeader+recordHeader*len(shapes):]
			if len(entry) < recordHeader {
				break
			}
			next = words(entry)
		} else if next >= min(size, words(shp[24:])) {
			break
		}
		s, start, err := geo.Shape{}, next+recordHeader, errCutShort
		if start <= size {
			next = start + words(shp[next+4:])
			// An index that names one record many times must not multiply it.
			unread -= next - start
			if next <= size && unread >= 0 && next-start >= 4 {
				kind := binary.LittleEndian.Uint32(shp[start:])
				s, err = readShape(kind, shp[start+4:next])
				flattened = flattened || kind > multiPoint
			}
		}
		if err != nil {
			return nil, false, fmt.Errorf("feature %d: %w", len(shapes)+1, err)
		}
		shapes = append(shapes, s)
		if ctx.Err() != nil {
			return nil, false, ctx.Err()
		}
	}
	return shapes, flattened, nil
}

func readShape(kind uint32, content []byte) (s geo.Shape, err error) {
	const multiPatch = 31
	if kind < multiPatch {
		kind %= 10
	}
	switch kind {
	case nullShape:
	case point:
		s.Points, err = readPoints(content, 1)
	case multiPoint:
		if len(content) < boxSize+4 {
			return s, errCutShort
		}
		s.Points, err = readPoints(content[boxSize+4:], binary.LittleEndian.Uint32(content[boxSize:]))
	case polyline:
		s.Lines, err = readParts(content)
	case polygon:
		var rings orb.MultiLineString
		if rings, err = readParts(content); err == nil {
			s.Polygons = assemble(rings)
		}
	default:
		err = fmt.Errorf("its shape has type %d, which is no point, line or polygon: export the map as polygons", kind)
	}
	return s, err
}

func readPoints(content []byte, count uint32) ([]orb.Point, error) {
	if int64(len(content)) < pointSize*int64(count) {
		return nil, errCutShort
	}
	points := make([]orb.Point, count)
	for at := range 2 * len(points) {
		x := math.Float64frombits(binary.LittleEndian.Uint64(content[8*at:]))
		if !(math.Abs(x) <= geo.MaxCoordinate) {
			return nil, fmt.Errorf("its coordinate %g is not a number between -%g and %[2]g", x, geo.MaxCoordinate)
		}
		points[at/2][at%2] = x
	}
	return points, nil
}

// readParts reads a box, the numbers of parts and points, where each part starts, and the points.
func readParts(content []byte) (lines orb.MultiLineString, err error) {
	if len(content) < boxSize+8 {
		return nil, errCutShort
	}
	count, starts := int64(binary.LittleEndian.Uint32(content[boxSize:])), content[boxSize+8:]
	if int64(len(starts)) < 4*count {
		return nil, errCutShort
	}
	points, err := readPoints(starts[4*count:], binary.LittleEndian.Uint32(content[boxSize+4:]))
	if err != nil {
		return nil, err
	}
	for part := count - 1; part >= 0; part-- {
		start := int64(binary.LittleEndian.Uint32(starts[4*part:]))
		if start > int64(len(points)) {
			return nil, errCutShort
		}
		if start < int64(len(points)) {
			lines, points = append(lines, slices.Clip(points[start:])), points[:start]
		}
	}
	slices.Reverse(lines)
	return lines, nil
}

// assemble groups rings into polygons, and turns them as GeoJSON asks. In a shapefile an
// outer ring runs clockwise. Any other is a hole of the smallest outer ring around it, or an
// outer ring itself if there is none.
func assemble(rings orb.MultiLineString) (polygons orb.MultiPolygon) {
	var holes []orb.Ring
	var boxes []orb.Bound
	for _, points := range rings {
		if ring := geo.Closed(points); ring.Orientation() == orb.CW {
			ring.Reverse()
			polygons, boxes = append(polygons, orb.Polygon{ring}), append(boxes, ring.Bound())
		} else {
			holes = append(holes, ring)
		}
	}
	for _, hole := range holes {
		owner, box := -1, hole.Bound()
		for at, outer := range boxes {
			within := outer.Contains(box.Min) && outer.Contains(box.Max)
			if within && (owner < 0 || planar.Area(outer) < planar.Area(boxes[owner])) &&
				planar.RingContains(polygons[at][0], hole[0]) && planar.RingContains(polygons[at][0], hole[len(hole)/2]) {
				owner = at
			}
		}
		if owner < 0 {
			polygons = append(polygons, orb.Polygon{hole})
		} else {
			hole.Reverse()
			polygons[owner] = append(polygons[owner], hole)
		}
	}
	return polygons
}
