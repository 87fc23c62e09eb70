package geopackage

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// A stored geometry is a header, perhaps a box, and well-known binary (WKB).
const (
	geometryStart = "GP\x00"
	headerSize    = 8
	littleEndian  = 1      // a flag in the header, and the first byte of WKB
	withBox       = 1 << 1 // the flag for a box in x and y
	floatSize     = 8
	countSize     = 4
	maxNesting    = 8
)

// The types of WKB. Adding 1000 gives each its form with heights, 2000 with measures, and
// 3000 with both.
const (
	point = iota + 1
	lineString
	polygon
	multiPoint
	multiLineString
	multiPolygon
	collection
	multiCurve   = 11
	multiSurface = 12
)

var errDamagedShape = errors.New("its shape is cut short or damaged: copy or export the map again")

// readShape reads a stored geometry, and reports whether it dropped heights or measures.
func readShape(value any) (s geo.Shape, flattened bool, err error) {
	if value == nil {
		return s, false, nil
	}
	blob, _ := value.([]byte)
	if len(blob) < headerSize || !bytes.HasPrefix(blob, []byte(geometryStart)) {
		return s, false, errDamagedShape
	}
	boxFloats := []int{0, 4, 6, 6, 8} // by three bits of the flags
	box := int(blob[len(geometryStart)] >> 1 & 0b111)
	if box >= len(boxFloats) {
		return s, false, errDamagedShape
	}
	r := shapeReader{rest: blob}
	r.take(headerSize + floatSize*boxFloats[box])
	r.readGeometry(0)
	return r.shape, r.flattened, r.err
}

// A shapeReader reads WKB. The reader in orb is not used because it knows no heights.
// After the first error it reads only zeros.
type shapeReader struct {
	rest      []byte
	order     binary.ByteOrder
	axes      int
	shape     geo.Shape
	flattened bool
	err       error
}

func (r *shapeReader) fail(err error) {
	if r.err == nil {
		r.err, r.rest = err, nil
	}
}

func (r *shapeReader) take(size int) (taken []byte) {
	if len(r.rest) < size {
		r.fail(errDamagedShape)
		return make([]byte, size)
	}
	taken, r.rest = r.rest[:size], r.rest[size:]
	return taken
}

// count reads a number of items, each of which takes at least size bytes.
func (r *shapeReader) count(size int) int {
	n := int64(r.order.Uint32(r.take(countSize)))
	if n > int64(len(r.rest)/size) {
		r.fail(errDamagedShape)
		return 0
	}
	return int(n)
}

func (r *shapeReader) readGeometry(depth int) {
	r.order = binary.BigEndian
	if r.take(1)[0] == littleEndian {
		r.order = binary.LittleEndian
	}
	code, axes := r.order.Uint32(r.take(countSize)), []int{2, 3, 3, 4}
	kind, form := code%1000, int(code/1000)
	if form >= len(axes) || depth > maxNesting {
		r.fail(errDamagedShape)
		return
	}
	r.axes, r.flattened = axes[form], r.flattened || form > 0
	switch s := &r.shape; kind {
	case point:
		p := r.readPoint()
		if isEmpty := math.IsNaN(p[0]) && math.IsNaN(p[1]); !isEmpty {
			r.checkPoint(p)
			s.Points = append(s.Points, p)
		}
	case lineString:
		if points := r.readPoints(); len(points) > 0 {
			s.Lines = append(s.Lines, points)
		}
	case polygon:
		var rings orb.Polygon
		for range r.count(countSize) {
			if points := r.readPoints(); len(points) > 0 {
				rings = append(rings, geo.Closed(points))
			}
		}
		if rings != nil {
			s.Polygons = append(s.Polygons, rings)
		}
	case multiPoint, multiLineString, multiPolygon, collection, multiCurve, multiSurface:
		s.Multi = true
		for range r.count(1 + countSize) {
			r.readGeometry(depth + 1)
		}
	default:
		r.fail(fmt.Errorf("its shape has type %d, a curve or surface that is not read: convert the layer, as ogr2ogr -nlt CONVERT_TO_LINEAR does", kind))
	}
}

func (r *shapeReader) readPoint() orb.Point {
	floats := r.take(floatSize * r.axes)
	return orb.Point{math.Float64frombits(r.order.Uint64(floats)), math.Float64frombits(r.order.Uint64(floats[floatSize:]))}
}

func (r *shapeReader) checkPoint(p orb.Point) {
	for _, x := range p {
		if !(math.Abs(x) <= geo.MaxCoordinate) {
			r.fail(fmt.Errorf("its coordinate %g is not a number between -%g and %[2]g", x, geo.MaxCoordinate))
		}
	}
}

func (r *shapeReader) readPoints() []orb.Point {
	points := make([]orb.Point, r.count(floatSize*r.axes))
	for at := range points {
		points[at] = r.readPoint()
		r.checkPoint(points[at])
	}
	return points
}

// storedShape returns a shape as a layer stores it, which is nil if it is empty.
func storedShape(s geo.Shape, systemID int64) (any, error) {
	if s.Empty() {
		return nil, nil
	}
	box := s.Bound()
	blob := binary.LittleEndian.AppendUint32(append([]byte(geometryStart), littleEndian|withBox), uint32(systemID))
	for _, x := range []float64{box.Min[0], box.Max[0], box.Min[1], box.Max[1]} {
		blob = binary.LittleEndian.AppendUint64(blob, math.Float64bits(x))
	}
	body, err := wkb.Marshal(s.Geometry(), binary.LittleEndian)
	return append(blob, body...), err
}
