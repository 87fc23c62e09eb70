package table

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	meta "github.com/parquet-go/parquet-go/format"
)

func makeParquet[Row any](t *testing.T, rows ...Row) string {
	t.Helper()
	var content bytes.Buffer
	check(t, parquet.Write(&content, rows, parquet.MaxRowsPerRowGroup(3)))
	return content.String()
}

func cleanParquet(t *testing.T) string {
	type row struct {
		Age    int32   `parquet:"age"`
		Income float64 `parquet:"income,optional"`
		Arm    string  `parquet:"arm,dict,zstd"`
	}
	return makeParquet(t, row{31, 1200.5, "café"}, row{45, -0.25, "tea"}, row{27, 3000, "café"}, row{52, 18.125, "tea"})
}

func TestParquetFromText(t *testing.T) {
	type row struct {
		Zip    string   `parquet:"zip,optional"`
		Long   int64    `parquet:"long,optional"`
		X      *float64 `parquet:"x,optional"`
		Day    int32    `parquet:"day,optional,date"`
		OK     bool     `parquet:"ok,optional"`
		Second string   `parquet:"zip_2,optional"`
		Block  int64    `parquet:"block,optional"`
	}
	content := written(t, mustRead(t, strings.Replace(mixed, "remark", "zip", 1), ""), "a.parquet")
	rows, err := parquet.Read[row](strings.NewReader(content), int64(len(content)))
	check(t, err)
	same(t, []row{{"007", 12345678901234567, new(1.5), 19782, true, "=1+1", 1}, {"123", 1, nil, 19783, false, "@SUM(A1)", 2}}, rows)
	same(t, []string{"zip", "long", "x", "day", "ok", "zip_2", "block"}, mustRead(t, content, "").table.Header())
}

func TestParquetKeepsItsTypes(t *testing.T) {
	type row struct {
		Small  float32   `parquet:"small"`
		Price  int64     `parquet:"price,decimal(2:12)"`
		Wide   [4]byte   `parquet:"wide,decimal(1:9)"`
		Count  uint32    `parquet:"count"`
		Day    int32     `parquet:"day,date"`
		At     time.Time `parquet:"at,timestamp(millisecond)"`
		Skills []string  `parquet:"skills,list"`
		Note   *string   `parquet:"note,optional"`
	}
	rows := []row{
		{0.1, -1205, [4]byte{255, 255, 255, 241}, 1 << 31, -1, time.UnixMilli(1500).UTC(), []string{"a", "b"}, new("x,y")},
		{At: time.Unix(0, 0).UTC()},
	}
	d := mustRead(t, makeParquet(t, rows...), "")
	same(t, "small,price,wide,count,day,at,skills,note,block\n"+
		"0.1,-12.05,-1.5,2147483648,1969-12-31,1970-01-01T00:00:01.5Z,a;b,\"x,y\",1\n"+
		"0,0.00,0.0,0,1970-01-01,1970-01-01T00:00:00Z,,,2\n", written(t, d, ""))
	content := written(t, d, "a.parquet")
	back, err := parquet.Read[row](strings.NewReader(content), int64(len(content)))
	check(t, err)
	same(t, rows, back)
}

func TestParquetRowOfNullsIsARow(t *testing.T) {
	type row struct {
		X *float64 `parquet:"x,optional"`
	}
	d := mustRead(t, makeParquet(t, row{}, row{new(2.0)}, row{}), "--missing drop", Request{Name: "x"})
	same(t, "x,block\n,\n2,1\n,\n", written(t, d, ""))
}

func openParquet(t *testing.T, content string) *parquet.File {
	t.Helper()
	file, err := parquet.OpenFile(strings.NewReader(content), int64(len(content)))
	check(t, err)
	return file
}

func encodeThrift(t *testing.T, v any) string {
	t.Helper()
	content, err := thrift.Marshal(new(thrift.CompactProtocol), v)
	check(t, err)
	return string(content)
}

// onePage describes a Parquet file of one column, x, as other writers may make it.
type onePage struct {
	leaf     meta.SchemaElement
	codec    meta.CompressionCodec
	rows     int32
	levels   string // if set, the column is optional and the page of version 2
	values   string // packed
	size     int    // of the values unpacked
	metadata []meta.KeyValue
}

