package table

import (
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// A loaded column has one entry a row, with NaN or -1 where a cell is missing.
type loaded struct {
	Request
	*Column
	at                   int  // position in the header
	categorical, numeric bool // the user has said how to read it
	plain                bool // to be scanned as plain numbers, with this decimal mark:
	mark                 byte
	seen                 []dictionary // otherwise, each worker's cells
	isYesOrNo            bool         // its numbers stand for words
	gaps                 []int        // the rows with a missing cell
}

// A dictionary numbers cells as it meets them.
type dictionary struct {
	cells  []string
	codes  map[string]int
	single [256]int32 // 1 + the code of each one-byte cell, which saves hashing it
}

func (d *dictionary) code(raw []byte) int {
	if len(raw) == 1 && d.single[raw[0]] > 0 {
		return int(d.single[raw[0]] - 1)
	}
	code, ok := d.codes[string(raw)]
	if !ok {
		if d.codes == nil {
			d.codes = map[string]int{}
		}
		code, d.cells = len(d.cells), append(d.cells, string(raw))
		d.codes[d.cells[code]] = code
		if len(raw) == 1 {
			d.single[raw[0]] = int32(code + 1)
		}
	}
	return code
}

// gather closes the gaps between the chunks' entries. It replaces the workers'
// codes by ones in order of first appearance, whichever worker took which chunk.
func (l *loaded) gather(chunks []grid.Chunk, pieces []piece, rows int) {
	if l.Values != nil {
		for at, c := range chunks {
			copy(l.Values[c.FirstRow:], l.Values[pieces[at].slot:][:c.Rows])
		}
		l.Values, l.Numeric = l.Values[:rows], true
	}
	if l.Codes == nil {
		return
	}
	shared := make([][]int, len(l.seen)) // 1 + the final code for each of a worker's
	for worker := range l.seen {
		shared[worker], l.seen[worker].codes = make([]int, len(l.seen[worker].cells)), nil
	}
	most := len(slices.MaxFunc(shared, func(a, b []int) int { return len(a) - len(b) }))
	codes := make(map[string]int, most)
	l.Levels = make([]string, 0, most)
	for at, c := range chunks {
		p := pieces[at]
		final, cells := shared[p.worker], l.seen[p.worker].cells
		for i, code := range l.Codes[p.slot:][:c.Rows] {
			if final[code] == 0 {
				text := cells[code]
				if strings.Contains(text, `"`) {
					text = string(grid.Unquote([]byte(text)))
				}
				text = cell.Trim(text)
				final[code] = codes[text]
				if final[code] == 0 {
					l.Levels = append(l.Levels, text)
					final[code], codes[text] = len(l.Levels), len(l.Levels)
				}
			}
			l.Codes[c.FirstRow+i] = final[code] - 1
		}
	}
	l.Codes, l.seen = l.Codes[:rows], nil
}

// recode gives each level's rows the code that codes has for that level.
func (c *Column) recode(codes []int, levels []string) {
	for row, code := range c.Codes {
		if code >= 0 {
			c.Codes[row] = codes[code]
		}
	}
	c.Levels = levels
}

// counts returns how many rows each level has.
func (c *Column) counts() []int {
	counts := make([]int, len(c.Levels))
	for _, code := range c.Codes {
		if code >= 0 {
			counts[code]++
		}
	}
	return counts
}
