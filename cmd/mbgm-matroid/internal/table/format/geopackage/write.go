package geopackage

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

//go:embed schema.sql
var schema string

func check(origin any, rows, columns int) error {
	const own = 2 // the key and the geometry
	switch m := geo.Of(origin); {
	case m == nil:
		return errors.New("only a map can be written as GeoPackage, and this table has no shapes: give a map as DATA, or write .csv")
	case len(m.Shapes) < rows:
		return errors.New("the table has more rows than the map has features, so it cannot be written as GeoPackage: write .csv")
	case columns+own > maxColumns:
		return fmt.Errorf("the output would have more than the %d columns that a GeoPackage holds: write .geojson or .csv", maxColumns)
	}
	return nil
}

// A statement is SQL with the values of its parameters.
type statement struct {
	sql    string
	values record
}

// write builds a new database, so nothing that the input defines is copied or run.
func write(ctx context.Context, w io.Writer, out *format.Output) (err error) {
	l, ok := out.Origin.(*mapLayer)
	if !ok {
		if l, err = newLayer(geo.Of(out.Origin), out); err != nil {
			return err
		}
	}
	d, err := newDatabase(ctx)
	if err != nil {
		return err
	}
	defer d.close()
	fields := l.outputFields(out)
	for _, s := range slices.Concat([]statement{{schema, nil}, {"BEGIN", nil}}, l.system.statements(), l.statements(fields)) {
		if _, err := d.conn.ExecContext(ctx, s.sql, s.values...); err != nil {
			return err
		}
	}
	if err := l.insertRows(ctx, d, fields, out); err != nil {
		return err
	}
	if _, err := d.conn.ExecContext(ctx, "COMMIT"); err != nil {
		return err
	}
	image, err := d.save()
	if err != nil {
		return err
	}
	_, err = w.Write(image)
	return err
}

// keeps reports whether an output column is one of the layer's own.
func (l *layer) keeps(out *format.Output, column int) bool {
	return column < len(l.fields) && !out.Columns[column].New
}

// outputFields returns a field for each column, then the geometry, then a key if there is
// none. SQL takes names that differ only in case for the same, so some may have to change.
func (l *mapLayer) outputFields(out *format.Output) (fields []field) {
	taken := map[string]bool{}
	add := func(f field) string {
		stem := cmp.Or(strings.ReplaceAll(f.name, "\x00", ""), "column")
		f.name = stem
		for n := 2; taken[strings.Map(lowerASCII, f.name)]; n++ {
			f.name = fmt.Sprintf("%s_%d", stem, n)
		}
		fields, taken[strings.Map(lowerASCII, f.name)] = append(fields, f), true
		return f.name
	}
	for at, column := range out.Columns {
		f := field{name: column.Name, kind: kindOf(column.Type)}
		if l.keeps(out, at) {
			f = l.fields[at]
		}
		if name := add(f); name != f.name {
			out.Note("column %s is written as %s, since a GeoPackage needs names that differ in more than case", cell.Quote(f.name), cell.Quote(name))
		}
	}
	add(l.geometry)
	if !slices.ContainsFunc(fields, func(f field) bool { return f.isKey }) {
		add(field{name: "fid", isKey: true})
	}
	return fields
}

func lowerASCII(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r - 'A' + 'a'
	}
	return r
}

// statements create the layer's table, and enter it in the GeoPackage's lists.
func (l *mapLayer) statements(fields []field) []statement {
	columns := make([]string, len(fields))
	for at, f := range fields {
		columns[at] = quote(f.name)
		if f.isKey {
			columns[at] += " INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL"
		} else if f.kind != "" {
			columns[at] += " " + quote(f.kind) // a type is text from the file too
		}
	}
	geometry := fields[len(fields)-1]
	if geometry.isKey {
		geometry = fields[len(fields)-2]
	}
	extent := make(record, 4)
	if box := l.Bound(); !box.IsEmpty() {
		extent = record{box.Min[0], box.Min[1], box.Max[0], box.Max[1]}
	}
	return []statement{
		{"CREATE TABLE " + quote(l.name) + " (" + strings.Join(columns, ", ") + ")", nil},
		{"INSERT INTO gpkg_contents VALUES (?, 'features', ?, ?, coalesce(?, ''), ?, ?, ?, ?, ?)",
			slices.Concat(record{l.name, l.identifier, l.description, l.changed}, extent, record{l.system.id})},
		{"INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)", record{l.name, geometry.name, l.geometryType, l.system.id, l.z, l.m}},
	}
}

// insertRows copies the layer's own values as they are stored, and takes the rest from out.
func (l *mapLayer) insertRows(ctx context.Context, d *database, fields []field, out *format.Output) error {
	insert, err := d.conn.PrepareContext(ctx, "INSERT INTO "+quote(l.name)+" VALUES (?"+strings.Repeat(", ?", len(fields)-1)+")")
	if err != nil {
		return err
	}
	defer insert.Close()
	rows, values := l.rows, make(record, len(fields)) // a new key stays nil, and SQLite counts it up
	return out.EachRow(func(row format.Row) error {
		for at, column := range out.Columns {
			if l.keeps(out, at) {
				values[at] = rows[0][at]
			} else {
				values[at] = storedCell(row(at), column.Type)
			}
		}
		values[len(out.Columns)], rows = rows[0][len(l.fields)], rows[1:]
		_, err := insert.Exec(values...) // EachRow watches for cancellation, more cheaply than the driver
		return err
	})
}
