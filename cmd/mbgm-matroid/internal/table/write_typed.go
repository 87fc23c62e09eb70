package table

import (
	"bytes"
	"context"
	"io"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
)

// writeTyped writes a format whose cells have types.
func (o *output) writeTyped(ctx context.Context, w io.Writer, f *format.Format) error {
	t := o.table
	columns, err := o.ownColumns(ctx)
	if err != nil {
		return err
	}
	columns = append(columns, make([]format.Column, len(o.header)-len(columns))...)
	for i, a := range o.added {
		if a != nil {
			columns[i] = format.Column{Name: o.header[i], Type: a.cellType(), BodyType: a.cellType(), New: true}
		}
	}
	eachRow := func(visit func(format.Row) error) error {
		nextUnit, room := o.unitsFrom(0), make([]byte, 0, 32)
		return t.grid.EachRow(ctx, t.grid.AllChunks(), func(c *grid.Cursor) error {
			unit := nextUnit()
			return c.Fail(visit(func(column int) cell.Value {
				if a := o.added[column]; a != nil {
					return a.value(room, unit)
				}
				return t.value(c.Raw(column))
			}))
		})
	}
	return f.Write(ctx, w, &format.Output{Name: t.name, Origin: t.origin, Columns: columns, Note: t.note, EachRow: eachRow})
}

// value types a cell as the grid gives it. In text that a format gave, quotation
// marks mean that the cell is text: see [format.Cells.Text].
func (t *Table) value(raw []byte) (v cell.Value) {
	text := grid.Unquote(raw)
	if t.grid.Shape == grid.Text || !bytes.HasPrefix(raw, []byte(`"`)) {
		v = cell.Parse(bytes.TrimSpace(text), t.writtenMark())
	}
	v.Text = text
	return v
}
