package table

import (
	"bytes"
	"cmp"
	"context"
)

// A Row is the row that [Table.EachRow] has come to.
type Row struct{ cursor *cursor }

// Cell returns the cell in a column, less the spaces around it. It is valid until
// the next row.
func (r Row) Cell(column int) []byte { return bytes.TrimFunc(r.cursor.cell(column), isPadding) }

// Line returns the line on which the row starts. It is slow, and meant for messages.
func (r Row) Line() int { return r.cursor.line() }

// EachRow visits the rows in order, and holds none of them.
func (t *Table) EachRow(ctx context.Context, visit func(Row) error) error {
	c := t.newCursor()
	for at := range t.chunks {
		if err := cmp.Or(ctx.Err(), c.open(&t.chunks[at])); err != nil {
			return err
		}
		for c.nextRow() {
			if err := visit(Row{c}); err != nil {
				return err
			}
		}
		if c.err != nil {
			return c.fail(c.err)
		}
	}
	return nil
}

// HeaderLine returns the line that holds the header.
func (t *Table) HeaderLine() int { return t.headerLine }

// Table returns the table that the data was loaded from.
func (d *Data) Table() *Table { return d.table }
