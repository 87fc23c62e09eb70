package shapefile_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/parquet-go/parquet-go"
	"github.com/paulmach/orb"
	"github.com/xuri/excelize/v2"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

func little(values ...any) (data []byte) {
	for _, v := range values {
		data, _ = binary.Append(data, binary.LittleEndian, v)
	}
	return data
}

func withParts(kind int32, parts ...[]orb.Point) []byte {
	starts, points := []int32{}, []orb.Point{}
	for _, part := range parts {
		starts, points = append(starts, int32(len(points))), append(points, part...)
	}
	return little(kind, [4]float64{}, int32(len(parts)), int32(len(points)), starts, points)
}

// square runs clockwise unless it is turned.
func square(low, high float64, turned bool) []orb.Point {
	points := []orb.Point{{low, low}, {low, high}, {high, high}, {high, low}, {low, low}}
	if turned {
		slices.Reverse(points)
	}
	return points
}

// shapeFiles returns a .shp file and its index.
func shapeFiles(records ...[]byte) (shp, shx []byte) {
	shp = append([]byte{0, 0, 0x27, 0x0a}, make([]byte, 96)...)
	shx = slices.Clone(shp)
	for at, record := range records {
		shx, _ = binary.Append(shx, binary.BigEndian, []int32{int32(len(shp) / 2), int32(len(record) / 2)})
		shp, _ = binary.Append(shp, binary.BigEndian, []int32{int32(at + 1), int32(len(record) / 2)})
		shp = append(shp, record...)
	}
	binary.BigEndian.PutUint32(shp[24:], uint32(len(shp)/2))
	return shp, shx
}

type field struct {
	name                  string
	kind, width, decimals byte
}

func tableOf(fields []field, records ...string) []byte {
	width, descriptors := 1, []byte{}
	for _, f := range fields {
		descriptor := make([]byte, 32)
		copy(descriptor, f.name)
		descriptor[11], descriptor[16], descriptor[17] = f.kind, f.width, f.decimals
		width, descriptors = width+int(f.width), append(descriptors, descriptor...)
	}
	header := little([4]byte{3}, int32(len(records)), int16(32+len(descriptors)+1), int16(width), [20]byte{})
	return slices.Concat(header, descriptors, []byte("\r"+strings.Join(records, "")+"\x1a"))
}

// tableFile takes records of the fields NAME (6 characters), POP (7), DAY (8) and OK (1).
func tableFile(records ...string) []byte {
	return tableOf([]field{{"NAME", 'C', 6, 0}, {"POP", 'N', 7, 0}, {"DAY", 'D', 8, 0}, {"OK", 'L', 1, 0}}, records...)
}

// pointsWith returns a shapefile of one field, with a point at x, 0 for each cell.
func pointsWith(x float64, f field, cells ...string) map[string][]byte {
	var shapes [][]byte
	var records []string
	for _, cell := range cells {
		shapes = append(shapes, little(int32(1), orb.Point{x, 0}))
		records = append(records, " "+cell+strings.Repeat(" ", int(f.width)-len(cell)))
	}
	shp, _ := shapeFiles(shapes...)
	return map[string][]byte{"a.shp": shp, "a.dbf": tableOf([]field{f}, records...)}
}

func sample() map[string][]byte {
	shp, shx := shapeFiles(
		// A hole, its outer ring, an island in the hole with a hole of its own, and a stray ring.
		withParts(5, square(1, 8, true), square(0, 9, false), square(2, 7, false), square(3, 4, true), square(20, 21, true)),
		little(int32(0)),
		little(int32(1), orb.Point{7, 7}),
		little(int32(11), orb.Point{1, 2}, [2]float64{3, 4}),
		withParts(3, []orb.Point{{0, 0}, {1, 1}}),
	)
	return map[string][]byte{"a.shp": shp, "a.shx": shx, "a.dbf": tableFile(
		" 007    12.50020240131T", " Mal\xe9  *******00000000?", "*gone        1        F", "        100.00        n", " x        -0.0        Y",
	)}
}

