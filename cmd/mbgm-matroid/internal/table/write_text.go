package table

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// A textFormat says how rows are written as text.
type textFormat struct {
	delimiter, mark byte
	lineEnd         string
}

// writeText renders a few chunks a thread at a time, and writes them in order.
func (o *output) writeText(ctx context.Context, w io.Writer, f textFormat, marked bool) error {
	t, delimiter := o.table, f.delimiter
	var header []byte
	if marked {
		header = []byte(source.ByteOrderMark)
	}
	names := t.grid.HeaderCursor()
	for i, name := range o.header {
		if i > 0 {
			header = append(header, delimiter)
		}
		if i < len(t.Header()) {
			header = o.appendOwn(header, names, i, f)
		} else {
			header = grid.AppendQuoted(header, []byte(name), delimiter)
		}
	}
	if _, err := w.Write(append(header, f.lineEnd...)); err != nil {
		return err
	}
	// One batch is written while the next is rendered.
	const chunksAThread = 4
	size := chunksAThread * t.grid.Workers()
	rendering, writing, written := make([][]byte, size), make([][]byte, size), make(chan error, 1)
	written <- nil
	for batch := range slices.Chunk(t.grid.AllChunks(), size) {
		err := t.grid.EachChunk(ctx, batch, func(_, at int, c *grid.Cursor) error {
			rendering[at] = o.appendChunk(slices.Grow(rendering[at][:0], c.Chunk.Size*5/4), c, f) // with room for a few added cells
			return nil
		})
		if err := cmp.Or(<-written, err); err != nil {
			return err
		}
		rendering, writing = writing, rendering
		go func(texts [][]byte) { written <- writeAll(w, texts) }(writing[:len(batch)])
	}
	return <-written
}

func writeAll(w io.Writer, texts [][]byte) error {
	for _, text := range texts {
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

func (o *output) appendChunk(text []byte, c *grid.Cursor, f textFormat) []byte {
	nextUnit, own := o.unitsFrom(c.Chunk.FirstRow), len(o.table.Header())
	replaces := slices.ContainsFunc(o.added[:own], func(a *Added) bool { return a != nil })
	if c.IsRegular() && f.delimiter == o.table.grid.Delimiter && !replaces { // no need to look at the cells
		c.EachRecord(func(record []byte) {
			text = append(text, record...)
			unit := nextUnit()
			for _, a := range o.added[own:] {
				text = a.appendText(append(text, f.delimiter), unit, f)
			}
			text = append(text, f.lineEnd...)
		})
		return text
	}
	for c.NextRow() {
		unit := nextUnit()
		for i, a := range o.added {
			if i > 0 {
				text = append(text, f.delimiter)
			}
			if a != nil {
				text = a.appendText(text, unit, f)
			} else {
				text = o.appendOwn(text, c, i, f)
			}
		}
		text = append(text, f.lineEnd...)
	}
	return text
}

// appendOwn appends one of the table's own cells, as given if the delimiter stays.
func (o *output) appendOwn(text []byte, c *grid.Cursor, column int, f textFormat) []byte {
	if f.delimiter == o.table.grid.Delimiter {
		return append(text, c.Raw(column)...)
	}
	return grid.AppendQuoted(text, c.Cell(column), f.delimiter)
}

// appendText is appendCell with the format's decimal mark and quotes.
func (a *Added) appendText(text []byte, unit int, f textFormat) []byte {
	if unit >= 0 && a.floats == nil && a.levels == nil && a.ints[unit] >= 0 { // a block's number, the usual case
		return cell.AppendCount(text, a.ints[unit])
	}
	start := len(text)
	text = a.appendCell(text, unit)
	if a.levels == nil && (a.floats == nil || f.mark == '.') {
		return text
	}
	content := bytes.Clone(text[start:])
	if a.floats != nil {
		content = bytes.Replace(content, []byte("."), []byte{f.mark}, 1)
	}
	return grid.AppendQuoted(text[:start], content, f.delimiter)
}
