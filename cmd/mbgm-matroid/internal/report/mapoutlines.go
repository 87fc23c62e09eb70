package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
)

// The most shapes, and bytes of paths, that are drawn as outlines. Each path is written
// twice and each shape takes up to 600 bytes of markup, which leaves the page under 5 MB.
const (
	mostOutlines  = 3500
	mostPathBytes = 1 << 20
)

// drawOutlines draws each block, and over it each unit with its name. It reports false,
// and draws nothing, if that would take too much room.
func (m *blockMap) drawOutlines(v view) bool {
	share := m.width * m.width / (pageWidth * pageWidth) // a phone's figure gets less of both limits
	if len(m.ground.Shapes) > int(share*mostOutlines) {
		return false
	}
	areas, lines, room := make([]string, len(m.ground.unitOf)), make([]string, len(m.ground.unitOf)), int(share*mostPathBytes)
	for at, s := range m.ground.Shapes {
		areas[at], lines[at] = v.paths(s)
		room -= len(areas[at]) + len(lines[at])
		if room < 0 {
			return false
		}
	}
	edges, fit := m.edgeShapes(v, room)
	if !fit {
		return false
	}
	for _, s := range edges {
		m.draw(s)
	}
	// Entry 0 is for the shapes in no block. A block's fill hides the strokes between its
	// units, so only its outer border shows.
	blocks := make([]strings.Builder, 1+len(m.sizes))
	for at, path := range areas {
		blocks[1+m.blockOf(at)].WriteString(path)
	}
	thickness, widest := 2.4, m.borderedWidest()
	if m.ground.points || len(areas) > int(share*mostOutlines/4) { // the shapes are only a few pixels wide
		thickness = 1.2
	}
	m.draw(shape{Path: blocks[0].String(), Fill: noBlock, Stroke: edge, Behind: true})
	for block, colour := range m.regionColours {
		if block != widest {
			m.draw(shape{Path: blocks[1+block].String(), Fill: colour, Stroke: borderInk, Thickness: thickness, Behind: true})
		}
	}
	if widest >= 0 {
		m.draw(shape{Path: blocks[1+widest].String(), Fill: m.regionColours[widest], Stroke: alert, Thickness: thickness + 3, Behind: true})
	}
	m.readIDs(sample(m.units, m.units))
	for at, unit := range m.ground.unitOf {
		tip, colour := "a row with missing cells", edge
		if block := m.blockOf(at); block >= 0 {
			tip, colour = m.unitName(unit)+", "+m.blockName(block), m.regionColours[block]
		} else if unit >= 0 {
			tip = m.unitName(unit) + ", unassigned"
		}
		// The faint fill lets the pointer find the unit.
		m.draw(shape{Path: areas[at], Fill: white, Opacity: 0.01, Stroke: white, Thickness: thickness / 8, Tip: tip})
		m.draw(shape{Path: lines[at], Stroke: colour, Thickness: 3, Tip: tip})
	}
	return true
}

// borderedWidest returns the block whose border is marked as the widest's, or -1.
func (m *blockMap) borderedWidest() int {
	if m.ground.points {
		return -1
	}
	return m.widest
}

// paths returns a shape's polygons and points as a path to fill, and its lines as one to stroke.
func (v view) paths(s geo.Shape) (area, line string) {
	var text []byte
	for _, polygon := range s.Polygons {
		for at, ring := range polygon {
			points := v.simplified(ring)
			// SVG leaves a hole open if it runs against the outer ring.
			if (orb.Ring(points).Orientation() == orb.CW) == (at == 0) {
				slices.Reverse(points)
			}
			text = append(appendPath(text, points[:max(1, len(points)-1)]), 'z')
		}
	}
	for _, p := range s.Points {
		text = append(text, circle(v.at(p), v.dotRadius)...)
	}
	area, text = string(text), nil
	for _, points := range s.Lines {
		text = appendPath(text, v.simplified(points))
	}
	return area, string(text)
}

// simplified places points in the figure, and leaves out those that could not be seen.
func (v view) simplified(points []orb.Point) orb.LineString {
	const unseen = 0.15 // pixels
	placed := make(orb.LineString, len(points))
	for at, p := range points {
		q := v.at(p)
		placed[at] = orb.Point{q.x, q.y}
	}
	// The quick radial pass spares Douglas and Peucker's method most of a dense line.
	return simplify.DouglasPeucker(unseen).LineString(simplify.Radial(planar.Distance, unseen).LineString(placed))
}

func appendPath(text []byte, points []orb.Point) []byte {
	separator := byte('M')
	for _, p := range points {
		text = strconv.AppendFloat(append(text, separator), p[0], 'f', 1, 64)
		text = strconv.AppendFloat(append(text, ' '), p[1], 'f', 1, 64)
		separator = ' '
	}
	return text
}
