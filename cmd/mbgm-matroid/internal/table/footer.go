package table

import (
	"fmt"
	"slices"
	"strings"
)

// totals are the words that start a row which sums up the others.
var totals = []string{
	"total", "totals", "grand total", "sum", "mean", "average", "summe", "gesamt", "totale", "totaal", "somme",
}

// splitFooter moves the rows that the user says are no units from the chunks to
// the footer. If the user says nothing, it refuses a last row of totals.
func (t *Table) splitFooter() error {
	wanted := 0
	if t.options.FooterRows != nil {
		if wanted = *t.options.FooterRows; wanted == 0 {
			return nil
		}
	}
	for c := t.newCursor(); len(t.chunks) > 0; {
		last := t.chunks[len(t.chunks)-1]
		if err := c.open(&last); err != nil {
			return err
		}
		starts, sound := c.rowStarts()
		if !sound {
			break // Load reports the first fault of the file, which may be an earlier one
		}
		if t.options.FooterRows == nil && len(starts) > 0 {
			c.at = starts[len(starts)-1]
			c.next()
			return c.fail(t.checkLastRow(c))
		}
		t.chunks = t.chunks[:len(t.chunks)-1]
		if len(starts) < wanted || len(starts) == 0 {
			t.footer, wanted = slices.Insert(t.footer, 0, last), wanted-len(starts)
			continue
		}
		c.start = starts[len(starts)-wanted]
		t.chunks = append(t.chunks, newChunk(c.text[:c.start], last.offset, last.line))
		t.footer = slices.Insert(t.footer, 0, newChunk(c.text[c.start:], last.offset+int64(c.start), c.line()))
		break
	}
	return nil
}

// rowStarts returns where the chunk's rows start, and whether it could scan all.
func (c *cursor) rowStarts() (starts []int, sound bool) {
	for c.nextRow() {
		starts = append(starts, c.start)
	}
	return starts, c.err == nil
}

func (t *Table) checkLastRow(c *cursor) error {
	const advice = "pass --footer-rows 1 if it is no unit, or --footer-rows 0 if it is one"
	cells := c.strings()
	if len(cells) < len(t.header) && c.ends[len(cells)-1] == len(c.text) &&
		!slices.ContainsFunc(t.top[:max(0, len(t.top)-1)], func(row []string) bool { return len(row) < len(t.header) }) {
		return fmt.Errorf("the last row has %s of %d and no line end, so the file may be cut short: %s",
			count(len(cells), "cell"), len(t.header), advice)
	}
	at := slices.IndexFunc(cells, func(cell string) bool { return trim(cell) != "" })
	if at < 0 || t.parquet != nil || !slices.Contains(totals, strings.TrimSuffix(fold(cells[at]), ":")) {
		return nil
	}
	alike := 0
	for _, row := range t.top {
		if at < len(row) && row[at] == cells[at] {
			alike++
		}
	}
	if alike > 1 { // it is one of the column's categories
		return nil
	}
	return fmt.Errorf("the last row starts with %s, like a row of totals: %s", Quote(cells[at]), advice)
}
