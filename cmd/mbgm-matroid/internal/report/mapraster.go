package report

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	orbclip "github.com/paulmach/orb/clip"
)

// density is the number of a picture's pixels along one of the page's, for sharp screens
// and print. The map and its close-up then have under 2.7 million, of one byte each.
const density = 2

// A raster says which shape covers each pixel of a view.
type raster struct {
	view
	width, height int
	shapes        []int32 // row by row; -1 where there is none
	crossings     [][]float64
}

func (g *ground) rasterise(v view) *raster {
	r := &raster{view: v, width: density * int(v.size.x), height: density * int(v.size.y)}
	r.shapes, r.crossings = slices.Repeat([]int32{-1}, r.width*r.height), make([][]float64, r.height)
	for at, s := range g.Shapes {
		if !s.Bound().Intersects(v.box) {
			continue
		}
		for _, polygon := range s.Polygons {
			r.fill(polygon, int32(at))
		}
		for _, line := range s.Lines {
			r.trace(line, func(p point) { r.dot(p, 1.5, int32(at)) })
		}
		for _, p := range s.Points {
			r.dot(r.pixel(p), density*v.dotRadius, int32(at))
		}
	}
	return r
}

func (r *raster) pixel(p orb.Point) point {
	q := r.at(p)
	return point{density * (q.x - r.corner.x), density * (q.y - r.corner.y)}
}

// firstFrom returns the first of n pixels whose centre is not before x, or n.
func firstFrom(x float64, n int) int { return int(min(float64(n), max(0, math.Ceil(x-0.5)))) }

// fill paints the pixels whose centres lie in a polygon, by the even-odd rule. A polygon
// that covers no centre still gets a pixel, if that is free.
func (r *raster) fill(polygon orb.Polygon, shape int32) {
	top, bottom := r.height, 0
	for _, ring := range polygon {
		for at := range len(ring) - 1 {
			a, b := r.pixel(ring[at]), r.pixel(ring[at+1])
			if a.y > b.y {
				a, b = b, a
			}
			from, to := firstFrom(a.y, r.height), firstFrom(b.y, r.height)
			for y := from; y < to; y++ {
				r.crossings[y] = append(r.crossings[y], a.x+(float64(y)+0.5-a.y)*(b.x-a.x)/(b.y-a.y))
			}
			top, bottom = min(top, from), max(bottom, to)
		}
	}
	painted := false
	for y := top; y < bottom; y++ {
		slices.Sort(r.crossings[y])
		for span := range slices.Chunk(r.crossings[y], 2) {
			for x := firstFrom(span[0], r.width); x < firstFrom(span[len(span)-1], r.width); x++ {
				r.shapes[y*r.width+x], painted = shape, true
			}
		}
		r.crossings[y] = r.crossings[y][:0]
	}
	if p := r.pixel(polygon[0][0]); !painted && r.shapeAt(int(p.x), int(p.y)) < 0 {
		r.dot(p, 0.5, shape)
	}
}

// trace visits the part of a line that is in view, a pixel at a time.
func (r *raster) trace(line orb.LineString, visit func(point)) {
	for _, part := range orbclip.LineString(r.box, line) {
		for at := range len(part) - 1 {
			a, b := r.pixel(part[at]), r.pixel(part[at+1])
			steps := 1 + math.Floor(max(math.Abs(b.x-a.x), math.Abs(b.y-a.y)))
			for step := 0.0; step <= steps; step++ {
				visit(point{a.x + (b.x-a.x)*step/steps, a.y + (b.y-a.y)*step/steps})
			}
		}
	}
}

// dot paints the pixels within about radius of p.
func (r *raster) dot(p point, radius float64, shape int32) {
	for y := firstFrom(p.y-radius, r.height); y < firstFrom(p.y+radius, r.height); y++ {
		for x := firstFrom(p.x-radius, r.width); x < firstFrom(p.x+radius, r.width); x++ {
			if math.Hypot(float64(x)+0.5-p.x, float64(y)+0.5-p.y) <= radius+0.25 {
				r.shapes[y*r.width+x] = shape
			}
		}
	}
}

func (r *raster) shapeAt(x, y int) int {
	if x < 0 || y < 0 || x >= r.width || y >= r.height {
		return -1
	}
	return int(r.shapes[y*r.width+x])
}
