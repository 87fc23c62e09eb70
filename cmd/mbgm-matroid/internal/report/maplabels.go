package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A label reaches this far above and below its baseline.
const ascent, descent = 11, 3

// drawLabels rings the units that set the bound, and numbers the regions clear of them.
func (m *blockMap) drawLabels(r *raster) {
	const few = 100 // so few regions are numbered even where a number is larger than its region
	taken := m.markForcing(r.view)
	spots := m.spots(r)
	order := sample(len(spots), len(spots))
	slices.SortStableFunc(order, func(a, b int) int { return len(spots[a]) - len(spots[b]) }) // small ones have least choice
	for _, block := range order {
		l := label{Text: fmt.Sprint(block + 1), Anchor: "middle", Colour: ink, Bold: true, Halo: true}
		if len(spots) > few && !hasRoom(spots[block], textWidth(l.Text)) {
			continue
		}
		for _, s := range spots[block] {
			l.X, l.Y = s.x, s.y+(ascent-descent)/2
			if f := l.frame(); f.from.x >= 0 && f.to.x <= m.Width && !slices.ContainsFunc(taken, f.overlaps) {
				m.write(l)
				taken = append(taken, f)
				break
			}
		}
	}
}

// markForcing rings the units that set the bound, and names the first. It returns what
// that covers.
func (m *blockMap) markForcing(v view) (taken []frame) {
	for rank, unit := range m.forcing() {
		s := m.shapeOf(unit)
		if s.Empty() || !v.box.Contains(s.Centre()) {
			continue
		}
		at := v.at(s.Centre())
		m.ring(at, ringRadius, m.unitName(unit))
		taken = append(taken, frame{point{at.x - ringRadius/2, at.y - ringRadius/2}, point{at.x + ringRadius/2, at.y + ringRadius/2}})
		if rank == 0 {
			m.nameRing(at, ringRadius, m.unitName(unit), point{m.Width / 2, v.corner.y})
			taken = append(taken, m.Labels[len(m.Labels)-1].frame())
		}
	}
	return taken
}

func (l label) frame() frame {
	from, to := l.span()
	return frame{point{from - 1, l.Y - ascent}, point{to + 1, l.Y + descent}}
}

func (f frame) overlaps(g frame) bool {
	return f.from.x < g.to.x && g.from.x < f.to.x && f.from.y < g.to.y && g.from.y < f.to.y
}

// A spot is a place within a region, and how far it is from the region's border.
type spot struct {
	point
	depth int
}

// hasRoom reports whether the box around spots would hold a label.
func hasRoom(spots []spot, width float64) bool {
	from, to := point{math.Inf(1), math.Inf(1)}, point{}
	for _, s := range spots {
		from, to = point{min(from.x, s.x), min(from.y, s.y)}, point{max(to.x, s.x), max(to.y, s.y)}
	}
	return to.x-from.x >= width && to.y-from.y >= ascent+descent
}

// spots returns the places that each block covers, the best for its number first: the
// deepest within it, and of those the nearest to its middle. Points have no depth.
func (m *blockMap) spots(r *raster) [][]spot {
	const deepEnough = 24
	width, height := r.width/density, r.height/density
	blocks, depths := make([]int, width*height), make([]int, width*height)
	for at := range blocks {
		blocks[at] = m.blockOf(r.shapeAt(at%width*density, at/width*density))
	}
	beside := func(at, dx, dy int) int {
		x, y := at%width+dx, at/width+dy
		if m.ground.points || x < 0 || y < 0 || x >= width || y >= height || blocks[y*width+x] != blocks[at] {
			return 0
		}
		return depths[y*width+x]
	}
	// A pass down and a pass up give the chessboard distance to the border.
	for at := range depths {
		depths[at] = min(deepEnough, 1+min(beside(at, -1, 0), beside(at, -1, -1), beside(at, 0, -1), beside(at, 1, -1)))
	}
	spots := make([][]spot, len(m.sizes))
	for at, block := range slices.Backward(blocks) {
		depths[at] = min(depths[at], 1+min(beside(at, 1, 0), beside(at, 1, 1), beside(at, 0, 1), beside(at, -1, 1)))
		if block >= 0 {
			spots[block] = append(spots[block], spot{point{r.corner.x + float64(at%width), r.corner.y + float64(at/width)}, depths[at]})
		}
	}
	for _, within := range spots {
		var sum point
		for _, s := range within {
			sum = point{sum.x + s.x, sum.y + s.y}
		}
		middle := point{sum.x / float64(len(within)), sum.y / float64(len(within))}
		away := func(s spot) float64 { return math.Abs(s.x-middle.x) + math.Abs(s.y-middle.y) }
		slices.SortFunc(within, func(a, b spot) int { return cmp.Or(b.depth-a.depth, cmp.Compare(away(a), away(b))) })
	}
	return spots
}
