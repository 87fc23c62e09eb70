package grid

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// Scan calls visit with a cursor on each chunk, in parallel, and numbers the
// rows. Visit must walk all rows of its chunk.
func (g *Grid) Scan(ctx context.Context, visit func(worker, at int, c *Cursor)) (rows int, err error) {
	if err := g.EachChunk(ctx, g.Chunks, func(worker, at int, c *Cursor) error {
		visit(worker, at, c)
		part := c.Chunk
		part.Rows, part.odd, part.longest = c.rows, c.odd, c.longest
		part.regular = c.odd == oddities{}
		return c.overfull()
	}); err != nil {
		return 0, err
	}
	for at := range g.Chunks {
		g.Chunks[at].FirstRow, rows = rows, rows+g.Chunks[at].Rows
	}
	for at := range g.Footer {
		g.Footer[at].FirstRow = rows
	}
	if rows == 0 {
		return 0, fmt.Errorf("%s is empty: it has a header and no rows", g.Name)
	}
	g.noteOddRows()
	return rows, nil
}

// overfull is the error for the first row walked that has a filled cell past the header's.
func (c *Cursor) overfull() error {
	if c.odd.firstOverfull == 0 {
		return nil
	}
	g := c.grid
	return fmt.Errorf("%s, line %d: the row has %d cells, but the header has %d: "+
		"put quotation marks around a cell that holds %s, or check --delimiter and --header-row",
		g.Name, c.odd.firstOverfull, c.odd.overfullCells, len(g.Header), cell.Quote(string(g.Delimiter)))
}

func (g *Grid) noteOddRows() {
	var all oddities
	for _, p := range g.Chunks {
		all.empty, all.comments, all.short = all.empty+p.odd.empty, all.comments+p.odd.comments, all.short+p.odd.short
		all.firstShort = cmp.Or(all.firstShort, p.odd.firstShort)
	}
	if all.empty > 0 {
		g.Note("%s: left out %s", g.Name, words.Count(all.empty, "empty row"))
	}
	if all.comments > 0 {
		g.Note("%s: left out %s starting with #", g.Name, words.Count(all.comments, "comment line"))
	}
	if all.short > 0 && g.Shape == Text {
		g.Note("%s has %s with fewer cells than the header, the first on line %d: the cells at the end are taken as empty",
			g.Name, words.Count(all.short, "row"), all.firstShort)
	}
}

// AllChunks returns the table's chunks and then the footer's.
func (g *Grid) AllChunks() []Chunk { return slices.Concat(g.Chunks, g.Footer) }

// EachRow visits the rows of the chunks in order.
func (g *Grid) EachRow(ctx context.Context, chunks []Chunk, visit func(c *Cursor) error) error {
	c := g.NewCursor()
	for at := range chunks {
		if err := cmp.Or(ctx.Err(), c.Open(&chunks[at])); err != nil {
			return err
		}
		for c.NextRow() {
			if err := visit(c); err != nil {
				return err
			}
		}
		if c.err != nil {
			return c.Fail(c.err)
		}
	}
	return nil
}

// CheckLongCells calls check with each name and cell of more than the given
// bytes. After a [Grid.Scan], it reads only the chunks that may hold one.
func (g *Grid) CheckLongCells(size int, check func(text string) error) error {
	for _, name := range g.Header {
		if len(name) > size {
			if err := check(name); err != nil {
				return fmt.Errorf("%s, in the header: %w", g.Name, err)
			}
		}
	}
	chunks := slices.DeleteFunc(g.AllChunks(), func(part Chunk) bool { return part.longest > 0 && part.longest <= size })
	return g.EachRow(context.Background(), chunks, func(c *Cursor) (err error) {
		for i := 0; i < c.Cells() && err == nil; i++ {
			if len(c.Raw(i)) > size {
				err = check(string(c.Cell(i)))
			}
		}
		return c.Fail(err)
	})
}
