package geopackage_test

import (
	"bytes"
	"database/sql"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func says(t *testing.T, text any, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(fmt.Sprint(text), phrase) {
			t.Errorf("%v\ndoes not say %s", text, phrase)
		}
	}
}

// shape returns a stored geometry as a literal of SQL. It is big-endian, and has no box.
// Each byte among the parts starts a geometry, and each int is a type or a count.
func shape(parts ...any) string {
	blob := []byte("GP\x00\x00\x00\x00\x6c\x34")
	for _, part := range parts {
		if n, ok := part.(int); ok {
			part = uint32(n)
		}
		blob, _ = binary.Append(blob, binary.BigEndian, part)
	}
	return fmt.Sprintf("x'%x'", blob)
}

const start = byte(0)

// sample has names that would break SQL if they were not quoted, and a trigger that
// would fail if it ran.
var sample = `
CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition, description, definition_12_063, epoch);
INSERT INTO gpkg_spatial_ref_sys VALUES ('Grid', 27700, 'EPSG', 27700, 'PROJCS["Grid"]', NULL, 'PROJCRS["Grid"]', 2020.5);
CREATE TABLE gpkg_contents (table_name, data_type, identifier, description, last_change DATETIME);
INSERT INTO gpkg_contents VALUES ('it''s "a"; --', 'features', 'Wards', 'Of 2024', '2024-03-13T09:30:00.000Z');
CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);
INSERT INTO gpkg_geometry_columns VALUES ('it''s "a"; --', 'shape', 'GEOMETRY', 27700, 2, 0);
CREATE TABLE "it's ""a""; --" (id INTEGER PRIMARY KEY, "x"", y" TEXT(9), r REAL, ok BOOLEAN, at DATETIME, b "BLOB); --", shape GEOMETRY);
INSERT INTO "it's ""a""; --" VALUES
	(3, '007', 2, 1, '2024-03-13T09:30:00.000Z', x'00ff', ` + shape(start, 1006, 1, start, 1003, 1, 4, []float64{0, 0, 9, 4, 0, 9, 4, 4, 9, 0, 0, 9}) + `),
	(7, '', NULL, 0, NULL, x'', NULL),
	(8, 'NA', 0.1, NULL, NULL, NULL, ` + shape(start, 7, 2, start, 1, 1.0, 2.0, start, 2, 2, []float64{0, 0, 1, 1}) + `),
	(9007199254740993, NULL, 1e18, NULL, NULL, NULL, ` + shape(start, 1, math.NaN(), math.NaN()) + `);
CREATE TRIGGER guard BEFORE UPDATE OF r ON "it's ""a""; --" BEGIN SELECT ST_IsEmpty(NEW.shape); END;
`

const wards = `"it's ""a""; --"`

func connect(t *testing.T, path string) *sql.DB {
	t.Helper()
	db, err := sql.Open("sqlite", path)
	must(t, err)
	t.Cleanup(func() { db.Close() })
	return db
}

// create writes the sample, changed by more SQL.
func create(t *testing.T, more string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "map.gpkg")
	db := connect(t, path+"?_pragma=synchronous(0)")
	_, err := db.Exec(sample + more)
	must(t, err)
	must(t, db.Close())
	return path
}

func save(t *testing.T, content string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "saved")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// ask returns the rows that a query gives, as lines.
func ask(t *testing.T, path, query string) (lines []string) {
	t.Helper()
	rows, err := connect(t, path).Query(query)
	must(t, err)
	defer rows.Close()
	for rows.Next() {
		var line string
		must(t, rows.Scan(&line))
		lines = append(lines, line)
	}
	must(t, rows.Err())
	return lines
}

// convert returns a table in another format, with a block for all units but the first.
func convert(t *testing.T, path, layer, to string) (output, notes string, err error) {
	opened, err := table.Open(t.Context(), path, table.Options{Layer: layer})
	if err != nil {
		return "", "", err
	}
	defer opened.Close()
	data, err := opened.Load(t.Context())
	if err != nil {
		return "", "", err
	}
	blocks := make([]int, data.Units)
	blocks[0] = -1
	var out bytes.Buffer
	err = data.Write(t.Context(), &out, to, table.Ints("block", blocks))
	return out.String(), strings.Join(opened.Notes(), "\n"), err
}

