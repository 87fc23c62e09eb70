// Package geojson reads a GeoJSON feature collection as a table with a row for each
// feature, and writes a map as one.
package geojson

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// The limits that docs/connectivity.md states.
const (
	maxFile       = 2 << 30 // bytes, all of which are held in memory
	maxProperties = 10_000  // different names; every row has a cell for each
)

// Format reads any JSON object, so that it can say why one is no feature collection.
var Format = &format.Format{
	Name:       "GeoJSON file",
	Shape:      grid.Records,
	Recognise:  recognise,
	Read:       read,
	Extensions: []string{".geojson"},
	Check:      check,
	Write:      write,
}

// recognise looks for {" behind any byte-order mark, spaces and the zeros of UTF-16.
func recognise(start []byte) bool {
	const ignored = "\x00\t\n\r "
	for _, mark := range []string{source.ByteOrderMark, "\xff\xfe", "\xfe\xff"} {
		start = bytes.TrimPrefix(start, []byte(mark))
	}
	rest, isObject := bytes.CutPrefix(bytes.TrimLeft(start, ignored), []byte("{"))
	return isObject && bytes.HasPrefix(bytes.TrimLeft(rest, ignored), []byte(`"`))
}

// A collection is the file as it was read, and the table's origin.
type collection struct {
	geo.Map
	text     []byte
	features []feature
	names    []string
	columns  map[string]int // by name

	flattened bool // Shapes lack heights that the file has
}

// Losses makes a collection [format.Lossy].
func (c *collection) Losses(to *format.Format, _ []string) (notes []string) {
	if to == nil || !slices.Contains(to.Extensions, ".gpkg") {
		return nil
	}
	if c.flattened {
		notes = append(notes, "the shapes are written without their heights; .geojson keeps them")
	}
	if c.hasOwnIDs() && c.hasIDProperty() {
		notes = append(notes, `the features' own ids are left out, since a property is called "id" too; .geojson keeps them`)
	}
	return notes
}

func (c *collection) hasOwnIDs() bool {
	return slices.ContainsFunc(c.features, func(f feature) bool { return !f.id.isNull() })
}

func (c *collection) hasIDProperty() bool {
	return slices.ContainsFunc(c.names, func(name string) bool { return cell.Fold(name) == "id" })
}

// A feature holds the members that become cells. If it has no properties, their value is
// empty and stands just before the feature's closing brace.
type feature struct{ id, properties value }

var errTooLarge = fmt.Errorf("it has %d GiB or more, the limit for GeoJSON: simplify its shapes, or give a table and a file of neighbours", maxFile>>30)

// leastSize returns the fewest bytes that a file can have as UTF-8. Only UTF-16 and UTF-32
// shrink, and they show themselves by the zeros around the first characters.
func leastSize(file source.Bytes) int64 {
	start, _ := source.Head(file, 8) // decoding reports a failure
	switch {
	case bytes.Contains(start, []byte{0, 0, 0}):
		return file.Size() / 4
	case bytes.Contains(start, []byte{0}):
		return file.Size() / 2
	}
	return file.Size()
}

func read(ctx context.Context, in format.Input, cells *format.Cells) (any, error) {
	if leastSize(in.Bytes) >= maxFile { // known before the pass that decoding takes
		return nil, errTooLarge
	}
	decoded, err := in.Files.Decode(ctx, in.Bytes, in.Encoding)
	if err != nil {
		return nil, err
	}
	if decoded.GuessedAt > 0 {
		in.Note("%s is not UTF-8 (line %d), so it is read as Windows-1252; --encoding names another", in.Name, decoded.GuessedAt)
	}
	if decoded.Size() >= maxFile {
		return nil, errTooLarge
	}
	text, err := source.Head(decoded.Bytes, maxFile-1)
	if err != nil {
		return nil, err
	}
	c, err := parse(ctx, text)
	if err != nil {
		return nil, err
	}
	return c, c.giveRows(cells)
}

// degrees matches the names of the usual systems of longitude and latitude.
var degrees = regexp.MustCompile(`CRS84|:(4\d\d\d|6668|7844)"|"GEOG`)

