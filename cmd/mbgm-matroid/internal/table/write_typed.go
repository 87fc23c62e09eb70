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

// ownColumns finds the types of the table's own columns.
func (o *output) ownColumns(ctx context.Context) ([]format.Column, error) {
	const undecided = ^cell.Type(0)
	t, row := o.table, 0
	columns := make([]format.Column, len(t.grid.Header))
	for i := range columns {
		columns[i] = format.Column{Name: o.header[i], Type: undecided, BodyType: undecided}
	}
	err := t.grid.EachRow(ctx, t.grid.AllChunks(), func(c *grid.Cursor) error {
		row++
		for i := range columns {
			if column := &columns[i]; column.BodyType != 0 && !t.isMissing(string(bytes.TrimSpace(c.Cell(i)))) {
				if column.Type &= t.value(c.Raw(i)).Type; row <= o.Rows {
					column.BodyType = column.Type
				}
			}
		}
		return nil
	})
	for i := range columns {
		if columns[i].Type == undecided {
			columns[i].Type = 0
		}
		if columns[i].BodyType == undecided {
			columns[i].BodyType = 0
		}
	}
	return columns, err
}
