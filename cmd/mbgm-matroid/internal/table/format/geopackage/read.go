package geopackage

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// A layer is a table of the file, and its entry in gpkg_contents.
type layer struct {
	name                             string
	identifier, description, changed any
	others                           []string // the file's other layers
	fields                           []field  // the table's columns, without the geometry
	rows                             []record // as stored, with any geometry after the fields
}

// A mapLayer is a layer of features. Either kind of layer is a table's origin.
type mapLayer struct {
	layer
	geo.Map
	geometry     field
	geometryType string
	z, m         int64 // whether shapes have heights and measures: 0 never, 1 always, 2 some
	system       system
	flattened    bool // Shapes lack heights or measures that the file has
}

// IsReal makes a layer [format.Declared].
func (l *layer) IsReal(column int) bool {
	return slices.Contains([]string{"REAL", "DOUBLE", "FLOAT"}, strings.ToUpper(l.fields[column].kind))
}

// Losses makes a layer of features [format.Lossy].
func (l *mapLayer) Losses(to *format.Format, _ []string) []string {
	switch {
	case to == nil:
	case to.Name == formatName && len(l.others) > 0:
		return []string{fmt.Sprintf("the output has only the layer %s; it leaves out %s", cell.Quote(l.name), cell.QuoteAll(l.others))}
	case slices.Contains(to.Extensions, ".geojson") && l.flattened:
		return []string{"the shapes are written without their heights and measures; .gpkg keeps them"}
	}
	return nil
}

func read(ctx context.Context, in format.Input, cells *format.Cells) (any, error) {
	image, err := readImage(in)
	if err != nil {
		return nil, err
	}
	d, err := newDatabase(ctx)
	if err != nil {
		return nil, err
	}
	defer d.close()
	if err := d.load(image); err != nil {
		return nil, damaged(err)
	}
	l, isMap, err := d.chooseLayer(ctx, in.Layer)
	if err != nil {
		return nil, err
	}
	if l.fields, err = d.fields(ctx, l.name); err != nil {
		return nil, err
	}
	if !isMap {
		if l.rows, err = d.query(ctx, selectAll(l.name, l.fields)); err != nil {
			return nil, err
		}
		return &l, l.giveRows(cells)
	}
	m := &mapLayer{layer: l}
	if err := m.readFeatures(ctx, d); err != nil {
		return nil, err
	}
	return m, m.giveRows(cells)
}

// chooseLayer finds the wanted layer. If none is, it takes the only layer of features, or
// in a file without features the only table of attributes.
func (d *database) chooseLayer(ctx context.Context, wanted string) (l layer, isMap bool, err error) {
	if _, err := d.fields(ctx, "gpkg_contents"); err != nil {
		return l, false, err
	}
	entries, err := d.query(ctx, `SELECT table_name, lower(data_type), identifier, description, +last_change FROM gpkg_contents ORDER BY 1`)
	if err != nil {
		return l, false, err
	}
	const name, kind, identifier, description, changed = 0, 1, 2, 3, 4
	var all []string
	byKind := map[string][]string{}
	for _, e := range entries {
		all, byKind[e.text(kind)] = append(all, e.text(name)), append(byKind[e.text(kind)], e.text(name))
	}
	tables := slices.Concat(byKind["features"], byKind["attributes"])
	switch {
	case len(tables) == 0:
		return l, false, errors.New("it has no layer of features or attributes, and rasters are not read: export a vector layer")
	case wanted == "" && len(tables) > 1 && len(byKind["features"]) != 1:
		return l, false, fmt.Errorf("it has the layers %s: choose one with --layer", cell.QuoteAll(tables))
	case wanted == "":
		wanted = tables[0]
	case !slices.Contains(tables, wanted):
		return l, false, fmt.Errorf("it has no layer %s: give --layer one of %s", cell.Quote(wanted), cell.QuoteAll(tables))
	}
	at := slices.Index(all, wanted)
	e := entries[at]
	l = layer{name: wanted, identifier: e[identifier], description: e[description], changed: e[changed], others: slices.Delete(all, at, at+1)}
	return l, e.text(kind) == "features", nil
}

// readFeatures takes the geometry out of the fields, and reads the coordinate system,
// the rows and their shapes.
func (l *mapLayer) readFeatures(ctx context.Context, d *database) error {
	if _, err := d.fields(ctx, "gpkg_geometry_columns"); err != nil {
		return err
	}
	found, err := d.query(ctx, `SELECT column_name, geometry_type_name, srs_id, z, m FROM gpkg_geometry_columns
		WHERE table_name = ? COLLATE NOCASE`, l.name)
	if err != nil {
		return err
	}
	const column, geometryType, systemID, z, m = 0, 1, 2, 3, 4
	at := slices.IndexFunc(l.fields, func(f field) bool { return len(found) == 1 && strings.EqualFold(f.name, found[0].text(column)) })
	if at < 0 {
		return damaged(fmt.Errorf("layer %s has no column of shapes", cell.Quote(l.name)))
	}
	l.geometry, l.geometryType, l.z, l.m = l.fields[at], found[0].text(geometryType), found[0].number(z), found[0].number(m)
	l.fields = slices.Delete(l.fields, at, at+1)
	if l.system, err = d.readSystem(ctx, found[0].number(systemID)); err != nil {
		return err
	}
	l.system.describe(&l.Map)
	if l.rows, err = d.query(ctx, selectAll(l.name, append(slices.Clone(l.fields), l.geometry))); err != nil {
		return err
	}
	l.Shapes = make([]geo.Shape, len(l.rows))
	for at, row := range l.rows {
		shape, flattened, err := readShape(row[len(l.fields)])
		if err != nil {
			return fmt.Errorf("feature %d: %w", at+1, err)
		}
		l.Shapes[at], l.flattened = shape, l.flattened || flattened
	}
	return nil
}

func (l *layer) giveRows(cells *format.Cells) error {
	if len(l.rows) == 0 || len(l.fields) == 0 {
		return fmt.Errorf("its layer %s is empty: export the map again, or choose another with --layer", cell.Quote(l.name))
	}
	names := make([]string, len(l.fields))
	for at, f := range l.fields {
		names[at] = f.name
	}
	if err := cells.Header(names); err != nil {
		return err
	}
	for _, row := range l.rows {
		for at, f := range l.fields {
			f.giveCell(cells, row[at])
		}
		if err := cells.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

func (f field) giveCell(cells *format.Cells, value any) {
	const longWhole = 1e15 // from here on, digits alone would not be typed as a float
	switch v := value.(type) {
	case int64:
		if strings.EqualFold(f.kind, "BOOLEAN") {
			cells.Value(strconv.AppendBool(nil, v != 0))
		} else {
			cells.Value(strconv.AppendInt(nil, v, 10))
		}
	case float64:
		if math.Abs(v) >= longWhole {
			cells.Value(strconv.AppendFloat(nil, v, 'e', -1, 64))
		} else {
			cells.Value(cell.AppendFloat(nil, v, 64))
		}
	case string:
		if strings.EqualFold(f.kind, "DATE") || strings.EqualFold(f.kind, "DATETIME") {
			cells.Value([]byte(v))
		} else {
			cells.Text([]byte(v))
		}
	case []byte:
		cells.Text(fmt.Appendf(nil, "0x%x", v))
	default:
		cells.Value(nil)
	}
}