func parse(ctx context.Context, text []byte) (*collection, error) {
	if err := checkSyntax(text); err != nil {
		return nil, err
	}
	var kind, features, system value
	start := len(text) - len(bytes.TrimLeft(text, " \t\r\n"))
	value{bytes.TrimSpace(text), start}.pick(map[string]*value{"type": &kind, "features": &features, "crs": &system})
	switch name := string(kind.content()); {
	case name == "Topology":
		return nil, errors.New("it is TopoJSON: convert it to GeoJSON")
	case name != "FeatureCollection" || !features.is('['):
		return nil, errors.New("it is JSON, but no GeoJSON FeatureCollection: export a map as one, or " + format.SaveAs)
	}
	c := &collection{text: text, columns: map[string]int{}}
	c.Projected = !system.isNull() && !degrees.Match(system.text)
	line, counted := 1, 0
	for item := range features.items() {
		line, counted = line+source.LineEnds(text[counted:item.start]), item.start
		c.Lines = append(c.Lines, line)
		if err := c.add(item); err != nil {
			return nil, c.at(len(c.Lines)-1, err)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if len(c.features) == 0 {
		return nil, errors.New("it is empty: the map has no features")
	}
	readSystem(&c.Map, system)
	return c, nil
}

func checkSyntax(text []byte) error {
	if json.Valid(text) {
		return nil
	}
	err := json.Unmarshal(text, new(struct{}))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return err
	}
	advice := "export the map again"
	switch message := syntax.Error(); {
	case strings.Contains(message, "unexpected end"):
		advice = "the file may be cut short"
	case strings.Contains(message, "max depth"):
		advice = "lists and objects may be nested 10000 deep at most"
	case strings.Contains(message, "after top-level"):
		advice = "put all features in one FeatureCollection"
	case bytes.HasPrefix(text[max(0, syntax.Offset-1):], []byte("NaN")):
		advice = "write null for a missing value, since JSON has no NaN"
	}
	return fmt.Errorf("line %d is not valid JSON (%s): %s", 1+source.LineEnds(text[:syntax.Offset]), cell.Safe(syntax.Error()), advice)
}

func (c *collection) at(feature int, err error) error {
	return fmt.Errorf("feature %d (line %d): %w", feature+1, c.Lines[feature], err)
}

func (c *collection) add(item value) error {
	var kind, geometry value
	f := feature{properties: value{start: item.end() - 1}}
	item.pick(map[string]*value{"type": &kind, "geometry": &geometry, "id": &f.id, "properties": &f.properties})
	if string(kind.content()) != "Feature" {
		return errors.New(`it is no object of the type "Feature"`)
	}
	// PHP writes an empty object as [].
	if !f.properties.isNull() && !f.properties.is('{') && string(f.properties.text) != "[]" {
		return errors.New("its properties are no object")
	}
	for name := range f.properties.members() {
		if _, known := c.columns[string(name)]; !known {
			c.columns[string(name)], c.names = len(c.names), append(c.names, string(name))
		}
	}
	if len(c.names) > maxProperties {
		return fmt.Errorf("the features have more than %d different properties, which is the limit", maxProperties)
	}
	var r shapeReader
	err := r.addGeometry(geometry, 0)
	c.features, c.Shapes = append(c.features, f), append(c.Shapes, r.Shape)
	c.flattened = c.flattened || r.flattened
	return err
}

// giveRows makes a column of each property, and one of the features' own ids unless a
// property is called id.
func (c *collection) giveRows(cells *format.Cells) error {
	header := c.names
	withIDs := c.hasOwnIDs() && !c.hasIDProperty()
	if withIDs {
		header = slices.Concat([]string{"id"}, header)
	}
	if len(header) == 0 {
		return errors.New("its features have no properties, so there is nothing to compare them by")
	}
	err := cells.Header(header)
	row := make([]value, len(c.names))
	for at := 0; at < len(c.features) && err == nil; at++ {
		clear(row)
		for name, v := range c.features[at].properties.members() {
			column := c.columns[string(name)]
			if row[column].text != nil {
				err = c.at(at, fmt.Errorf("it has the property %s twice", cell.Quote(string(name))))
			}
			row[column] = v
		}
		if withIDs {
			giveCell(cells, c.features[at].id)
		}
		for _, v := range row {
			giveCell(cells, v)
		}
		err = cmp.Or(err, cells.EndRow())
	}
	return err
}

// giveCell gives a list or an object as its JSON text.
func giveCell(cells *format.Cells, v value) {
	switch {
	case v.isNull():
		cells.Value(nil)
	case v.is('"'):
		cells.Text(v.content())
	case v.is('[') || v.is('{'):
		var compact bytes.Buffer
		_ = json.Compact(&compact, v.text) // it is valid
		cells.Text(compact.Bytes())
	default:
		cells.Value(v.text)
	}
}
