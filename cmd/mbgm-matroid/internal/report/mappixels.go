package report

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	orbclip "github.com/paulmach/orb/clip"
)

// density is the number of a picture's pixels along one of the page's, for sharp screens
// and print. The map and its close-up then have under 2.7 million, of one byte each.
const density = 2

// A picture is a PNG image within a figure.
type picture struct {
	X, Y, Width, Height float64
	Address             template.URL // holds the image itself
}

// A raster says which shape covers each pixel of a view.
type raster struct {
	view
	width, height int
	shapes        []int32 // row by row; -1 where there is none
	crossings     [][]float64
}

func (m *blockMap) rasterise(v view) *raster {
	r := &raster{view: v, width: density * int(v.size.x), height: density * int(v.size.y)}
	r.shapes, r.crossings = slices.Repeat([]int32{-1}, r.width*r.height), make([][]float64, r.height)
	for at, s := range m.Map.Shapes {
		if !s.Bound().Intersects(v.box) {
			continue
		}
		for _, polygon := range s.Polygons {
			r.fill(polygon, int32(at))
		}
		for _, line := range s.Lines {
			r.trace(line, int32(at))
		}
		for _, p := range s.Points {
			r.dot(r.pixel(p), 2, int32(at))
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

func (r *raster) trace(line orb.LineString, shape int32) {
	for _, part := range orbclip.LineString(r.box, line) {
		for at := range len(part) - 1 {
			a, b := r.pixel(part[at]), r.pixel(part[at+1])
			steps := 1 + math.Floor(max(math.Abs(b.x-a.x), math.Abs(b.y-a.y)))
			for step := 0.0; step <= steps; step++ {
				r.dot(point{a.x + (b.x-a.x)*step/steps, a.y + (b.y-a.y)*step/steps}, 1.5, shape)
			}
		}
	}
}

// dot paints a square that reaches radius from p.
func (r *raster) dot(p point, radius float64, shape int32) {
	for y := firstFrom(p.y-radius, r.height); y < firstFrom(p.y+radius, r.height); y++ {
		for x := firstFrom(p.x-radius, r.width); x < firstFrom(p.x+radius, r.width); x++ {
			r.shapes[y*r.width+x] = shape
		}
	}
}

func (r *raster) shapeAt(x, y int) int {
	if x < 0 || y < 0 || x >= r.width || y >= r.height {
		return -1
	}
	return int(r.shapes[y*r.width+x])
}

// The first entries of a picture's palette. The blocks' colours follow.
const (
	groundPixel = iota
	noBlockPixel
	borderPixel
	widestPixel
)

// drawPixels adds a raster to the figure, with borders if its shapes are large enough for them.
func (m *blockMap) drawPixels(r *raster) {
	palette := color.Palette{rgb(white), rgb(noBlock), rgb(borderInk), rgb(alert)}
	entries := map[string]uint8{}
	pixelOf := []uint8{noBlockPixel} // by 1 + block
	for _, colour := range m.colours {
		if entries[colour] == 0 {
			entries[colour], palette = uint8(len(palette)), append(palette, rgb(colour))
		}
		pixelOf = append(pixelOf, entries[colour])
	}
	bordered, img := r.hasLargeShapes(), image.NewPaletted(image.Rect(0, 0, r.width, r.height), palette)
	for at, s := range r.shapes {
		if s < 0 {
			continue
		}
		x, y, block := at%r.width, at/r.width, m.blockOf(int(s))
		img.Pix[at] = pixelOf[1+block]
		outside := func(dx, dy int) bool {
			other := r.shapeAt(x+dx, y+dy)
			return other < 0 || m.blockOf(other) != block
		}
		switch {
		case block >= 0 && block == m.widest && (outside(3, 0) || outside(-3, 0) || outside(0, 3) || outside(0, -3)):
			img.Pix[at] = widestPixel
		case !bordered:
		case outside(1, 0) || outside(0, 1) || outside(-1, 0) || outside(0, -1):
			img.Pix[at] = borderPixel
		case r.shapeAt(x+1, y) != int(s) || r.shapeAt(x, y+1) != int(s):
			img.Pix[at] = groundPixel
		}
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, img) // it fails only on a failed write or an empty image
	address := "data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes())
	m.Pictures = append(m.Pictures, picture{r.corner.x, r.corner.y, r.size.x, r.size.y, template.URL(address)})
}

// hasLargeShapes reports whether borders would leave most of each shape's colour in view.
func (r *raster) hasLargeShapes() bool {
	const leastRun = 16 // the mean number of pixels of one shape along a row
	covered, runs := 0, 0
	for at, s := range r.shapes {
		if s >= 0 {
			if covered++; at == 0 || r.shapes[at-1] != s {
				runs++
			}
		}
	}
	return covered >= leastRun*runs
}

// rgb reads a colour such as "#1f6fb2".
func rgb(colour string) color.Color {
	value, _ := strconv.ParseUint(colour[1:], 16, 24)
	return color.RGBA{uint8(value >> 16), uint8(value >> 8), uint8(value), 0xff}
}
