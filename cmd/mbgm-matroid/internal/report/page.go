package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed figure.svg.tmpl
	figureSource string

	templates = template.Must(template.New("page").Parse(pageSource + figureSource))
)

// Write writes the report as one HTML page.
func Write(w io.Writer, in Input) error {
	r := newReport(in)
	_, name := filepath.Split(in.Source)
	p := page{
		Source: clip(name, sentenceLength), Version: clip(in.Version, sentenceLength), Method: clip(in.Method, labelLength),
		Requirement: clip(in.Requirement, sentenceLength), Distance: clip(in.Distance, sentenceLength),
		Command: strings.Split(clip(in.Command, commandLength), " "),
		Verdict: r.verdict(), Optimal: in.Result.Optimal, Tiles: r.tiles(),
		Map: r.atBothWidths((*report).drawMap), Regions: r.regions(), Cost: r.atBothWidths((*report).cost),
		Scatter: r.scatter(), Blocks: r.atBothWidths((*report).blocks), Outliers: r.outliers(),
	}
	// Regions are no experiment, unless a plain table gives them a treatment.
	if in.Map == nil && (in.Adjacency == nil || len(in.Classes) > 1) {
		p.Balance = new(r.balance())
	}
	for _, note := range in.Notes[:min(len(in.Notes), mostNotes)] {
		p.Notes = append(p.Notes, clip(note, sentenceLength))
	}
	if more := len(in.Notes) - mostNotes; more > 0 {
		p.Notes = append(p.Notes, "And "+count(more)+" more.")
	}
	return templates.Execute(w, p)
}

// WriteSVG writes the report's map as an SVG file, or its scatter plot if it has no map.
func WriteSVG(w io.Writer, in Input) error {
	r := newReport(in)
	f := r.drawMap()
	if f == nil {
		f = r.scatter()
	}
	return templates.ExecuteTemplate(w, "svg", f)
}

const mostNotes = 20

// A page is what the template shows.
type page struct {
	Source, Version, Method        string
	Command                        []string // in words, so that no line breaks within a flag
	Requirement, Distance, Verdict string
	Optimal                        bool
	Notes                          []string
	Tiles                          []tile
	Map, Cost, Scatter, Blocks     *figure
	Balance                        *balance
	Regions, Outliers              *grid
}

// A tile is a headline figure.
type tile struct{ Name, Value, Detail string }

// A report is an input, with its classes in order, and what several of its sections need.
type report struct {
	Input
	units, placed  int
	sizes          []int // of the blocks
	widest         int   // the block that sets the cost, or -1 if there are no blocks
	medianDiameter float64
	ids            map[int]string // of the units that the page names
	width          float64        // of the figures
	ground         *ground        // nil if there is no map to draw
	regionColours  []string       // by block; nil without a map or a graph
}

func newReport(in Input) *report {
	r := &report{Input: in, units: len(in.Result.Block), sizes: make([]int, len(in.Result.Diameters)), widest: -1, width: pageWidth}
	for _, block := range in.Result.Block {
		if block >= 0 {
			r.sizes[block]++
			r.placed++
		}
	}
	if len(in.Classes) > 0 {
		order := stats.ArmOrder(in.Classes)
		design := stats.Design{Arm: in.Class, Arms: len(order), Target: in.Target}.Reordered(order)
		r.Class, r.Target, r.Classes = design.Arm, design.Target, pick(in.Classes, order)
	}
	if len(r.sizes) > 0 {
		r.widest = in.Result.Block[in.Result.Widest[0]]
		r.medianDiameter = median(slices.Sorted(slices.Values(in.Result.Diameters)))
	}
	r.ground = r.newGround()
	if r.ground != nil || in.Adjacency != nil {
		r.regionColours = colourBlocks(len(r.sizes), r.touching())
	}
	r.readIDs(slices.Concat(r.forcing(), in.Result.Widest[:]))
	return r
}

func (r *report) tiles() []tile {
	var left []string
	if r.placed < r.units {
		left = append(left, count(r.units-r.placed)+" unassigned")
	}
	if r.Dropped > 0 {
		left = append(left, counted(r.Dropped, "more row")+" dropped")
	}
	tiles := []tile{
		{"Units", count(r.units), cmp.Or(strings.Join(left, ", "), "all in blocks")},
		{"Blocks", count(len(r.sizes)), r.aboutCount()},
		{"Cost", number(r.Result.Cost), "lower bound " + number(r.Result.LowerBound)},
		{"Mean diameter", number(r.Result.MeanDiameter), "over units in blocks"},
	}
	if r.Loss.Whole {
		tiles = append(tiles, tile{r.Loss.Name, count(int(r.Loss.Value)), r.Loss.Detail})
	} else if r.Loss.Name != "" {
		tiles = append(tiles, tile{r.Loss.Name, number(r.Loss.Value), r.Loss.Detail})
	}
	return tiles
}

// aboutCount stands under the number of blocks.
func (r *report) aboutCount() string {
	mean := "mean size " + significant(float64(r.placed)/float64(max(1, len(r.sizes))), 3)
	switch most := r.Result.MostBlocks; {
	case r.AskedBlocks > 0:
		return "as asked, " + mean
	case most > len(r.sizes):
		return "of at most " + count(most) + ", " + mean
	case most > 0:
		return "the most possible, " + mean
	}
	return mean
}

func (r *report) name(covariate int) string { return clip(r.Names[covariate], labelLength) }

func (r *report) class(c int) string { return clip(r.Classes[c], labelLength) }
