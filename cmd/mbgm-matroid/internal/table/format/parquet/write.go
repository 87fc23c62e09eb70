package parquet

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// rowsAGroup bounds the rows that the Parquet writer holds.
const rowsAGroup = 1 << 18

// orderedGroup keeps its fields in order, where parquet.Group sorts them.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g *orderedGroup) Fields() []parquet.Field { return g.fields }

func (g *orderedGroup) add(name string, node parquet.Node) {
	g.Group[name] = node
	g.fields = append(g.fields, parquet.Group{name: node}.Fields()[0])
}

// write keeps the columns of a Parquet input as they are. Other columns get the
// narrowest type that fits them.
func write(ctx context.Context, w io.Writer, out *format.Output) error {
	if o, ok := out.Origin.(*origin); ok {
		return o.extend(ctx, w, out)
	}
	return writeColumns(w, out, func(format.Column) bool { return true }, func(row int64) bool { return row%rowsAGroup == 0 })
}

// writeColumns writes a file of the chosen columns. It starts a row group after
// each number of rows for which endsGroup holds.
func writeColumns(w io.Writer, out *format.Output, choose func(format.Column) bool, endsGroup func(rows int64) bool) error {
	root, columns := schemaOf(out, choose)
	writer := parquet.NewWriter(w, parquet.NewSchema("table", root), parquet.Compression(&parquet.Snappy))
	batch, rows := make([]parquet.Row, 1), int64(0)
	if err := out.EachRow(func(row format.Row) error {
		batch[0] = batch[0][:0]
		for at, i := range columns {
			batch[0] = append(batch[0], optional(value(row(i), out.Columns[i].Type), at))
		}
		_, err := writer.WriteRows(batch)
		rows++
		if err == nil && endsGroup(rows) {
			return writer.Flush()
		}
		return err
	}); err != nil {
		return err
	}
	return writer.Close()
}

// schemaOf returns the chosen columns under names that Parquet allows, and their positions.
func schemaOf(out *format.Output, choose func(format.Column) bool) (root *orderedGroup, columns []int) {
	root = &orderedGroup{Group: parquet.Group{}}
	var names []string
	for _, column := range out.Columns {
		names = append(names, column.Name)
	}
	for i, column := range out.Columns {
		if !choose(column) {
			continue
		}
		name := column.Name
		if _, taken := root.Group[name]; taken || name == "" {
			name = cell.FreeName(names, cmp.Or(name, fmt.Sprintf("column_%d", i+1)))
			out.Note("Parquet needs a name of its own for each column, so column %d is written as %s", i+1, cell.Quote(name))
			names = append(names, name)
		}
		root.add(strings.ToValidUTF8(name, "\ufffd"), parquet.Optional(node(column.Type)))
		columns = append(columns, i)
	}
	return root, columns
}

func node(column cell.Type) parquet.Node {
	switch {
	case column&cell.Integer != 0:
		return parquet.Int(64)
	case column&cell.Float != 0:
		return parquet.Leaf(parquet.DoubleType)
	case column&cell.Boolean != 0:
		return parquet.Leaf(parquet.BooleanType)
	case column&cell.Date != 0:
		return parquet.Date()
	case column&cell.Moment != 0:
		return parquet.TimestampAdjusted(parquet.Millisecond, false)
	}
	return parquet.String()
}

// value gives null for an empty cell, and for any missing one in a column that is not text.
func value(c cell.Value, column cell.Type) parquet.Value {
	switch {
	case column == 0 && len(c.Text) > 0:
		return parquet.ByteArrayValue(bytes.Clone(c.Text))
	case c.Type&column == 0:
		return parquet.NullValue()
	case column&cell.Integer != 0:
		return parquet.Int64Value(c.Integer)
	case column&cell.Float != 0:
		return parquet.DoubleValue(c.Float)
	case column&cell.Boolean != 0:
		return parquet.BooleanValue(c.Boolean)
	case column&cell.Date != 0:
		return parquet.Int32Value(int32(c.Moment.Unix() / cell.SecondsADay))
	}
	return parquet.Int64Value(c.Moment.UnixMilli())
}

// optional places a value in a column that may hold nulls.
func optional(v parquet.Value, column int) parquet.Value {
	if v.IsNull() {
		return v.Level(0, 0, column)
	}
	return v.Level(0, 1, column)
}