func zipped(files map[string][]byte) map[string][]byte {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for _, path := range []string{"__MACOSX/._" + name, "maps/" + name} {
			part, _ := w.CreateHeader(&zip.FileHeader{Name: path})
			_, _ = part.Write(files[name])
		}
	}
	w.Close()
	return map[string][]byte{"a.zip": archive.Bytes()}
}

// load opens the .shp or .zip file among files.
func load(t testing.TB, files map[string][]byte) (*table.Data, error) {
	folder, path := t.TempDir(), ""
	for name, content := range files {
		if strings.EqualFold(name, "a.shp") || name == "a.zip" {
			path = filepath.Join(folder, name)
		}
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	opened, err := table.Open(t.Context(), path, table.Options{})
	if err != nil {
		return nil, err
	}
	t.Cleanup(func() { opened.Close() })
	return opened.Load(t.Context())
}

func written(t *testing.T, files map[string][]byte, path string) (string, *table.Table) {
	t.Helper()
	data, err := load(t, files)
	var out strings.Builder
	if err == nil {
		err = data.Write(t.Context(), &out, path)
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), data.Table()
}

func TestReadsLooseOrZipped(t *testing.T) {
	want := []geo.Shape{
		{Polygons: orb.MultiPolygon{{square(0, 9, true), square(1, 8, false)}, {square(2, 7, true), square(3, 4, false)}, {square(20, 21, true)}}},
		{},
		{Points: orb.MultiPoint{{1, 2}}},
		{Lines: orb.MultiLineString{{{0, 0}, {1, 1}}}},
	}
	files := sample()
	for _, files := range []map[string][]byte{files, zipped(files), {"A.SHP": files["a.shp"], "A.DBF": files["a.dbf"]}} {
		text, read := written(t, files, "-")
		if diff := cmp.Diff("NAME,POP,DAY,OK\n007,12.5,2024-01-31,true\nMalé,,,\n,100,,false\nx,-0,,true\n", text); diff != "" {
			t.Error(diff)
		}
		if diff := cmp.Diff(want, geo.Of(read.Origin()).Shapes); diff != "" {
			t.Error(diff)
		}
		if notes := fmt.Sprint(read.Notes()); !strings.Contains(notes, "Windows-1252") || !strings.Contains(notes, "deleted") || !strings.Contains(notes, "heights") {
			t.Errorf("the notes are %s", notes)
		}
	}
}

func TestCodePages(t *testing.T) {
	for page, want := range map[string]string{"1251": "Malй", "ANSI 1253\r\n": "Malι", "88595": "Malщ", "ISO-8859-1": "Malé", "OEM 437": "MalΘ"} {
		files := sample()
		files["a.cpg"] = []byte(page)
		if text, _ := written(t, files, "-"); !strings.Contains(text, want) {
			t.Errorf("%q gives %s", page, text)
		}
	}
}

func TestEncodings(t *testing.T) {
	for _, test := range []struct {
		driver                byte
		cpg, text, want, note string
	}{
		{0x7a, "", "\xb1\xb1\xbe\xa9", "北京", ""},
		{0xcc, "", "\xd0iauli\xf8", "Šiaulių", ""},
		{0x6a, "", "\x80\x9f\xe3\xa4\x98", "Αθήνα", ""},
		{0x88, "", "\x98zmir", "İzmir", ""},
		{0x67, "", "\x8dingey", "Þingey", ""},
		{0x96, "", "\x8e\xec\xf1\xea", "Омск", ""},
		{0x7c, "", "\xb5\xd2\xa1", "ตาก", ""},
		{0x57, "", "Z\xfcrich", "Zürich", "has no .cpg file, so it is read as Windows-1252"},
		{0, "\ufeffCP857", "\x98zmir", "İzmir", ""},
		{0, "UTF-8", "Z\xfcrich", "Zürich", "its .cpg file is wrong to say so, so it is read as Windows-1252"},
		{0, "UTF-8", "Genève|Z\xfcrich", "Genève|Zürich", "Windows-1252"},
		{0, "UTF-8", "Saint-Dié|Saint-Di\xe9", "Saint-Dié|Saint-Dié", "Windows-1252"},
		{0x4d, "65001", "\xb1\xb1\xbe\xa9", "北京", "code page 936"},
		{0, "UTF-8", "北京市\xe6", "北京市", "cuts in the middle of a character"},
		{0x57, "", "北京市\xe6", "北京市", "cuts in the middle of a character"},
		{0, "", "\xb1\xb1\xbe\xa9", "±±¾©", "probably garbled: pass its --encoding"},
		{0, "1252", "Zürich", "Zürich", "is UTF-8 and is read so"},
		{0, "932", "\x93\x8c\x8b", "東\ufffd", "not valid in its encoding"},
	} {
		files := pointsWith(0, field{"NAME", 'C', 10, 0}, strings.Split(test.text, "|")...)
		files["a.dbf"][29], files["a.cpg"] = test.driver, []byte(test.cpg)
		text, read := written(t, files, "-")
		notes := strings.Join(read.Notes(), "\n")
		if text != "NAME\n"+strings.ReplaceAll(test.want, "|", "\n")+"\n" || !strings.Contains(notes, test.note) || test.note == "" && notes != "" {
			t.Errorf("%s is read as %q, with the notes %q", test.want, text, notes)
		}
	}
}

func TestNumbersKeepTheirType(t *testing.T) {
	for _, test := range []struct {
		field
		cells, want string
	}{
		{field{"X", 'N', 24, 15}, "19289.970000000001164 0.100000000000000 nan", "19289.97 0.1 null"},
		{field{"X", 'N', 24, 15}, "3.000000000000000 12345678901234568.000000", "3.0 12345678901234568.0"},
		{field{"X", 'N', 9, 2}, "3.00 +004.00 1,50", "3.0 4.0 1.5"},
		{field{"X", 'F', 19, 11}, "1.25000000000e+002", "125.0"},
		{field{"X", 'N', 20, 0}, "3 4", "3.0 4.0"},
		{field{"X", 'N', 18, 0}, "3 123456789012345678", "3 123456789012345678"},
		{field{"X", 'N', 20, 0}, "3 1234567890123456789", "3 1234567890123456789"},
	} {
		files := pointsWith(0, test.field, strings.Fields(test.cells)...)
		text, _ := written(t, files, "x.geojson")
		var got []string
		for _, found := range regexp.MustCompile(`"X": (.*?)}`).FindAllStringSubmatch(text, -1) {
			got = append(got, found[1])
		}
		if strings.Join(got, " ") != test.want {
			t.Errorf("%s is written as %s, want %s", test.cells, got, test.want)
		}
	}
}

func TestRealsAreNumbersInParquetAndWorkbooks(t *testing.T) {
	files := pointsWith(0, field{"X", 'N', 24, 15}, "19289.970000000001164", "3.000000000000000")
	text, _ := written(t, files, "x.parquet")
	rows := []parquet.Row{nil}
	_, _ = parquet.NewReader(strings.NewReader(text)).ReadRows(rows)
	if len(rows[0]) != 1 || rows[0][0].Kind() != parquet.Double || rows[0][0].Double() != 19289.97 {
		t.Errorf("Parquet holds %#v", rows)
	}
	text, _ = written(t, files, "x.xlsx")
	book, err := excelize.OpenReader(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	kind, _ := book.GetCellType(book.GetSheetName(0), "A2")
	if value, _ := book.GetCellValue(book.GetSheetName(0), "A2"); value != "19289.97" || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		t.Errorf("the workbook holds %s, of type %d", value, kind)
	}
}

func TestGeoJSONKeepsTheCoordinateSystem(t *testing.T) {
	degrees := func(datum, meridian string) string {
		return fmt.Sprintf(`GEOGCS["x",DATUM["%s",SPHEROID["y",6377397.155,299.15]],PRIMEM["%s",0.0],UNIT["Degree",0.01745]]`, datum, meridian)
	}
	for _, test := range []struct {
		x               float64
		prj, want, note string
	}{
		{139, degrees("D_WGS_1984", "Greenwich"), "", ""},
		{139, degrees("D_Tokyo", "Greenwich"), "urn:ogc:def:crs:EPSG::4301", `a member "crs"`},
		{139, degrees("D_Batavia", "Greenwich"), degrees("D_Batavia", "Greenwich"), `a member "crs"`},
		{139, degrees("D_WGS_1984", "Paris"), degrees("D_WGS_1984", "Paris"), `a member "crs"`},
		{139, "", "", ".prj file), so programs will take"},
		{500_000, "", `LOCAL_CS["Unknown"]`, "coordinate system is unknown"},
	} {
		files := pointsWith(test.x, field{"X", 'N', 1, 0}, "1")
		files["a.prj"] = []byte(test.prj)
		text, read := written(t, files, "x.geojson")
		var got struct {
			CRS struct{ Properties struct{ Name string } }
		}
		err, notes := json.Unmarshal([]byte(text), &got), strings.Join(read.Notes(), "\n")
		if err != nil || got.CRS.Properties.Name != test.want || !strings.Contains(notes, test.note) || test.note == "" && notes != "" {
			t.Errorf("%q gives %+v, with the notes %q and error %v", test.prj, got, notes, err)
		}
	}
}

func TestWritesGeoJSON(t *testing.T) {
	shp, _ := shapeFiles(withParts(5, square(0, 1, false)), little(int32(0)))
	files := map[string][]byte{"a.shp": shp, "a.prj": []byte(`PROJCS["x"]`), "a.dbf": tableFile(" 12     12.50020240131T", " <a>   *******        ?")}
	const want = `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "PROJCS[\"x\"]"}}, "features": [
{"type": "Feature", "properties": {"NAME": "12", "POP": 12.5, "DAY": "2024-01-31", "OK": true}, "geometry": {"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}},
{"type": "Feature", "properties": {"NAME": "<a>", "POP": null, "DAY": null, "OK": null}, "geometry": null}
]}
`
	if text, _ := written(t, files, "x.geojson"); text != want {
		t.Error(cmp.Diff(want, text))
	}
}

func TestRefusals(t *testing.T) {
	only := func(record []byte) func(map[string][]byte) {
		return func(files map[string][]byte) { files["a.shp"], files["a.shx"] = shapeFiles(record) }
	}
	for want, change := range map[string]func(map[string][]byte){
		"its .dbf file, which holds the table, is missing": func(files map[string][]byte) { delete(files, "a.dbf") },
		"its .dbf file is cut short":                       func(files map[string][]byte) { files["a.dbf"] = files["a.dbf"][:200] },
		"feature 5: its shape is cut short":                func(files map[string][]byte) { files["a.shp"] = files["a.shp"][:len(files["a.shp"])-2] },
		`the encoding "runes"`:                             func(files map[string][]byte) { files["a.cpg"] = []byte("runes") },
		`the shapefiles "maps/a.shp", "maps/b.shp"`:        func(files map[string][]byte) { files["b.shp"] = nil },
		"has 1 feature and its .dbf file 5":                only(little(int32(0))),
		"its shape has type 31":                            only(little(int32(31))),
		"its coordinate NaN":                               only(little(int32(1), orb.Point{math.NaN(), 0})),
		"feature 1: its shape is cut short":                only(little(int32(8), [4]float64{}, int32(math.MaxInt32))),
	} {
		files := sample()
		change(files)
		if _, err := load(t, zipped(files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

// A shapefile is refused without a panic, or has a shape for each row.
func FuzzRead(f *testing.F) {
	files := sample()
	f.Add(files["a.shp"][4:], files["a.shx"], files["a.dbf"])
	f.Add(files["a.shp"][4:], []byte{}, files["a.dbf"])
	f.Fuzz(func(t *testing.T, shp, shx, dbf []byte) {
		data, err := load(t, map[string][]byte{"a.shp": append([]byte{0, 0, 0x27, 0x0a}, shp...), "a.shx": shx, "a.dbf": dbf})
		if err != nil {
			if strings.Contains(err.Error(), "not a readable") {
				t.Fatal(err)
			}
		} else if shapes := len(geo.Of(data.Table().Origin()).Shapes); shapes != data.Rows {
			t.Fatalf("there are %d shapes and %d rows", shapes, data.Rows)
		}
	})
}