func (p onePage) file(t *testing.T) string {
	header := meta.PageHeader{UncompressedPageSize: int32(len(p.levels) + p.size), CompressedPageSize: int32(len(p.levels + p.values))}
	p.leaf.Name, p.leaf.RepetitionType = "x", thrift.New(meta.Required)
	if p.levels == "" {
		header.DataPageHeader = thrift.New(meta.DataPageHeader{NumValues: p.rows})
	} else {
		header.Type, p.leaf.RepetitionType = meta.DataPageV2, thrift.New(meta.Optional)
		header.DataPageHeaderV2 = thrift.New(meta.DataPageHeaderV2{
			NumValues: p.rows, NumNulls: p.rows, NumRows: p.rows, DefinitionLevelsByteLength: int32(len(p.levels)),
		})
	}
	page := encodeThrift(t, &header) + p.levels + p.values
	footer := encodeThrift(t, &meta.FileMetaData{
		Version: 1, NumRows: int64(p.rows), KeyValueMetadata: p.metadata,
		Schema: []meta.SchemaElement{{Name: "root", NumChildren: thrift.New[int32](1)}, p.leaf},
		RowGroups: []meta.RowGroup{{NumRows: int64(p.rows), Columns: []meta.ColumnChunk{{MetaData: meta.ColumnMetaData{
			Type: p.leaf.Type.V, Encoding: []meta.Encoding{meta.Plain}, PathInSchema: []string{"x"}, Codec: p.codec,
			NumValues: int64(p.rows), TotalCompressedSize: int64(len(page)), DataPageOffset: 4,
		}}}}},
	})
	footer = strings.Replace(footer, "no value\x18\x00", "no value", 1) // drops the empty value of that key
	return "PAR1" + page + footer + string(binary.LittleEndian.AppendUint32(nil, uint32(len(footer)))) + "PAR1"
}

func TestParquetOfOtherWriters(t *testing.T) {
	fixed := func(size int32, logical meta.LogicalTypeValue) meta.SchemaElement {
		return meta.SchemaElement{
			Type: thrift.New(meta.FixedLenByteArray), TypeLength: thrift.New(size), LogicalType: meta.LogicalType{Value: logical},
		}
	}
	interval := fixed(12, nil)
	interval.ConvertedType = thrift.New(deprecated.Interval)
	whole := meta.SchemaElement{Type: thrift.New(meta.Int32)}
	decimal := meta.SchemaElement{Type: thrift.New(meta.ByteArray), LogicalType: meta.LogicalType{Value: &meta.DecimalType{Scale: 2, Precision: 4}}}
	const seven, sevenInLZ4 = "\x07\x00\x00\x00", "\x40\x07\x00\x00\x00" // a block of four literal bytes
	for name, c := range map[string]struct {
		onePage
		want string
	}{
		"half floats":  {onePage{leaf: fixed(2, &meta.Float16Type{}), rows: 4, values: "\x00\x3e\x00\xc0\x00\x7e\x00\x02"}, "1.5|-2|NaN|0.000030517578125"},
		"interval":     {onePage{leaf: interval, rows: 1, values: "\x01\x00\x00\x00\x02\x00\x00\x00\xdc\x05\x00\x00"}, "P1M2DT1.5S"},
		"UUID":         {onePage{leaf: fixed(16, &meta.UUIDType{}), rows: 1, values: "0123456789abcdef"}, "30313233-3435-3637-3839-616263646566"},
		"bytes":        {onePage{leaf: fixed(2, nil), rows: 2, values: "\x00\x01ab"}, "0x0001|ab"},
		"decimal":      {onePage{leaf: decimal, rows: 1, values: "\x01\x00\x00\x00\x65"}, "1.01"},
		"raw LZ4":      {onePage{leaf: whole, codec: meta.Lz4Raw, rows: 1, values: sevenInLZ4, size: 4}, "7"},
		"bare LZ4":     {onePage{leaf: whole, codec: meta.Lz4, rows: 1, values: sevenInLZ4, size: 4}, "7"},
		"Hadoop's LZ4": {onePage{leaf: whole, codec: meta.Lz4, rows: 2, values: strings.Repeat("\x00\x00\x00\x04\x00\x00\x00\x05"+sevenInLZ4, 2), size: 8}, "7|7"},
		"empty page":   {onePage{leaf: whole, codec: meta.Snappy, rows: 2, levels: "\x04\x00"}, "|"},
		"lone key":     {onePage{leaf: whole, rows: 1, values: seven, metadata: []meta.KeyValue{{Key: "no value"}}}, "7"},
	} {
		t.Run(name, func(t *testing.T) {
			c.size = cmp.Or(c.size, len(c.values))
			content := c.file(t)
			for range 2 { // the file, and then what we write from it
				d := mustRead(t, content, "")
				cells, err := d.Cells(t.Context(), "x", []int{0, 1, 2, 3}[:c.rows])
				check(t, err)
				same(t, c.want, strings.Join(cells, "|"))
				content = written(t, d, "a.parquet")
				leaf := openParquet(t, content).Metadata().Schema[1]
				same(t, []any{c.leaf.LogicalType, c.leaf.ConvertedType}, []any{leaf.LogicalType, leaf.ConvertedType})
			}
			// DuckDB reads no decimals in the encoding that the library would choose.
			same(t, meta.Plain, openParquet(t, content).Metadata().RowGroups[0].Columns[0].MetaData.Encoding[0])
		})
	}
	for message, p := range map[string]onePage{
		"more than 256 MiB":      {leaf: whole, codec: meta.Brotli, rows: 1, values: "never unpacked", size: 1 << 30},
		"unknown type":           {leaf: meta.SchemaElement{Type: thrift.New(meta.Type(9))}, rows: 1, values: seven, size: 4},
		"LZO":                    {leaf: whole, codec: meta.LZO, rows: 1, values: seven, size: 4},
		"not a readable Parquet": {leaf: whole, codec: meta.Lz4Raw, rows: 1, values: "\xff\xff", size: 4},
	} {
		_, err := read(t, p.file(t), "")
		refused(t, err, message)
	}
}

