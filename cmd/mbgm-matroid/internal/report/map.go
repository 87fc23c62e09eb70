package report

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

const (
	mapMargin  = 12 // holds the ring around a unit at the map's rim
	mapHeight  = 600
	mapAspect  = 1.2 // the most height for a figure's width
	ringRadius = 8
	noBlock    = "#e9ebef" // the colour of a shape in no block
	cutEdge    = "#cdd2da" // the colour of an edge between regions
	borderInk  = "#39424e"
)

// A view places a part of the map in a rectangle of the figure.
type view struct {
	box            orb.Bound // in the map's coordinates
	xScale, yScale float64
	corner, size   point   // of the rectangle
	dotRadius      float64 // of a point
}

// newView fits box into the figures' width and the given height, with north up. A degree of
// longitude is narrowed to its length at the middle latitude.
func (r *report) newView(box orb.Bound, top, height float64) view {
	narrow := 1.0
	if r.ground.degrees {
		narrow = max(0.1, math.Cos(box.Center()[1]*math.Pi/180))
	}
	// A single point or a straight line gets some room around it.
	span := max(box.Max[0]-box.Min[0], box.Max[1]-box.Min[1])
	if span < 1e-12*max(1e-100, math.Abs(box.Min[0]), math.Abs(box.Min[1])) {
		span = 1e3
	}
	box = box.Pad(span / 100)
	wide, tall := (box.Max[0]-box.Min[0])*narrow, box.Max[1]-box.Min[1]
	scale := min((r.width-2*mapMargin)/wide, height/tall)
	size := point{math.Ceil(wide * scale), math.Ceil(tall * scale)}
	return view{box, scale * narrow, scale, point{math.Round((r.width - size.x) / 2), top}, size, r.dotRadius(box, size)}
}

func (v view) at(p orb.Point) point {
	return point{v.corner.x + float64((p[0]-v.box.Min[0])*v.xScale), v.corner.y + float64((v.box.Max[1]-p[1])*v.yScale)}
}

// A blockMap is a report with the figure of its map.
type blockMap struct {
	*report
	*figure
}

// drawMap returns nil if there is nothing to draw. A small map is drawn as outlines. A
// large one is drawn as pixels, whose number does not grow with it, above a close-up.
func (r *report) drawMap() *figure {
	if r.ground == nil {
		return nil
	}
	whole := r.wholeView()
	m := &blockMap{r, &figure{Width: r.width, Height: whole.size.y + 2*mapMargin, Description: "The regions on the map"}}
	m.Caption = "A region shows its number where there is room. Neighbouring regions differ in colour, and colours are used again."
	if r.ground.points && r.Adjacency != nil {
		m.Caption += " Lines join neighbours, and are grey between regions."
	}
	m.Caption += r.ground.note

	pixels := r.ground.rasterise(whole)
	outlined := m.drawOutlines(whole)
	if !outlined {
		m.drawPixels(pixels)
	}
	m.encloseWidest(whole)
	m.drawLabels(pixels)
	if !outlined {
		m.drawCloseUp(whole)
	}
	m.legend(mapMargin, m.mapKeys())
	return m.figure
}

func (r *report) wholeView() view {
	return r.newView(r.ground.Bound(), mapMargin, min(mapHeight, mapAspect*r.width))
}

// drawCloseUp shows the surroundings of the first unit that sets the bound, and frames
// them on the whole map.
func (m *blockMap) drawCloseUp(whole view) {
	const height = 300
	shown := int(300 * m.width / pageWidth) // the close-up reaches as far as this many shapes
	centre := m.shapeOf(append(slices.Clone(m.forcing()), m.Result.Widest[0])[0])
	if centre.Empty() {
		return
	}
	middle, aspect := centre.Centre(), (m.width-2*mapMargin)/float64(height)*whole.yScale/whole.xScale
	var reaches []float64 // the half height of a view that holds each shape
	for _, s := range m.ground.Shapes {
		if box := s.Bound(); !box.IsEmpty() {
			reaches = append(reaches, max(max(middle[0]-box.Min[0], box.Max[0]-middle[0])/aspect, middle[1]-box.Min[1], box.Max[1]-middle[1]))
		}
	}
	if len(reaches) <= shown {
		return
	}
	slices.Sort(reaches)
	reach := reaches[shown]
	for axis, half := range [2]float64{aspect * reach, reach} { // at the map's rim, look inwards
		if low, high := whole.box.Min[axis]+half, whole.box.Max[axis]-half; low < high {
			middle[axis] = min(high, max(low, middle[axis]))
		}
	}
	part := orb.Bound{Min: orb.Point{middle[0] - aspect*reach, middle[1] - reach}, Max: orb.Point{middle[0] + aspect*reach, middle[1] + reach}}
	near := m.newView(part, m.Height+24, height)
	m.draw(shape{Path: box(whole.within(part.Min), whole.within(part.Max)), Stroke: ink, Thickness: 1})
	m.write(label{X: near.corner.x, Y: near.corner.y - 8, Text: "Close-up of the framed part", Colour: ink, Bold: true})
	pixels := m.ground.rasterise(near)
	m.drawPixels(pixels)
	m.draw(shape{Path: box(near.corner, point{near.corner.x + near.size.x, near.corner.y + near.size.y}), Stroke: ink, Thickness: 1})
	m.drawLabels(pixels)
	m.Height = near.corner.y + near.size.y + mapMargin
}

// within is at, but stops at the view's rim.
func (v view) within(p orb.Point) point {
	return v.at(orb.Point{min(v.box.Max[0], max(v.box.Min[0], p[0])), min(v.box.Max[1], max(v.box.Min[1], p[1]))})
}

func (m *blockMap) mapKeys() (keys []key) {
	swatch := func(p point, r float64) string { return square(p, r+1.5) }
	if m.placed < m.units || m.Map != nil && m.placed < len(m.Map.Shapes) {
		keys = append(keys, key{"in no block", swatch, shape{Fill: noBlock, Stroke: edge}})
	}
	if m.widest >= 0 {
		keys = append(keys, key{"widest block", swatch, shape{Stroke: alert, Thickness: 1.8}})
	}
	if len(m.forcing()) > 0 {
		keys = append(keys, m.forcingKey())
	}
	return keys
}
