package table

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding"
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

// writeParquet keeps the schema and values of a Parquet input. Other input gets
// the narrowest type that fits each column.
func (o *output) writeParquet(ctx context.Context, w io.Writer) (err error) {
	t, root := o.table, &orderedGroup{Group: parquet.Group{}}
	var types []cellType
	if t.parquet != nil {
		for _, field := range t.parquet.Schema().Fields() {
			root.add(field.Name(), field)
		}
	} else if types, err = o.addTypedColumns(ctx, root); err != nil {
		return err
	}
	for _, a := range o.added {
		node := parquet.Int(64)
		if a.floats != nil {
			node = parquet.Leaf(parquet.DoubleType)
		} else if a.levels != nil {
			node = parquet.String()
		}
		root.add(a.name, parquet.Optional(node))
	}
	writer := parquet.NewWriter(w, parquet.NewSchema("table", root),
		parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowsAGroup))
	batch := make([]parquet.Row, 1)
	finishRow := func(unit int) error {
		for i, a := range o.added {
			batch[0] = append(batch[0], optional(parquet.ValueOf(a.value(unit)), len(t.header)+i))
		}
		_, err := writer.WriteRows(batch)
		batch[0] = batch[0][:0]
		return err
	}
	if t.parquet != nil {
		nextUnit := o.unitsFrom(0)
		err = eachParquetRow(t.parquet, func(row parquet.Row) error {
			if batch[0] = append(batch[0], row...); ctx.Err() != nil {
				return ctx.Err()
			}
			return finishRow(nextUnit())
		})
	} else {
		err = o.eachRow(ctx, func(c *cursor, unit int) error {
			for i, column := range types {
				batch[0] = append(batch[0], optional(t.parquetValue(c.raw(i), column), i))
			}
			return finishRow(unit)
		})
	}
	if err != nil {
		return err
	}
	return writer.Close()
}

// addTypedColumns adds the table's own columns, under names that Parquet allows.
func (o *output) addTypedColumns(ctx context.Context, root *orderedGroup) ([]cellType, error) {
	types, err := o.columnTypes(ctx, true)
	for i, column := range types {
		name := o.header[i]
		if _, taken := root.Group[name]; taken || name == "" {
			if name == "" {
				name = fmt.Sprintf("column_%d", i+1)
			}
			name = freeName(o.header, name)
			o.table.note("Parquet needs a name of its own for each column, so column %d is written as %s", i+1, Quote(name))
			o.header = append(slices.Clip(o.header), name)
		}
		node := parquet.String()
		switch {
		case column&asInteger != 0:
			node = parquet.Int(64)
		case column&asFloat != 0:
			node = parquet.Leaf(parquet.DoubleType)
		case column&asBoolean != 0:
			node = parquet.Leaf(parquet.BooleanType)
		case column&asDate != 0:
			node = parquet.Date()
		case column&asMoment != 0:
			node = parquet.TimestampAdjusted(parquet.Millisecond, false)
		}
		root.add(strings.ToValidUTF8(name, "\ufffd"), parquet.Optional(node))
	}
	return types, err
}

// parquetValue gives null for an empty cell, and for any missing one in a column
// that is not text.
func (t *Table) parquetValue(raw []byte, column cellType) parquet.Value {
	if cell := unquote(raw); column == 0 && len(cell) > 0 {
		return parquet.ByteArrayValue(cell)
	}
	switch c := t.typeOf(raw); {
	case c.cellType&column == 0:
		return parquet.NullValue()
	case column&asInteger != 0:
		return parquet.Int64Value(c.integer)
	case column&asFloat != 0:
		return parquet.DoubleValue(c.float)
	case column&asBoolean != 0:
		return parquet.BooleanValue(c.boolean)
	case column&asDate != 0:
		return parquet.Int32Value(int32(c.moment.Unix() / secondsADay))
	default:
		return parquet.Int64Value(c.moment.UnixMilli())
	}
}

// optional places a value in a column that may hold nulls.
func optional(v parquet.Value, column int) parquet.Value {
	if v.IsNull() {
		return v.Level(0, 0, column)
	}
	return v.Level(0, 1, column)
}
