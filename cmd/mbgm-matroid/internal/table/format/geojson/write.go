package geojson

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

func check(origin any, rows, _ int) error {
	switch m := geo.Of(origin); {
	case m == nil:
		return errors.New("only a map can be written as GeoJSON, and this table has no shapes: give a map as DATA, or write .csv")
	case len(m.Shapes) < rows:
		return errors.New("the table has more rows than the map has features, so it cannot be written as GeoJSON: write .csv")
	}
	return nil
}

func write(_ context.Context, w io.Writer, out *format.Output) error {
	buffered := bufio.NewWriter(w) // which keeps its first error for Flush
	var err error
	if c, ok := out.Origin.(*collection); ok {
		err = c.rewrite(buffered, out)
	} else {
		err = writeShapes(buffered, geo.Of(out.Origin), out)
	}
	if err != nil {
		return err
	}
	return buffered.Flush()
}

// rewrite copies the file byte for byte, but for the new properties.
func (c *collection) rewrite(w *bufio.Writer, out *format.Output) error {
	var fresh []int
	for at, column := range out.Columns {
		if column.New {
			fresh = append(fresh, at)
		}
	}
	copied, features := 0, c.features
	var text []byte
	err := out.EachRow(func(row format.Row) error {
		properties := features[0].properties
		text = append(text[:0], c.text[copied:properties.start]...)
		if properties.text == nil {
			text = append(text, `, "properties": `...)
		}
		text = c.appendProperties(text, properties, out.Columns, slices.Clone(fresh), row)
		copied, features = properties.end(), features[1:]
		_, err := w.Write(text)
		return err
	})
	_, _ = w.Write(c.text[copied:])
	return err
}

// appendProperties writes an object with the fresh columns' cells, each in the place of
// the property of its name or else at the end.
func (c *collection) appendProperties(text []byte, old value, columns []format.Column, fresh []int, row format.Row) []byte {
	text = append(text, '{')
	copied, separator := old.start+1, ""
	for name, v := range old.members() {
		if at := slices.IndexFunc(fresh, func(column int) bool { return columns[column].Name == string(name) }); at >= 0 {
			text = appendCell(append(text, c.text[copied:v.start]...), row(fresh[at]), columns[fresh[at]])
			fresh = slices.Delete(fresh, at, at+1)
		} else {
			text = append(text, c.text[copied:v.end()]...)
		}
		copied, separator = v.end(), ", "
	}
	for _, column := range fresh {
		text, separator = appendMember(append(text, separator...), columns[column], row(column)), ", "
	}
	if old.is('{') {
		return append(text, c.text[copied:old.end()]...)
	}
	return append(text, '}')
}

func appendMember(text []byte, column format.Column, v cell.Value) []byte {
	return appendCell(append(appendString(text, column.Name), ": "...), v, column)
}

func appendCell(text []byte, v cell.Value, column format.Column) []byte {
	switch shared := v.Type & column.Type; {
	case len(v.Text) == 0, column.Type != 0 && shared == 0: // a missing cell
		return append(text, "null"...)
	case shared&cell.Integer != 0:
		return strconv.AppendInt(text, v.Integer, 10)
	case shared&cell.Float != 0:
		return appendReal(text, v.Float)
	case shared&cell.Boolean != 0:
		return strconv.AppendBool(text, v.Boolean)
	}
	return appendString(text, string(v.Text))
}

// appendReal writes 3 as 3.0, since readers take a column's type from its numbers.
func appendReal(text []byte, x float64) []byte {
	start := len(text)
	text = cell.AppendFloat(text, x, 64)
	if !bytes.ContainsAny(text[start:], ".e") {
		text = append(text, ".0"...)
	}
	return text
}

func appendString(text []byte, s string) []byte {
	buffer := bytes.NewBuffer(text)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string cannot fail
	return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
}

// writeShapes writes a map of another format, with a line for each feature.
func writeShapes(w *bufio.Writer, m *geo.Map, out *format.Output) error {
	text := appendSystem([]byte(`{"type": "FeatureCollection", `), m, out)
	text = append(text, `"features": [`...)
	shapes := m.Shapes
	err := out.EachRow(func(row format.Row) error {
		text = append(text, "\n"+`{"type": "Feature", "properties": {`...)
		for at, column := range out.Columns {
			if at > 0 {
				text = append(text, ", "...)
			}
			text = appendMember(text, column, row(at))
		}
		geometry, err := json.Marshal(geometryOf(shapes[0].Geometry()))
		if err == nil {
			_, err = w.Write(append(append(append(text, `}, "geometry": `...), geometry...), '}'))
		}
		text, shapes = append(text[:0], ','), shapes[1:]
		return err
	})
	_, _ = w.WriteString("\n]}\n")
	return err
}

type geometry struct {
	Type        string       `json:"type"`
	Coordinates orb.Geometry `json:"coordinates,omitempty"`
	Geometries  []*geometry  `json:"geometries,omitempty"`
}

func geometryOf(g orb.Geometry) *geometry {
	if g == nil {
		return nil
	}
	parts, ok := g.(orb.Collection)
	if !ok {
		return &geometry{Type: g.GeoJSONType(), Coordinates: g}
	}
	all := &geometry{Type: g.GeoJSONType()}
	for _, part := range parts {
		all.Geometries = append(all.Geometries, geometryOf(part))
	}
	return all
}
