package parquet

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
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
	g.fields = append(g.fields, freshField{parquet.Group{name: node}.Fields()[0]})
}

// freshField keeps a field's type, and leaves its storage to the writer.
type freshField struct{ parquet.Field }

func (freshField) Encoding() encoding.Encoding { return nil }
func (freshField) Compression() compress.Codec { return nil }

func (f freshField) Fields() (fields []parquet.Field) {
	for _, field := range f.Field.Fields() {
		fields = append(fields, freshField{field})
	}
	return fields
}

// write keeps the schema and values of a Parquet input. Other columns get the
// narrowest type that fits them.
func write(_ context.Context, w io.Writer, out *format.Output) (err error) {
	root, own := &orderedGroup{Group: parquet.Group{}}, 0
	file, _ := out.Origin.(*parquet.File)
	if file != nil {
		for _, field := range file.Schema().Fields() {
			leaves := out.Columns[own:][:countLeaves(field)]
			switch at := slices.IndexFunc(leaves, func(c format.Column) bool { return c.New }); {
			case at < 0:
				root.add(field.Name(), field)
			case field.Leaf() && !field.Repeated():
				root.add(field.Name(), parquet.Optional(node(leaves[0].Type)))
			default:
				return fmt.Errorf("column %s is nested, so it cannot be replaced in Parquet: write .csv", cell.Quote(leaves[at].Name))
			}
			own += len(leaves)
		}
	}
	addColumns(root, out, own)
	writer := parquet.NewWriter(w, parquet.NewSchema("table", root),
		parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowsAGroup))
	batch := make([]parquet.Row, 1)
	nextStored := func() (parquet.Row, bool) { return nil, true }
	if file != nil {
		var stop func()
		nextStored, stop = iter.Pull(func(yield func(parquet.Row) bool) {
			_ = eachParquetRow(file, func(row parquet.Row) error { // a fault ends the rows early
				if !yield(row) {
					return io.EOF
				}
				return nil
			})
		})
		defer stop()
	}
	if err := out.EachRow(func(row format.Row) error {
		stored, ok := nextStored()
		if !ok {
			return source.ErrChanged
		}
		batch[0] = append(batch[0][:0], stored...)
		for at, v := range stored {
			if i := v.Column(); out.Columns[i].New {
				batch[0][at] = optional(value(row(i), out.Columns[i].Type), i)
			}
		}
		for i := own; i < len(out.Columns); i++ {
			batch[0] = append(batch[0], optional(value(row(i), out.Columns[i].Type), i))
		}
		_, err := writer.WriteRows(batch)
		return err
	}); err != nil {
		return err
	}
	return writer.Close()
}

func countLeaves(node parquet.Node) (leaves int) {
	if node.Leaf() {
		return 1
	}
	for _, field := range node.Fields() {
		leaves += countLeaves(field)
	}
	return leaves
}

// addColumns adds the columns from the given one on, under names that Parquet allows.
func addColumns(root *orderedGroup, out *format.Output, first int) {
	var names []string
	for _, column := range out.Columns {
		names = append(names, column.Name)
	}
	for i := first; i < len(out.Columns); i++ {
		name := names[i]
		if _, taken := root.Group[name]; taken || name == "" {
			if name == "" {
				name = fmt.Sprintf("column_%d", i+1)
			}
			name = cell.FreeName(names, name)
			out.Note("Parquet needs a name of its own for each column, so column %d is written as %s", i+1, cell.Quote(name))
			names = append(names, name)
		}
		root.add(strings.ToValidUTF8(name, "\ufffd"), parquet.Optional(node(out.Columns[i].Type)))
	}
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
