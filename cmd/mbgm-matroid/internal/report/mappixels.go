package report

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"slices"
	"strconv"
)

// A picture is a PNG image within a figure.
type picture struct {
	X, Y, Width, Height float64
	Address             template.URL // holds the image itself
}

// The mean number of pixels along a row that a shape or a region must cover, for a line
// around it to leave most of its colour in view.
const (
	thinLineRun  = 6
	thickLineRun = 16
)

// drawPixels adds a raster to the figure, over the graph's edges if it is of points. Regions
// get borders, and units white lines, if they are large enough for them.
func (m *blockMap) drawPixels(r *raster) {
	img, entries := image.NewPaletted(image.Rect(0, 0, r.width, r.height), nil), map[string]uint8{}
	for _, colour := range slices.Concat([]string{white, noBlock, borderInk, alert, cutEdge}, m.regionColours) {
		if _, known := entries[colour]; !known {
			entries[colour], img.Palette = uint8(len(img.Palette)), append(img.Palette, rgb(colour))
		}
	}
	for ends, colour := range m.edges() {
		entry := entries[colour]
		r.trace(ends, func(p point) { img.SetColorIndex(int(p.x), int(p.y), entry) })
	}
	regionRun, widest := r.meanRun(m.blockOf), m.borderedWidest()
	unitLines := !m.ground.points && r.meanRun(func(shape int) int { return shape }) >= thickLineRun
	for at, s := range r.shapes {
		if s < 0 {
			continue
		}
		x, y, block := at%r.width, at/r.width, m.blockOf(int(s))
		outside := func(dx, dy int) bool {
			other := r.shapeAt(x+dx, y+dy)
			if other < 0 { // a rim would hide the colour of a point or a line
				return len(m.ground.Shapes[s].Polygons) > 0 || block == widest && block >= 0
			}
			return m.blockOf(other) != block
		}
		colour := noBlock
		switch {
		case block >= 0 && block == widest && (outside(3, 0) || outside(-3, 0) || outside(0, 3) || outside(0, -3)):
			colour = alert
		case regionRun >= thinLineRun && (outside(1, 0) || outside(0, 1)),
			regionRun >= thickLineRun && (outside(-1, 0) || outside(0, -1)):
			colour = borderInk
		case unitLines && (r.shapeAt(x+1, y) != int(s) || r.shapeAt(x, y+1) != int(s)):
			colour = white
		case block >= 0:
			colour = m.regionColours[block]
		}
		img.Pix[at] = entries[colour]
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, img) // it fails only on a failed write or an empty image
	address := "data:image/png;base64," + base64.StdEncoding.EncodeToString(encoded.Bytes())
	m.Pictures = append(m.Pictures, picture{r.corner.x, r.corner.y, r.size.x, r.size.y, template.URL(address)})
}

// meanRun returns how many covered pixels follow each other along a row, on average, before
// the group of their shapes changes.
func (r *raster) meanRun(group func(shape int) int) int {
	covered, runs, last := 0, 1, -1
	for _, s := range r.shapes {
		if s < 0 {
			continue
		}
		covered++
		if next := group(int(s)); next != last {
			runs, last = runs+1, next
		}
	}
	return covered / runs
}

// rgb reads a colour such as "#1f6fb2".
func rgb(colour string) color.Color {
	value, _ := strconv.ParseUint(colour[1:], 16, 24)
	return color.RGBA{uint8(value >> 16), uint8(value >> 8), uint8(value), 0xff}
}
