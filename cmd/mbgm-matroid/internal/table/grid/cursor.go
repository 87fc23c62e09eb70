package grid

import (
	"fmt"
	"hash/crc32"
	"math/bits"
	"slices"
	"sort"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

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
			c.odd.blank++
			if len(c.ends) > 1 || len(g.Header) == 1 { // other programs would see a row here
				c.odd.empty++
			}
			continue
		}
		switch cells, width := len(c.ends), len(g.Header); {
		case cells == width || g.IsMatrix:
		case cells > width:
			c.odd.long++
			if c.odd.firstOverfull == 0 && !c.BlankFrom(width) {
				c.odd.firstOverfull, c.odd.overfullCells = c.Line(), cells
			}
		case c.text[c.start] == '#' && g.Shape == Text && (cells == 1 || c.text[c.start+1] == ' '):
			c.odd.comments++
			continue
		default:
			c.odd.short++
			if c.odd.short == 1 {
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

// HeaderCursor returns a cursor that is on the header.
func (g *Grid) HeaderCursor() *Cursor {
	c := &Cursor{scanner: scanner{text: g.HeaderText, delimiter: g.Delimiter}, grid: g}
	c.next()
	return c
}

// IsRegular reports whether each of the chunk's records is a row of the header's
// width. It is false before a [Grid.Scan].
func (c *Cursor) IsRegular() bool { return c.Chunk.regular }

// EachRecord visits the records of a chunk that was just opened, less their line
// ends. It is quicker than [Cursor.NextRow], since it does not look for cells.
func (c *Cursor) EachRecord(visit func(record []byte)) {
	c.built.blocks = findBlocks(c.built.blocks, c.text, c.delimiter)
	for at, b := range c.built.blocks {
		for feeds := b.feeds; feeds != 0; feeds &= feeds - 1 {
			end := at*blockSize + bits.TrailingZeros64(feeds)
			visit(c.text[c.at:end])
			c.at = afterLineEnd(c.text, end)
		}
	}
	for c.scan() {
		visit(c.record())
	}
}
