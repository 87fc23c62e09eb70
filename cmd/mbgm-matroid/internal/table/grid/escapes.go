package grid

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// R's write.table puts a backslash before a quotation mark inside a cell, where
// RFC 4180 doubles the mark. A text is read in R's way only if it fails in the other.
var escapedQuote = []byte(`\"`)

func (g *Grid) lookForEscapes(text []byte) {
	g.hasEscapes = g.hasEscapes || bytes.Contains(text, escapedQuote)
}

// isSound reports whether all rows can be scanned, and none is wider than the header.
func (g *Grid) isSound(ctx context.Context) bool {
	return g.EachChunk(ctx, g.Chunks, func(_, _ int, c *Cursor) error {
		for c.NextRow() {
		}
		return c.overfull()
	}) == nil
}

// withEscapedQuotes returns the grid of text in R's quoting, or nil if that is not sound either.
func withEscapedQuotes(ctx context.Context, text source.Bytes, options Options) *Grid {
	doubled, err := options.Files.Spool(ctx, source.MaxSize, func(w *bufio.Writer) error {
		for r := bufio.NewReaderSize(source.From(text, 0), chunkSize); ; {
			part, err := r.ReadSlice('\\')
			if _, err := w.Write(part[:max(0, len(part)-1)]); err != nil {
				return err
			}
			if len(part) > 0 {
				last := part[len(part)-1]
				if next, _ := r.Peek(1); last == '\\' && string(next) == `"` {
					last = '"'
				}
				_ = w.WriteByte(last) // a fault shows in the next write, or the flush
			}
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
				return err
			}
		}
	})
	g := &Grid{Options: options, text: doubled}
	if err != nil || g.divide(ctx) != nil || !g.isSound(ctx) {
		return nil
	}
	g.notes = append(g.notes, `\" is read as a quotation mark inside a cell, as R writes it`)
	return g
}
