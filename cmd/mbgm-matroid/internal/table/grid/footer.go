package grid

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// totals are the words that start a row which sums up the others.
var totals = []string{
	"total", "totals", "grand total", "sum", "mean", "average", "summe", "gesamt", "totale", "totaal", "somme",
}

// splitFooter moves the rows that the user says are no units from the chunks to
// the footer. If the user says nothing, it refuses a last row of totals.
func (g *Grid) splitFooter() error {
	if err := g.dropFence(); err != nil {
		return err
	}
	wanted := 0
	if g.FooterRows != nil {
		wanted = *g.FooterRows
		if wanted == 0 {
			return nil
		}
	}
	for c := g.NewCursor(); len(g.Chunks) > 0; {
		last := g.Chunks[len(g.Chunks)-1]
		if err := c.Open(&last); err != nil {
			return err
		}
		starts, sound := c.rowStarts()
		if !sound {
			break // Load reports the first fault of the file, which may be an earlier one
		}
		if g.FooterRows == nil && len(starts) > 0 {
			c.at = starts[len(starts)-1]
			c.scan()
			return c.Fail(g.checkLastRow(c))
		}
		g.Chunks = g.Chunks[:len(g.Chunks)-1]
		if len(starts) < wanted || len(starts) == 0 {
			g.Footer, wanted = slices.Insert(g.Footer, 0, last), wanted-len(starts)
			continue
		}
		c.start = starts[len(starts)-wanted]
		g.Chunks = append(g.Chunks, newChunk(c.text[:c.start], last.offset, last.line))
		g.Footer = slices.Insert(g.Footer, 0, newChunk(c.text[c.start:], last.offset+int64(c.start), c.Line()))
		break
	}
	return nil
}

// dropFence leaves out a last line that closes a Markdown code block. The line that
// opens the block is left out as a title.
func (g *Grid) dropFence() error {
	if len(g.Chunks) == 0 || g.Shape != Text {
		return nil
	}
	c, last := g.NewCursor(), &g.Chunks[len(g.Chunks)-1]
	if err := c.Open(last); err != nil {
		return err
	}
	rows, fenced := bytes.CutSuffix(bytes.TrimSpace(c.text), []byte("```"))
	if fenced && (len(rows) == 0 || rows[len(rows)-1] == '\n') {
		*last = newChunk(c.text[:bytes.LastIndex(c.text, []byte("```"))], last.offset, last.line)
	}
	return nil
}

// rowStarts returns where the chunk's rows start, and whether it could scan all.
func (c *Cursor) rowStarts() (starts []int, sound bool) {
	for c.NextRow() {
		starts = append(starts, c.start)
	}
	return starts, c.err == nil
}

func (g *Grid) checkLastRow(c *Cursor) error {
	const advice = "pass --footer-rows 1 if it is no unit, or --footer-rows 0 if it is one"
	cells := c.strings()
	if len(cells) < len(g.Header) && c.ends[len(cells)-1] == len(c.text) &&
		!slices.ContainsFunc(g.Top[:max(0, len(g.Top)-1)], func(row []string) bool { return len(row) < len(g.Header) }) {
		return fmt.Errorf("the last row has %s of %d and no line end, so the file may be cut short: %s",
			words.Count(len(cells), "cell"), len(g.Header), advice)
	}
	at := slices.IndexFunc(cells, func(text string) bool { return cell.Trim(text) != "" })
	if at < 0 || g.Shape == Records || !slices.Contains(totals, strings.TrimSuffix(cell.Fold(cells[at]), ":")) {
		return nil
	}
	alike := 0
	for _, row := range g.Top {
		if at < len(row) && row[at] == cells[at] {
			alike++
		}
	}
	if alike > 1 { // it is one of the column's categories
		return nil
	}
	return fmt.Errorf("the last row starts with %s, like a row of totals: %s", cell.Quote(cells[at]), advice)
}
