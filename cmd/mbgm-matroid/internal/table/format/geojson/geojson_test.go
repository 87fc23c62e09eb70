package geojson_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"golang.org/x/text/encoding/unicode"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

const sample = `{"name": "a \"map\" ]}", "crs": {"properties": {"name": "EPSG:27700"}},
 "features": [
  {"type": "Feature", "id": "007", "properties": {"n": 1.50, "big": 12345678901234567890, "tags": [1, {"a": null}], "s": "\u00e9,x" },
   "geometry": {"coordinates": [[[0,0,9],[4,0,9],[4,4,9]], [[1,1],[2,1],[2,2],[1,1]]], "type": "Polygon"}, "extra": true},
  {"type": "Feature", "properties": null, "geometry": null},
  {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": [
   {"type": "Point", "coordinates": [1e1, -2]}, {"type": "MultiLineString", "coordinates": [[[0,0],[1,1]], []]}]}},
  {"type":"Feature","properties":{"ok":true,"n":-3},"geometry":{"type":"MultiPolygon","coordinates":[[],[[[5,5],[6,5],[5,6],[5,5]]]]}}
 ], "type": "FeatureCollection"}
`

func load(t testing.TB, text string) (*table.Data, error) {
	opened, err := table.Open(t.Context(), "-", table.Options{Stdin: strings.NewReader(text)})
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { opened.Close() })
	return opened.Load(t.Context())
}

func convert(t testing.TB, text, path string, added ...table.Added) string {
	t.Helper()
	data, err := load(t, text)
	var out strings.Builder
	if err == nil {
		err = data.Write(t.Context(), &out, path, added...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPropertiesBecomeColumns(t *testing.T) {
	const want = "id,n,big,tags,s,ok\n007,1.50,12345678901234567890,\"[1,{\"\"a\"\":null}]\",\"é,x\",\n,,,,,\n,,,,,\n,-3,,,,true\n"
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(sample)
	for _, text := range []string{sample, "\ufeff \r\n" + sample, wide} {
		if diff := cmp.Diff(want, convert(t, text, "-")); diff != "" {
			t.Error(diff)
		}
	}
}

func TestGeometryBecomesShapes(t *testing.T) {
	data, err := load(t, sample)
	if err != nil {
		t.Fatal(err)
	}
	want := &geo.Map{Lines: []int{3, 5, 6, 8}, Projected: true, Code: 27700, Shapes: []geo.Shape{
		{Polygons: orb.MultiPolygon{{{{0, 0}, {4, 0}, {4, 4}, {0, 0}}, {{1, 1}, {2, 1}, {2, 2}, {1, 1}}}}},
		{},
		{Points: orb.MultiPoint{{10, -2}}, Lines: orb.MultiLineString{{{0, 0}, {1, 1}}}},
		{Polygons: orb.MultiPolygon{{{{5, 5}, {6, 5}, {5, 6}, {5, 5}}}}},
	}}
	if diff := cmp.Diff(want, geo.Of(data.Table().Origin())); diff != "" {
		t.Error(diff)
	}
}

func TestWritingChangesNothingButTheNewProperty(t *testing.T) {
	want := strings.NewReplacer(
		`,x" }`, `,x", "block": 1 }`,
		`"properties": null`, `"properties": {"block": null}`,
		`[]]}]}}`, `[]]}]}, "properties": {"block": 2}}`,
		`"n":-3}`, `"n":-3, "block": 3}`,
	).Replace(sample)
	if diff := cmp.Diff(want, convert(t, sample, "x.geojson", table.Ints("block", []int{1, -1, 2, 3}))); diff != "" {
		t.Error(diff)
	}
}

func TestRefusals(t *testing.T) {
	one := func(members string) string {
		return `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"a": 1}},` + "\n" + `{"type": "Feature", ` + members + `}]}`
	}
	shape := func(kind, coordinates string) string {
		return one(`"geometry": {"type": "` + kind + `", "coordinates": ` + coordinates + `}`)
	}
	var many strings.Builder
	for name := range 10_001 {
		fmt.Fprintf(&many, `,"%d":1`, name)
	}
	for text, want := range map[string]string{
		sample[:200]:           "the file may be cut short",
		sample + sample:        "line 10 is not valid JSON",
		`{"a": 1}`:             "no GeoJSON FeatureCollection",
		`{"type": "Topology"}`: "TopoJSON",
		`{"type": "FeatureCollection", "features": []}`:                    "no features",
		`{"type": "FeatureCollection", "features": [7]}`:                   "feature 1 (line 1): it is no object",
		`{"type": "FeatureCollection", "features": [{"type": "Feature"}]}`: "no properties",
		one(`"properties": {"a": NaN}`):                                    "JSON has no NaN",
		one(`"properties": {"a": 1, "a": 2}`):                              `feature 2 (line 2): it has the property "a" twice`,
		one(`"properties": 3`):                                             "its properties are no object",
		one(`"properties": {` + many.String()[1:] + `}`):                   "more than 10000 different properties",
		shape("Circle", "[]"):                                              `the type "Circle"`,
		shape("Polygon", "[[0,0],[1,1]]"):                                  "not nested as its type asks",
		shape("Point", "[[0,0]]"):                                          "not nested as its type asks",
		shape("Point", "[0]"):                                              "fewer than two",
		shape("Point", "[0,null]"):                                         `its coordinate "null"`,
		shape("Point", "[0,1e99]"):                                         `its coordinate "1e99"`,
		shape("Point", strings.Repeat("[", 10_001)):                        "nested 10000 deep",
		one(`"geometry": ` + strings.Repeat(`{"type": "GeometryCollection", "geometries": [`, 9) + strings.Repeat("]}", 9)): "more than 8 deep",
	} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	if data, err := load(t, "a,b\n1,2\n"); err != nil || data.CheckOutput("x.geojson") == nil {
		t.Errorf("a table without shapes passes for a map, or is not read: %v", err)
	}
}

// A file that is read has a row for each feature, and is written back as JSON with as many.
func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add(`{"type":"FeatureCollection","features":[{"type":"Feature","id":1,"properties":[]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		data, err := load(t, text)
		if err != nil {
			if strings.Contains(err.Error(), "runtime error") {
				t.Fatal(err)
			}
			return
		}
		m := geo.Of(data.Table().Origin())
		if m == nil {
			return
		}
		out := convert(t, text, "x.geojson", table.Ints("block", make([]int, data.Rows)))
		again, err := load(t, out)
		if err != nil || !json.Valid([]byte(out)) || len(m.Shapes) != data.Rows || again.Rows != data.Rows {
			t.Fatalf("%d shapes in %d rows are written as %s, with error %v", len(m.Shapes), data.Rows, out, err)
		}
	})
}