func TestFieldsBecomeColumns(t *testing.T) {
	got, _, err := convert(t, create(t, ""), "", "-")
	must(t, err)
	same(t, `id,"x"", y",r,ok,at,b,block
3,007,2,true,2024-03-13T09:30:00.000Z,0x00ff,
7,,,false,,0x,0
8,NA,0.1,,,,0
9007199254740993,,1e+18,,,,0
`, got)
}

func TestALayerComesBackUnchanged(t *testing.T) {
	in := create(t, "")
	first, _, err := convert(t, in, "", "o.gpkg")
	must(t, err)
	out := save(t, first)
	for _, query := range []string{
		`SELECT concat_ws(' ', id, quote("x"", y"), quote(r), quote(ok), quote(at), quote(b), quote(shape)) FROM ` + wards,
		`SELECT concat_ws(' ', name, type, pk) FROM pragma_table_info('it''s "a"; --') WHERE name != 'block'`,
		`SELECT concat_ws(' ', table_name, identifier, description, last_change) FROM gpkg_contents`,
		`SELECT concat_ws(' ', column_name, geometry_type_name, z, m, srs_name, organization, organization_coordsys_id, definition, definition_12_063, epoch)
			FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)`,
	} {
		same(t, ask(t, in, query), ask(t, out, query))
	}
	same(t, []string{"NULL", "0", "0", "0"}, ask(t, out, "SELECT quote(block) FROM "+wards))
	second, _, err := convert(t, in, "", "o.gpkg")
	must(t, err)
	if first != second {
		t.Error("two runs wrote different bytes")
	}
}

func TestToGeoJSON(t *testing.T) {
	got, notes, err := convert(t, create(t, ""), "", "o.geojson")
	must(t, err)
	says(t, got, `EPSG::27700`, `"007", "r": 2.0, "ok": true`, `{"type":"MultiPolygon","coordinates":[[[[0,0],[4,0],[4,4],[0,0]]]]}`,
		`{"type":"GeometryCollection","geometries":[{"type":"MultiLineString","coordinates":[[[0,0],[1,1]]]},{"type":"MultiPoint","coordinates":[[1,2]]}]}`)
	same(t, 2, strings.Count(got, `"geometry": null`))
	says(t, notes, "without their heights")
}

func TestFromGeoJSON(t *testing.T) {
	const features = `"type": "FeatureCollection", "features": [
		{"type": "Feature", "properties": {"fid": "a", "n": 1, "N": 0.5, "geom": "2024-03-13", "": true}, "geometry": {"type": "Point", "coordinates": [1, 2]}},
		{"type": "Feature", "properties": {"fid": "7"}, "geometry": {"type": "MultiPoint", "coordinates": [[3, 4], [5, 6]]}}]}`
	for crs, want := range map[string]string{
		"null": "EPSG 4326",
		`{"properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}`: "EPSG 27700 undefined",
		`{"properties": {"name": "PROJCS[\"Own\"]"}}`:             `NONE 100000 PROJCS["Own"]`,
		`{"type": "link"}`: "NONE -1 undefined",
	} {
		written, notes, err := convert(t, save(t, `{"crs": `+crs+", "+features), "", "o.gpkg")
		must(t, err)
		out := save(t, written)
		says(t, notes, `"N" is written as "N_2"`)
		says(t, ask(t, out, `SELECT concat_ws(' ', organization, organization_coordsys_id, definition) FROM gpkg_contents JOIN gpkg_spatial_ref_sys USING (srs_id)`), want)
		same(t, []string{"fid TEXT", "n INTEGER", "N_2 REAL", "geom TEXT", "column BOOLEAN", "block INTEGER", "geom_2 MULTIPOINT", "fid_2 INTEGER"},
			ask(t, out, `SELECT name || ' ' || type FROM pragma_table_info('blocks')`))
		back, _, err := convert(t, out, "", "o.geojson")
		must(t, err)
		says(t, back, `"fid": "a", "n": 1, "N_2": 0.5, "geom": "2024-03-13", "column": true`, `"fid": "7", "n": null`, "[[1,2]]", "[[3,4],[5,6]]")
	}
}

func TestWhatGeoJSONLosesIsNoted(t *testing.T) {
	for feature, want := range map[string]string{
		`"geometry": {"type": "Point", "coordinates": [1, 2, 3]}`:        "without their heights",
		`"geometry": {"type": "Point", "coordinates": [1, 2]}, "id": 7`:  "own ids are left out",
		`"geometry": {"type": "Point", "coordinates": [530000, 180000]}`: "the GeoPackage's is undefined",
	} {
		path := save(t, `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"id": 1}, `+feature+`}]}`)
		_, notes, err := convert(t, path, "", "o.gpkg")
		must(t, err)
		says(t, notes, want)
		_, notes, err = convert(t, path, "", "o.geojson")
		must(t, err)
		same(t, "", notes)
	}
}

