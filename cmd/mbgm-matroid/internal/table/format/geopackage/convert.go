package geopackage

import (
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// newLayer returns a layer for a map of another format. Its rows hold only their geometry.
func newLayer(m *geo.Map, out *format.Output) (*mapLayer, error) {
	const name, epoch = "blocks", "1970-01-01T00:00:00.000Z" // no clock, so that runs give the same bytes
	l := &mapLayer{layer: layer{name: name, identifier: name, description: "", changed: epoch}, Map: *m, system: systemOf(m)}
	if m.Unnamed() {
		out.Note("%s names no coordinate system that is known, so the GeoPackage's is undefined: assign one, or other programs cannot place the map", out.Name)
	}
	// A layer has one type of geometry if it can, so one feature of several parts makes all multiple.
	multi := slices.ContainsFunc(m.Shapes, func(s geo.Shape) bool { return len(s.Polygons)+len(s.Lines)+len(s.Points) > 1 })
	types := map[string]bool{}
	for _, s := range m.Shapes {
		s.Multi = multi
		blob, err := storedShape(s, l.system.id)
		if err != nil {
			return nil, err
		}
		l.rows = append(l.rows, record{blob})
		if !s.Empty() {
			l.geometryType = strings.ToUpper(s.Geometry().GeoJSONType())
			types[l.geometryType] = true
		}
	}
	if len(types) != 1 {
		l.geometryType = "GEOMETRY"
	}
	l.geometry = field{name: "geom", kind: l.geometryType}
	return l, nil
}

// kindOf returns the declared type for a column that does not come from a GeoPackage.
func kindOf(t cell.Type) string {
	switch {
	case t&cell.Integer != 0:
		return "INTEGER"
	case t&cell.Float != 0:
		return "REAL"
	case t&cell.Boolean != 0:
		return "BOOLEAN"
	case t&cell.Date != 0:
		return "DATE"
	case t&cell.Moment != 0:
		return "DATETIME"
	}
	return "TEXT"
}

// storedCell returns the value for a cell of such a column.
func storedCell(v cell.Value, t cell.Type) any {
	switch shared := v.Type & t; {
	case len(v.Text) == 0, t != 0 && shared == 0: // a missing cell
		return nil
	case shared&cell.Integer != 0:
		return v.Integer
	case shared&cell.Float != 0:
		return v.Float
	case shared&cell.Boolean != 0:
		return v.Boolean
	case shared == cell.Moment:
		return v.Moment.Format("2006-01-02T15:04:05.000")
	}
	return string(v.Text)
}
