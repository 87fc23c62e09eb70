package grid

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// chunkSize is how much text a thread takes at a time. It fits a core's cache.
const chunkSize = 256 << 10

// A Chunk is a stretch of whole records.
type Chunk struct {
	offset   int64
	Size     int
	checksum uint32
	line     int // of its first record
	Lines    int // an upper bound on its rows

	// Set by the first pass over the rows.
	FirstRow, Rows int
	odd            oddities
	longest        int  // of its rows, in bytes
	regular        bool // each record is a row of the header's width
}

// cut divides the text from offset on into chunks.
func (g *Grid) cut(ctx context.Context, offset int64, line int) error {
	var buffer []byte
	var blocks []block
	for size := int64(chunkSize); offset < g.text.Size(); {
		if err := ctx.Err(); err != nil {
			return err
		}
		rest := g.text.Size() - offset
		buffer = slices.Grow(buffer[:0], int(min(size, rest)))
		text := buffer[:min(size, rest)]
		if err := source.ReadAt(g.text, text, offset); err != nil {
			return err
		}
		g.lookForEscapes(text)
		if size < rest {
			blocks = blocks[:0]
			if bytes.IndexByte(text, '"') >= 0 {
				blocks = findBlocks(blocks, text, g.Delimiter)
			}
			text = text[:wholeRecords(text, g.Delimiter, blocks)]
		}
		if len(text) == 0 {
			size *= 2
			if size > source.MaxRow {
				return fmt.Errorf("line %d: %w", line, source.ErrLongRow)
			}
			continue
		}
		part := newChunk(text, offset, line)
		if g.Shape == Text {
			line += part.Lines - 1
		} else {
			line += g.linesIn(text)
		}
		g.Chunks, offset, size = append(g.Chunks, part), offset+int64(len(text)), chunkSize
	}
	return nil
}

func newChunk(text []byte, offset int64, line int) Chunk {
	return Chunk{offset: offset, Size: len(text), checksum: crc32.ChecksumIEEE(text), line: line, Lines: source.LineEnds(text) + 1}
}

// linesIn counts lines as the user sees them: in a sheet, a row is one line
// whatever its cells hold.
func (g *Grid) linesIn(text []byte) (lines int) {
	if g.Shape == Text {
		return source.LineEnds(text)
	}
	for s := (scanner{text: text, delimiter: g.Delimiter}); s.next(); {
		lines++
	}
	return lines
}

// Workers returns how many threads visit chunks at once.
func (g *Grid) Workers() int { return max(1, min(parallel.Workers(g.Threads), len(g.Chunks))) }

// EachChunk opens every chunk and calls visit with it, in parallel. It returns
// the error that comes first in the file.
func (g *Grid) EachChunk(ctx context.Context, chunks []Chunk, visit func(worker, at int, c *Cursor) error) error {
	if len(g.cursors) < g.Workers() {
		g.cursors = make([]*Cursor, g.Workers())
	}
	cursors, errs := g.cursors, make([]error, len(chunks))
	var failedAt atomic.Int64
	failedAt.Store(int64(len(chunks)))
	parallel.Do(len(cursors), len(chunks), func(worker, at int) {
		if int64(at) > failedAt.Load() || ctx.Err() != nil {
			return
		}
		if cursors[worker] == nil {
			cursors[worker] = g.NewCursor()
		}
		c := cursors[worker]
		errs[at] = c.Open(&chunks[at])
		if errs[at] == nil {
			errs[at] = visit(worker, at, c)
		}
		if errs[at] == nil {
			errs[at] = c.Fail(c.err)
		}
		if errs[at] != nil {
			failedAt.Store(int64(at))
		}
	})
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Where names a row for a message.
func (g *Grid) Where(row int) string {
	place := fmt.Sprintf("%s, row %d", g.Name, row+1)
	if c := g.NewCursor(); g.Shape != Records && c.Seek(row) == nil {
		return fmt.Sprintf("%s (line %d)", place, c.Line())
	}
	return place
}

// wholeRecords returns the length of the records in text that are complete,
// whatever may follow. Past the given blocks, which [findBlocks] may have found in
// text, it visits only the quotation marks.
func wholeRecords(text []byte, delimiter byte, blocks []block) (length int) {
	text = bytes.TrimSuffix(text, []byte("\r"))               // it may be half a line end
	for at := len(blocks) - 2; at >= 0 && length == 0; at-- { // the last block may end in that half
		if feeds := blocks[at].feeds; feeds != 0 {
			length = afterLineEnd(text, at*blockSize+bits.Len64(feeds)-1)
		}
	}
	for at := length; ; at++ {
		quote := len(text)
		if skip := bytes.IndexByte(text[at:], '"'); skip >= 0 {
			quote = at + skip
		}
		for end := quote; end > at; end-- {
			if text[end-1] == '\n' || text[end-1] == '\r' {
				length = end
				break
			}
		}
		at = quote
		if at < len(text) && opensCell(text, at, delimiter) {
			at = closingQuote(text, at)
		}
		if at < 0 || at == len(text) {
			return length
		}
	}
}
