package report

import (
	"fmt"
	"math"
	"strings"
	"unicode"
)

const (
	ink    = "#1c2430"
	muted  = "#5b6675"
	faint  = "#e4e8ee"
	edge   = "#b8c0cc"
	accent = "#1f6fb2"
	pale   = "#9cc3e4"
	alert  = "#b3261e"
	white  = "#ffffff"
)

// A figure is a drawing. Only the templates turn it into markup, so they escape
// all text. Its labels lie above its shapes, and those above its pictures.
type figure struct {
	Width, Height float64
	Description   string // for those who cannot see it
	Caption       string
	Narrow        *figure // takes its place on a phone, under the same caption
	Pictures      []picture
	Shapes        []shape
	Labels        []label
}

// A shape is an SVG path. Empty fields are left out.
type shape struct {
	Path, Fill, Stroke string
	Opacity            float64 // of the fill
	Thickness          float64
	Dashed             bool
	Behind             bool // the fill covers the inner half of the stroke
	Tip                string
}

type label struct {
	X, Y    float64
	Text    string
	Anchor  string // "start", "middle" or "end"
	Colour  string
	Bold    bool
	Upright bool // reads from bottom to top
	Halo    bool // stays legible over shapes
}

type point struct{ x, y float64 }

func (f *figure) draw(s shape) {
	if s.Path != "" {
		f.Shapes = append(f.Shapes, s)
	}
}

// write adds a label. One that would cross a side of the figure is moved in, and
// shortened if that is not enough.
func (f *figure) write(l label) {
	if !l.Upright {
		l.Text = shortened(l.Text, f.Width)
		from, to := l.span()
		l.X += max(0, -from) - max(0, to-f.Width)
	}
	l.X, l.Y = math.Round(l.X*10)/10, math.Round(l.Y*10)/10
	f.Labels = append(f.Labels, l)
}

// span returns where a level label starts and ends.
func (l label) span() (from, to float64) {
	width := textWidth(l.Text)
	switch l.Anchor {
	case "middle":
		return l.X - width/2, l.X + width/2
	case "end":
		return l.X - width, l.X
	}
	return l.X, l.X + width
}

// shortened cuts the middle of a text until it is no wider than room.
func shortened(text string, room float64) string {
	short := text
	for most := len(text); textWidth(short) > room; most-- {
		short = clip(text, most)
	}
	return short
}

// textWidth is a generous guess at the width of a label.
func textWidth(text string) float64 {
	width := 0.0
	for _, r := range text {
		switch {
		case r >= '⺀' || strings.ContainsRune("MWmw…@%", r): // the scripts of East Asia are square
			width += 12
		case strings.ContainsRune(" .,:fijlrt", r):
			width += 4.5
		case unicode.IsLower(r) || unicode.IsDigit(r):
			width += 7.6
		default:
			width += 9.5
		}
	}
	return width
}

func line(a, b point) string { return fmt.Sprintf("M%.1f %.1fL%.1f %.1f", a.x, a.y, b.x, b.y) }

func box(a, b point) string {
	return fmt.Sprintf("M%.1f %.1fH%.1fV%.1fH%.1[1]fz", a.x, a.y, b.x, b.y)
}

// A marker returns the path of a symbol of about radius r.
type marker func(p point, r float64) string

func circle(p point, r float64) string {
	return fmt.Sprintf("M%.1f %.1fa%.1f %.1[3]f 0 1 0 %.1f 0a%.1[3]f %.1[3]f 0 1 0 -%.1[4]f 0", p.x-r, p.y, r, 2*r)
}

func triangle(p point, r float64) string {
	return fmt.Sprintf("M%.1f %.1fl%.1f %.1fh%.1fz", p.x, p.y-1.4*r, 1.3*r, 2.2*r, -2.6*r)
}

func square(p point, r float64) string {
	return box(point{p.x - 0.9*r, p.y - 0.9*r}, point{p.x + 0.9*r, p.y + 0.9*r})
}

func diamond(p point, r float64) string {
	return fmt.Sprintf("M%.1f %.1fl%.1f %.1[3]f -%.1[3]f %.1[3]f -%.1[3]f -%.1[3]fz", p.x, p.y-1.3*r, 1.3*r)
}

func cross(p point, r float64) string {
	return line(point{p.x - r, p.y - r}, point{p.x + r, p.y + r}) + line(point{p.x - r, p.y + r}, point{p.x + r, p.y - r})
}

// A key is one entry of a legend.
type key struct {
	text   string
	marker marker
	style  shape
}

// legend writes keys in rows below the figure, which grows to hold them.
func (f *figure) legend(left float64, keys []key) {
	x := f.Width
	for _, k := range keys {
		width := 16 + textWidth(k.text)
		if x+width > f.Width {
			x = left
			f.Height += 20
		}
		k.style.Path = k.marker(point{x + 5, f.Height - 11}, 4)
		f.draw(k.style)
		f.write(label{X: x + 16, Y: f.Height - 7, Text: shortened(k.text, f.Width-left-16), Colour: ink})
		x += width + 10
	}
}
