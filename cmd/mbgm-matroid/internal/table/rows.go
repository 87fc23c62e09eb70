package table

import (
	"bytes"
	"context"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// A Row is the row that [Table.EachRow] has come to.
type Row struct{ cursor *grid.Cursor }

// Cell returns the cell in a column, less the spaces around it. It is valid until
// the next row.
func (r Row) Cell(column int) []byte { return bytes.TrimFunc(r.cursor.Cell(column), cell.IsPadding) }

// Cells returns the number of the row's cells, which may differ from the header's.
func (r Row) Cells() int { return r.cursor.Cells() }

// Line returns the line on which the row starts. It is slow, and meant for messages.
func (r Row) Line() int { return r.cursor.Line() }

// EachRow visits the rows in order, but for a footer, and holds none of them.
func (t *Table) EachRow(ctx context.Context, visit func(Row) error) error {
	return t.grid.EachRow(ctx, t.grid.Chunks, func(c *grid.Cursor) error { return visit(Row{c}) })
}

// HeaderLine returns the line that holds the header.
func (t *Table) HeaderLine() int { return t.grid.HeaderLine }

// Table returns the table that the data was loaded from.
func (d *Data) Table() *Table { return d.table }
