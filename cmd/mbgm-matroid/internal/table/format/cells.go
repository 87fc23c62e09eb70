package format

import (
	"bufio"
	"bytes"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// Cells takes a table from a format, cell by cell and row by row.
type Cells struct {
	w      *bufio.Writer
	line   []byte
	column int // of the next cell
	width  int // up to the last cell that holds something, in any row
}

// Value adds a number with a decimal point, true or false, or a date or time in
// ISO 8601. An empty value is a missing cell.
func (c *Cells) Value(text []byte) {
	c.start(text)
	c.line = grid.AppendQuoted(c.line, text, ',')
}

// Text adds a cell that is text, and is written as text even if it looks like a
// number or a date. Quotation marks around such a cell keep that knowledge.
func (c *Cells) Text(text []byte) {
	if cell.Parse(bytes.TrimSpace(text), '.').Type == 0 || bytes.ContainsAny(text, ",\r\n") {
		c.Value(text)
		return
	}
	c.start(text)
	c.line = append(append(append(c.line, '"'), text...), '"')
}

func (c *Cells) start(text []byte) {
	c.column++
	if c.column > 1 {
		c.line = append(c.line, ',')
	}
	if len(text) > 0 {
		c.width = max(c.width, c.column)
	}
}

// EndRow ends a row. It fails if the table has grown past its limit, or the work is cancelled.
func (c *Cells) EndRow() error {
	c.line = append(c.line, '\n')
	_, err := c.w.Write(c.line)
	c.line, c.column = c.line[:0], 0
	return err
}

// Header adds a whole row of column names.
func (c *Cells) Header(names []string) error {
	for _, name := range names {
		c.Value([]byte(name))
	}
	return c.EndRow()
}
