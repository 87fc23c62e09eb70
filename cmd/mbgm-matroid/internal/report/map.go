package report

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

const (
	mapMargin  = 12 // holds the ring around a unit at the map's rim
	mapHeight  = 600
	ringRadius = 8
	noBlock    = "#e9ebef" // the colour of a shape in no block
	borderInk  = "#39424e"
)

// A view places a part of the map in a rectangle of the figure.
type view struct {
	box            orb.Bound // in the map's coordinates
	xScale, yScale float64
	corner, size   point // of the rectangle
}

// newView fits box into the page's width and the given height, with north up. A degree of
// longitude is narrowed to its length at the middle latitude.
func newView(box orb.Bound, degrees bool, top, height float64) view {
	narrow := 1.0
	if degrees {
		narrow = max(0.1, math.Cos(box.Center()[1]*math.Pi/180))
	}
	// A single point or a straight line gets some room around it.
	span := max(box.Max[0]-box.Min[0], box.Max[1]-box.Min[1])
	if span < 1e-12*max(1e-100, math.Abs(box.Min[0]), math.Abs(box.Min[1])) {
		span = 1e3
	}
	box = box.Pad(span / 100)
	wide, tall := (box.Max[0]-box.Min[0])*narrow, box.Max[1]-box.Min[1]
	scale := min((pageWidth-2*mapMargin)/wide, height/tall)
	size := point{math.Ceil(wide * scale), math.Ceil(tall * scale)}
	return view{box, scale * narrow, scale, point{math.Round((pageWidth - size.x) / 2), top}, size}
}

func (v view) at(p orb.Point) point {
	return point{v.corner.x + float64((p[0]-v.box.Min[0])*v.xScale), v.corner.y + float64((v.box.Max[1]-p[1])*v.yScale)}
}

// A blockMap is the map with what is needed to draw it.
type blockMap struct {
	*report
	*figure
	unitOf  []int    // by shape; -1 for a row that is no unit
	colours []string // by block
}

func (m *blockMap) shapeOf(unit int) geo.Shape { return m.Map.Shapes[m.row(unit)-1] }

// blockOf returns the block of a shape, or -1.
func (m *blockMap) blockOf(shape int) int {
	if m.unitOf[shape] < 0 {
		return -1
	}
	return m.Result.Block[m.unitOf[shape]]
}

// drawMap returns nil if there is nothing to draw. A small map is drawn as outlines. A
// large one is drawn as pixels, whose number does not grow with it, above a close-up.
func (r *report) drawMap() *figure {
	if r.Map == nil || r.Map.Bound().IsEmpty() {
		return nil
	}
	m := &blockMap{report: r, unitOf: slices.Repeat([]int{-1}, len(r.Map.Shapes))}
	for unit := range r.units {
		m.unitOf[r.row(unit)-1] = unit
	}
	degrees := r.Map.InDegrees()
	whole := newView(r.Map.Bound(), degrees, mapMargin, mapHeight)
	m.figure = &figure{Width: pageWidth, Height: whole.size.y + 2*mapMargin, Description: "The blocks on the map"}
	m.Caption = "Neighbouring blocks differ in colour. Colours mean nothing else, and are used again."

	pixels := m.rasterise(whole)
	m.colours = colourBlocks(len(r.sizes), m.touching(pixels))
	outlined := m.drawOutlines(whole)
	if !outlined {
		m.drawPixels(pixels)
	}
	m.markForcing(whole)
	if !outlined {
		m.drawCloseUp(whole, degrees)
	}
	m.legend(mapMargin, m.mapKeys())
	if undrawn := len(slices.DeleteFunc(slices.Clone(r.Map.Shapes), func(s geo.Shape) bool { return !s.Empty() })); undrawn > 0 {
		m.Caption += " The map leaves out " + counted(undrawn, "feature") + " without geometry."
	}
	return m.figure
}

// drawCloseUp shows the surroundings of the first unit that forces the cost, and frames
// them on the whole map.
func (m *blockMap) drawCloseUp(whole view, degrees bool) {
	const height, shown = 300, 300 // the close-up reaches as far as this many shapes
	centre := m.shapeOf(append(slices.Clone(m.forcing()), m.Result.Widest[0])[0])
	if centre.Empty() {
		return
	}
	middle, aspect := centre.Centre(), (pageWidth-2*mapMargin)/float64(height)*whole.yScale/whole.xScale
	var reaches []float64 // the half height of a view that holds each shape
	for _, s := range m.Map.Shapes {
		if box := s.Bound(); !box.IsEmpty() {
			reaches = append(reaches, max(max(middle[0]-box.Min[0], box.Max[0]-middle[0])/aspect, middle[1]-box.Min[1], box.Max[1]-middle[1]))
		}
	}
	if len(reaches) <= shown {
		return
	}
	slices.Sort(reaches)
	reach := reaches[shown]
	part := orb.Bound{Min: orb.Point{middle[0] - aspect*reach, middle[1] - reach}, Max: orb.Point{middle[0] + aspect*reach, middle[1] + reach}}
	near := newView(part, degrees, m.Height+24, height)
	m.draw(shape{Path: box(whole.within(part.Min), whole.within(part.Max)), Stroke: ink, Thickness: 1})
	m.write(label{X: near.corner.x, Y: near.corner.y - 8, Text: "Close-up of the framed part", Colour: ink, Bold: true})
	m.drawPixels(m.rasterise(near))
	m.draw(shape{Path: box(near.corner, point{near.corner.x + near.size.x, near.corner.y + near.size.y}), Stroke: ink, Thickness: 1})
	m.markForcing(near)
	m.Height = near.corner.y + near.size.y + mapMargin
}

// within is at, but stops at the view's rim.
func (v view) within(p orb.Point) point {
	return v.at(orb.Point{min(v.box.Max[0], max(v.box.Min[0], p[0])), min(v.box.Max[1], max(v.box.Min[1], p[1]))})
}

// markForcing rings the units that force the cost, and names the first.
func (m *blockMap) markForcing(v view) {
	for rank, unit := range m.forcing() {
		s := m.shapeOf(unit)
		if s.Empty() || !v.box.Contains(s.Centre()) {
			continue
		}
		m.ring(v.at(s.Centre()), ringRadius, m.unitName(unit))
		if rank == 0 {
			m.nameRing(v.at(s.Centre()), ringRadius, m.unitName(unit), point{pageWidth / 2, v.corner.y})
		}
	}
}

func (m *blockMap) mapKeys() (keys []key) {
	swatch := func(p point, r float64) string { return square(p, r+1.5) }
	if m.placed < len(m.unitOf) {
		keys = append(keys, key{"in no block", swatch, shape{Fill: noBlock, Stroke: edge}})
	}
	if m.widest >= 0 {
		keys = append(keys, key{"widest block", swatch, shape{Stroke: alert, Thickness: 1.8}})
	}
	if len(m.forcing()) > 0 {
		keys = append(keys, forcingKey)
	}
	return keys
}
