package table

import (
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// A textFormat says how rows are written as text.
type textFormat struct {
	delimiter, mark byte
	lineEnd         string
}

// writeText renders a few chunks a thread at a time, and writes them in order.
func (o *output) writeText(ctx context.Context, w io.Writer, delimiter byte, marked bool) error {
	t := o.table
	f := textFormat{delimiter, t.writtenMark(), "\n"}
	if bytes.HasSuffix(t.grid.HeaderText, []byte("\r\n")) {
		f.lineEnd = "\r\n"
	}
	var header []byte
	if marked {
		header = []byte(source.ByteOrderMark)
	}
	header = o.appendOwn(header, t.grid.HeaderCursor(), f)
	for _, a := range o.added {
		header = grid.AppendQuoted(append(header, delimiter), []byte(a.name), delimiter)
	}
	if _, err := w.Write(append(header, f.lineEnd...)); err != nil {
		return err
	}
	texts := make([][]byte, 4*t.grid.Workers())
	for batch := range slices.Chunk(slices.Concat(t.grid.Chunks, t.grid.Footer), len(texts)) {
		if err := t.grid.EachChunk(ctx, batch, func(_, at int, c *grid.Cursor) error {
			texts[at] = o.appendChunk(texts[at][:0], c, f)
			return nil
		}); err != nil {
			return err
		}
		for _, text := range texts[:len(batch)] {
			if _, err := w.Write(text); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *output) appendChunk(text []byte, c *grid.Cursor, f textFormat) []byte {
	nextUnit := o.unitsFrom(c.Chunk.FirstRow)
	if lines := c.Lines(); lines != nil && f.delimiter == o.table.grid.Delimiter { // no need to look at the cells
		for line := range bytes.Lines(lines) {
			end := len(line) - 1
			if end > 0 && line[end-1] == '\r' {
				end--
			}
			text = o.appendAdded(append(text, line[:end]...), nextUnit(), f)
		}
		return text
	}
	for c.NextRow() {
		text = o.appendAdded(o.appendOwn(text, c, f), nextUnit(), f)
	}
	return text
}

// appendOwn appends the table's own cells of a record, as many as the header has.
func (o *output) appendOwn(text []byte, s *grid.Cursor, f textFormat) []byte {
	for i := range o.table.grid.Header {
		if i > 0 {
			text = append(text, f.delimiter)
		}
		if f.delimiter == o.table.grid.Delimiter {
			text = append(text, s.Raw(i)...)
		} else {
			text = grid.AppendQuoted(text, s.Cell(i), f.delimiter)
		}
	}
	return text
}

// appendAdded ends a row.
func (o *output) appendAdded(text []byte, unit int, f textFormat) []byte {
	for at := range o.added {
		a := &o.added[at]
		start := len(text) + 1
		text = a.appendCell(append(text, f.delimiter), unit)
		if a.levels != nil || a.floats != nil && f.mark != '.' {
			content := bytes.Clone(text[start:])
			if a.floats != nil {
				content = bytes.Replace(content, []byte("."), []byte{f.mark}, 1)
			}
			text = grid.AppendQuoted(text[:start], content, f.delimiter)
		}
	}
	return append(text, f.lineEnd...)
}