func TestParquetKeepsItsMetadata(t *testing.T) {
	// Arrow's schema for one column, x, of durations.
	const arrow = "/////3gAAAAQAAAAAAAKAAwACgAJAAQACgAAABAAAAAAAQQACAAIAAAABAAIAAAABAAAAAEAAAAUAAAAEAAUABAADwAOAAgAAAAEABAAAAAQAAAAGAAAAAAAEgEYAAAAAAAAAAAABgAIAAYABgAAAAAAAAABAAAAeAAAAAAAAAA="
	const spark = "org.apache.spark.sql.parquet.row.metadata"
	d := mustRead(t, onePage{
		leaf: meta.SchemaElement{Type: thrift.New(meta.Int64)}, rows: 1, values: "12345678", size: 8,
		metadata: []meta.KeyValue{
			{Key: "pandas", Value: "{}"}, {Key: "study", Value: "spring"}, {Key: "ARROW:schema", Value: arrow},
			{Key: spark, Value: `{"type":"struct","fields":[{"name":"x"}]}`},
		},
	}.file(t), "")
	file := openParquet(t, written(t, d, "a.parquet", Floats("weight", []float64{1})))
	lookup := func(key string) string {
		value, _ := file.Lookup(key)
		return value
	}
	same(t, []string{"{}", "spring", ""}, []string{lookup("pandas"), lookup("study"), notes(d)})
	says(t, lookup(spark), `[{"name":"x"},{"name":"block","type":"long"|{"name":"weight","type":"double"`)
	same(t, []string{"x", "block", "weight"}, arrowFields(t, lookup("ARROW:schema")))

	file = openParquet(t, written(t, d, "a.parquet", Floats("x", []float64{1}).InPlace()))
	same(t, []string{"", "", "spring"}, []string{lookup("pandas"), lookup("ARROW:schema"), lookup("study")})
	says(t, notes(d), `"pandas" is left out`)
}

// arrowFields follows Message.header, Schema.fields and each Field.name.
func arrowFields(t *testing.T, stored string) (names []string) {
	b, err := base64.StdEncoding.DecodeString(stored)
	check(t, err)
	number := func(at int) int { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }
	field := func(table, id int) int {
		at := table + int(binary.LittleEndian.Uint16(b[table-number(table)+4+2*id:]))
		return at + number(at)
	}
	list := field(field(8+number(8), 2), 1)
	for i := range number(list) {
		at := list + 4 + 4*i
		name := field(at+number(at), 0)
		names = append(names, string(b[name+4:][:number(name)]))
	}
	return names
}
