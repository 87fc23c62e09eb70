package grid

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"sort"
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
		if g.lookForEscapes(text); size < rest {
			if blocks = blocks[:0]; bytes.IndexByte(text, '"') >= 0 {
				blocks = findBlocks(blocks, text, g.Delimiter)
			}
			text = text[:wholeRecords(text, g.Delimiter, blocks)]
		}
		if len(text) == 0 {
			if size *= 2; size > source.MaxRow {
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

// A Cursor walks the rows of one chunk.
type Cursor struct {
	scanner
	grid    *Grid
	Chunk   *Chunk
	buffer  []byte
	built   index    // the scanner's, once rows are walked
	rows    int      // walked so far
	longest int      // of those, in bytes
	odd     oddities // of this chunk
}

// oddities counts the records that are out of the ordinary.
type oddities struct {
	blank, comments, short, long int
	empty                        int // those of the blank that look like rows
	firstShort                   int // a line
	firstOverfull, overfullCells int // the first line with a filled cell past the header's, and its width
}

// NewCursor returns a cursor that is on no chunk yet.
func (g *Grid) NewCursor() *Cursor { return &Cursor{grid: g} }

// Open reads a chunk, which must be as it was when the table was opened.
func (c *Cursor) Open(part *Chunk) error {
	g := c.grid
	buffer := slices.Grow(c.buffer[:0], part.Size)[:part.Size]
	*c = Cursor{scanner: scanner{text: buffer, delimiter: g.Delimiter, room: c.room}, grid: g, Chunk: part, buffer: buffer, built: c.built}
	err := source.ReadAt(g.text, buffer, part.offset)
	if err == nil && crc32.ChecksumIEEE(buffer) != part.checksum {
		err = source.ErrChanged
	}
	if err != nil {
		return fmt.Errorf("%s: %w", g.Name, err)
	}
	return nil
}

// NextRow moves to the next record that is neither blank nor a comment.
func (c *Cursor) NextRow() bool {
	g := c.grid
	if c.index == nil {
		c.index = &c.built
		c.index.build(c.text, c.delimiter)
	}
	for c.next() {
		// In a table of one column, "" is how pandas writes a missing cell.
		if c.BlankFrom(0) && g.Shape != Records && (len(g.Header) > 1 || string(c.record()) != `""`) {
			if c.odd.blank++; len(c.ends) > 1 || len(g.Header) == 1 { // other programs would see a row here
				c.odd.empty++
			}
			continue
		}
		switch cells, width := len(c.ends), len(g.Header); {
		case cells == width || g.IsMatrix:
		case cells > width:
			if c.odd.long++; c.odd.firstOverfull == 0 && !c.BlankFrom(width) {
				c.odd.firstOverfull, c.odd.overfullCells = c.Line(), cells
			}
		case c.text[c.start] == '#' && g.Shape == Text && (cells == 1 || c.text[c.start+1] == ' '):
			c.odd.comments++
			continue
		default:
			if c.odd.short++; c.odd.short == 1 {
				c.odd.firstShort = c.Line()
			}
		}
		c.rows, c.longest = c.rows+1, max(c.longest, c.at-c.start)
		return true
	}
	return false
}

// Line returns the line on which the current record starts.
func (c *Cursor) Line() int { return c.Chunk.line + c.grid.linesIn(c.text[:c.start]) }

// Fail places err at the current record.
func (c *Cursor) Fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, line %d: %w", c.grid.Name, c.Line(), err)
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
		if errs[at] = c.Open(&chunks[at]); errs[at] == nil {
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

// Seek moves to a row, and is quickest for ascending rows. Rows must have been counted.
func (c *Cursor) Seek(row int) error {
	chunks := c.grid.Chunks
	part := &chunks[sort.Search(len(chunks)-1, func(at int) bool { return chunks[at].FirstRow+chunks[at].Rows > row })]
	if c.Chunk != part || part.FirstRow+c.rows > row+1 {
		if err := c.Open(part); err != nil {
			return err
		}
	}
	for part.FirstRow+c.rows <= row && c.NextRow() {
	}
	return nil
}

// Where names a row for a message.
func (g *Grid) Where(row int) string {
	place := fmt.Sprintf("%s, row %d", g.Name, row+1)
	if c := g.NewCursor(); g.Shape != Records && c.Seek(row) == nil {
		return fmt.Sprintf("%s (line %d)", place, c.Line())
	}
	return place
}
