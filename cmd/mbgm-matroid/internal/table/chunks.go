package table

import (
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// chunkSize is how much text a thread takes at a time. It fits a core's cache.
const chunkSize = 256 << 10

// A chunk is a stretch of whole records.
type chunk struct {
	offset   int64
	size     int
	checksum uint32
	line     int // of its first record
	lines    int // an upper bound on its rows

	// Set by the first pass over the rows.
	firstRow, rows int
	regular        bool // each line is one row, of the header's width, and ends in LF or CRLF
}

// cut divides the text from offset on into chunks.
func (t *Table) cut(ctx context.Context, offset int64, line int) error {
	var buffer []byte
	for size := int64(chunkSize); offset < t.text.Size(); {
		if err := ctx.Err(); err != nil {
			return err
		}
		rest := t.text.Size() - offset
		buffer = slices.Grow(buffer[:0], int(min(size, rest)))
		text := buffer[:min(size, rest)]
		if err := readAt(t.text, text, offset); err != nil {
			return err
		}
		if size < rest {
			text = text[:wholeRecords(text, t.delimiter)]
		}
		if len(text) == 0 {
			if size *= 2; size > maxRecord {
				return fmt.Errorf("line %d: %w", line, errLongRecord)
			}
			continue
		}
		t.chunks = append(t.chunks, newChunk(text, offset, line))
		offset, line, size = offset+int64(len(text)), line+t.linesIn(text), chunkSize
	}
	return nil
}

func newChunk(text []byte, offset int64, line int) chunk {
	return chunk{offset: offset, size: len(text), checksum: crc32.ChecksumIEEE(text), line: line, lines: lineEnds(text) + 1}
}

// linesIn counts lines as the user sees them: in a sheet, a row is one line
// whatever its cells hold.
func (t *Table) linesIn(text []byte) (lines int) {
	if !t.converted {
		return lineEnds(text)
	}
	for s := (scanner{text: text, delimiter: t.delimiter}); s.next(); {
		lines++
	}
	return lines
}

// A cursor walks the rows of one chunk.
type cursor struct {
	scanner
	table  *Table
	chunk  *chunk
	buffer []byte
	odd    oddities // of this chunk
}

// oddities counts the records that are out of the ordinary.
type oddities struct {
	empty, comments, short, long int
	firstShort                   int // a line
}

func (t *Table) newCursor() *cursor { return &cursor{table: t} }

// open reads a chunk, which must be as it was when the table was opened.
func (c *cursor) open(part *chunk) error {
	t := c.table
	buffer := slices.Grow(c.buffer[:0], part.size)[:part.size]
	*c = cursor{scanner: scanner{text: buffer, delimiter: t.delimiter, ends: c.ends}, table: t, chunk: part, buffer: buffer}
	err := readAt(t.text, buffer, part.offset)
	if err == nil && crc32.ChecksumIEEE(buffer) != part.checksum {
		err = errChanged
	}
	if err != nil {
		return fmt.Errorf("%s: %w", t.name, err)
	}
	return nil
}

// nextRow moves to the next record that is neither blank nor a comment.
func (c *cursor) nextRow() bool {
	t := c.table
	for c.next() {
		// In a table of one column, "" is how pandas writes a missing cell.
		if c.blankFrom(0) && t.parquet == nil && (len(t.header) > 1 || string(c.record()) != `""`) {
			if len(c.ends) > 1 || len(t.header) == 1 { // other programs would see a row here
				c.odd.empty++
			}
			continue
		}
		switch cells, width := len(c.ends), len(t.header); {
		case cells == width || t.isMatrix:
		case cells > width:
			c.odd.long++
		case c.text[c.start] == '#' && !t.converted && (cells == 1 || c.text[c.start+1] == ' '):
			c.odd.comments++
			continue
		default:
			if c.odd.short++; c.odd.short == 1 {
				c.odd.firstShort = c.line()
			}
		}
		return true
	}
	return false
}

func (c *cursor) line() int { return c.chunk.line + c.table.linesIn(c.text[:c.start]) }

// fail places err at the current record.
func (c *cursor) fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s, line %d: %w", c.table.name, c.line(), err)
}

func (t *Table) workers() int { return max(1, min(parallel.Workers(t.options.Threads), len(t.chunks))) }

// eachChunk opens every chunk and calls visit with it, in parallel. It returns
// the error that comes first in the file.
func (t *Table) eachChunk(ctx context.Context, chunks []chunk, visit func(worker, at int, c *cursor) error) error {
	cursors, errs := make([]*cursor, t.workers()), make([]error, len(chunks))
	var failedAt atomic.Int64
	failedAt.Store(int64(len(chunks)))
	parallel.Do(len(cursors), len(chunks), func(worker, at int) {
		if int64(at) > failedAt.Load() || ctx.Err() != nil {
			return
		}
		if cursors[worker] == nil {
			cursors[worker] = t.newCursor()
		}
		c := cursors[worker]
		if errs[at] = c.open(&chunks[at]); errs[at] == nil {
			errs[at] = visit(worker, at, c)
		}
		if errs[at] == nil {
			errs[at] = c.fail(c.err)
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

// seek moves to a row. Rows must have been counted.
func (c *cursor) seek(row int) error {
	chunks := c.table.chunks
	at := sort.Search(len(chunks)-1, func(at int) bool { return chunks[at].firstRow+chunks[at].rows > row })
	if err := c.open(&chunks[at]); err != nil {
		return err
	}
	for range row - c.chunk.firstRow + 1 {
		c.nextRow()
	}
	return nil
}

// where names a row for a message.
func (t *Table) where(row int) string {
	place := fmt.Sprintf("%s, row %d", t.name, row+1)
	if c := t.newCursor(); t.parquet == nil && c.seek(row) == nil {
		return fmt.Sprintf("%s (line %d)", place, c.line())
	}
	return place
}
