package main

import (
	"fmt"
	"math"
	"strings"
)

// The layout, in pixels.
const (
	width       = 800
	margin      = 15
	panelHeight = 190
	graphRadius = 30
)

// draw gives each panel a row of small graphs, one a window, over a time line
// with a tick for each game.
func draw(panels []panel) string {
	var svg strings.Builder
	height := len(panels) * panelHeight
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="11" fill="#222">`+"\n", width, height)
	svg.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for row, p := range panels {
		connected := 0
		fmt.Fprintf(&svg, `<g transform="translate(0 %d)">`+"\n", row*panelHeight)
		for i, w := range p.windows {
			colour, note := "#c4451c", "not connected"
			if w.connected {
				colour, note = "#1f66a8", ""
				connected++
			}
			centre := margin + (width-2*margin)*(float64(i)+0.5)/float64(len(p.windows))
			drawGraph(&svg, w, centre, colour)
			drawSpan(&svg, w, centre, 160+10*(i%2), colour)
			fmt.Fprintf(&svg, `<text x="%.1f" y="42" text-anchor="middle" fill="%s">%s</text>`+"\n", centre, colour, note)
		}
		fmt.Fprintf(&svg, `<text x="%d" y="22" font-size="14"><tspan font-weight="bold">%s:</tspan> %d of %d link all teams</text>`+"\n</g>\n",
			margin, p.title, connected, len(p.windows))
	}
	return svg.String() + "</svg>\n"
}

// drawGraph puts one division on the left of a circle and one on the right.
func drawGraph(svg *strings.Builder, w window, centre float64, colour string) {
	at := func(team int) (x, y float64) {
		angle := 2 * math.Pi * (float64(team) + 0.5) / teams
		return centre - graphRadius*math.Sin(angle), 80 - graphRadius*math.Cos(angle)
	}
	fmt.Fprintf(svg, `<path stroke="%s" stroke-width="1.5" d="`, colour)
	for _, g := range w.games {
		x1, y1 := at(g.home)
		x2, y2 := at(g.away)
		fmt.Fprintf(svg, "M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2)
	}
	svg.WriteString(`"/>`)
	for team := range teams {
		x, y := at(team)
		fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="3.5" stroke="#222" fill="%s"/>`, x, y, []string{"#222", "#fff"}[team/division])
	}
	svg.WriteString("\n")
}

// drawSpan names a window's days under its graph, and marks them at height y.
func drawSpan(svg *strings.Builder, w window, centre float64, y int, colour string) {
	at := func(day int) float64 { return margin + (width-2*margin)*(float64(day)-0.5)/days }
	first, last := w.games[0].day, w.games[len(w.games)-1].day
	fmt.Fprintf(svg, `<text x="%.1f" y="128" text-anchor="middle">days %d–%d</text>`, centre, first, last)
	fmt.Fprintf(svg, `<path stroke="#aaa" d="M%.1f 133L%.1f %d"/>`, centre, (at(first)+at(last))/2, y)
	fmt.Fprintf(svg, `<path stroke="%s" stroke-width="1.5" d="M%.1f %dH%.1f`, colour, at(first), y, at(last))
	for _, g := range w.games {
		fmt.Fprintf(svg, "M%.1f %dv6", at(g.day), y-3)
	}
	svg.WriteString(`"/>` + "\n")
}