func TestLayers(t *testing.T) {
	const styles = `CREATE TABLE styles (s TEXT); INSERT INTO styles VALUES ('red'); INSERT INTO gpkg_contents VALUES ('styles', 'attributes', 1, 1, 1);`
	path := create(t, styles)
	_, notes, err := convert(t, path, "", "o.gpkg")
	must(t, err)
	says(t, notes, `leaves out "styles"`)
	got, _, err := convert(t, path, "styles", "-")
	must(t, err)
	same(t, "s,block\nred,\n", got)
	_, _, err = convert(t, path, "styles", "o.gpkg")
	says(t, err, "only a map")
	_, _, err = convert(t, path, "roads", "-")
	says(t, err, `no layer "roads"`, `"styles"`)
	_, _, err = convert(t, create(t, styles+`UPDATE gpkg_contents SET data_type = 'features'`), "", "-")
	says(t, err, `"styles"`, "it's", "choose one with --layer")
	_, _, err = convert(t, save(t, "x\n1\n"), "roads", "-")
	says(t, err, "leave out --layer")
}

func TestRefusals(t *testing.T) {
	const rename = `UPDATE gpkg_contents SET table_name = 'v';`
	setShape := func(literal string) string { return "UPDATE " + wards + " SET shape = " + literal + " WHERE id = 7" }
	for _, c := range [][2]string{
		{rename + `CREATE VIEW v AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n`, "a view or a virtual table"},
		{rename + `CREATE VIRTUAL TABLE v USING rtree(id, a, b)`, "a view or a virtual table"},
		{rename + `CREATE TABLE v (a, b AS (a + 1))`, `"b" is computed`},
		{rename + `CREATE TABLE v (a)`, "no column of shapes"},
		{`DROP TABLE gpkg_spatial_ref_sys; CREATE VIEW gpkg_spatial_ref_sys AS SELECT 1`, "a view or a virtual table"},
		{`DROP TABLE gpkg_contents`, "it is an SQLite database"},
		{`DELETE FROM gpkg_spatial_ref_sys`, "coordinate system 27700"},
		{`UPDATE gpkg_contents SET data_type = 'tiles'`, "rasters are not read"},
		{`DELETE FROM ` + wards, "is empty"},
		{setShape("'text'"), "feature 2: its shape is cut short"},
		{setShape(shape(start, 2, math.MaxInt32)), "feature 2: its shape is cut short"},
		{setShape(shape(start, 1, 1.0)), "feature 2: its shape is cut short"},
		{setShape(shape(start, 1, 1.0, math.Inf(1))), "coordinate +Inf"},
		{setShape(shape(start, 10, 0)), "CONVERT_TO_LINEAR"},
	} {
		_, _, err := convert(t, create(t, c[0]), "", "-")
		says(t, err, c[1])
	}
}

func TestSizes(t *testing.T) {
	for size, want := range map[int64]string{20: "cut short", 5000: "not a readable GeoPackage", 1<<30 + 1: "more than 1 GiB"} {
		path := create(t, "")
		must(t, os.Truncate(path, size))
		_, _, err := convert(t, path, "", "-")
		says(t, err, want)
	}
}

func TestTheInputIsLeftAlone(t *testing.T) {
	path := create(t, "PRAGMA journal_mode = WAL")
	before, err := os.ReadFile(path)
	must(t, err)
	_, _, err = convert(t, path, "", "o.gpkg")
	must(t, err)
	after, err := os.ReadFile(path)
	must(t, err)
	files, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if !bytes.Equal(before, after) || len(files) != 1 {
		t.Errorf("the file changed, or has others beside it: %v", files)
	}

	editor := connect(t, path)
	_, err = editor.Exec("DELETE FROM " + wards + " WHERE id = 8")
	must(t, err)
	_, _, err = convert(t, path, "", "-")
	says(t, err, `changes pending in "map.gpkg-wal"`)
	_, _, err = convert(t, create(t, ""), "", path)
	says(t, err, `changes pending in "map.gpkg-wal"`)
	must(t, editor.Close())
	got, _, err := convert(t, path, "", "-")
	must(t, err)
	same(t, 4, strings.Count(got, "\n"))
}
