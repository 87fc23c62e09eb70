package report

// The widths at which every figure is drawn. The page's style shows the one that suits
// the screen, so that text keeps its size where one drawing would shrink it.
const (
	pageWidth  = 760
	phoneWidth = 350
)

// atBothWidths returns what draw makes for the page, with what it makes for a phone.
func (r *report) atBothWidths(draw func(*report) *figure) *figure {
	f := draw(r)
	if f != nil {
		phone := *r
		phone.width = phoneWidth
		f.Narrow = draw(&phone)
	}
	return f
}

func (r *report) onPhone() bool { return r.width == phoneWidth }

// A frame is the rectangle between an upper left and a lower right corner.
type frame struct{ from, to point }

// twoFrames makes room at the foot of a figure for two plots, each with a gap below it:
// side by side, or on a phone one above the other.
func (r *report) twoFrames(f *figure, height, gap float64) [2]frame {
	first := frame{point{0, f.Height}, point{f.Width / 2, f.Height + height}}
	second := frame{point{f.Width / 2, f.Height}, point{f.Width, f.Height + height}}
	if r.onPhone() {
		first.to.x = f.Width
		second = frame{point{0, first.to.y + gap}, point{f.Width, first.to.y + gap + height}}
	}
	f.Height = second.to.y + gap
	return [2]frame{first, second}
}
