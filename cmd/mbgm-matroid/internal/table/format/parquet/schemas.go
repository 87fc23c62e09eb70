package parquet

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"

	meta "github.com/parquet-go/parquet-go/format"
)

// Arrow and Spark store their own schema beside Parquet's, for types such as
// durations, categories and time zones. They trust it, so it must list the new columns.

// addedTypes describes the types that added columns have.
var addedTypes = map[meta.Type]struct {
	spark      string
	arrow      byte      // in the Type union of Arrow's Schema.fbs
	parameters [2]uint32 // the first fields of that type's table
}{
	meta.Int64:     {"long", 2, [2]uint32{64, 1}}, // Int: 64 bits, signed
	meta.Double:    {"double", 3, [2]uint32{2}},   // FloatingPoint: double precision
	meta.ByteArray: {"string", 5, [2]uint32{}},    // Utf8
}

func extendSparkSchema(stored string, added []meta.SchemaElement) (string, bool) {
	var schema struct {
		Type   string            `json:"type"`
		Fields []json.RawMessage `json:"fields"`
	}
	if json.Unmarshal([]byte(stored), &schema) != nil {
		return "", false
	}
	for _, leaf := range added {
		name, _ := json.Marshal(leaf.Name)
		schema.Fields = append(schema.Fields,
			fmt.Appendf(nil, `{"name":%s,"type":%q,"nullable":true,"metadata":{}}`, name, addedTypes[leaf.Type.V].spark))
	}
	extended, err := json.Marshal(schema)
	return string(extended), err == nil
}

// extendArrowSchema edits a FlatBuffer in an Arrow IPC message. Its offsets can
// only point forward, so the result is the old buffer, a new list of fields, the
// new fields, and a copy of the old buffer that supplies the old fields.
func extendArrowSchema(stored string, added []meta.SchemaElement) (extended string, ok bool) {
	defer func() { ok = recover() == nil && ok }() // an offset out of range: it is no schema
	// The message starts with this, then its length.
	const continuation = "\xff\xff\xff\xff"
	const messageHeader, schemaFields = 2, 1 // fields of Message and of Schema
	message, err := base64.StdEncoding.DecodeString(stored)
	if err != nil {
		return "", false
	}
	old := flatBuffer(bytes.TrimPrefix(message, []byte(continuation))[4:])
	slot := old.slot(old.follow(old.slot(old.follow(0), messageHeader)), schemaFields)
	oldList := old.follow(slot)
	count := old.uint32(oldList)
	_ = old[oldList+4*count]

	b := slices.Clone(old).aligned()
	list := len(b)
	b = binary.LittleEndian.AppendUint32(b, uint32(count+len(added)))
	b = append(b, make([]byte, 4*(count+len(added)))...)
	b.point(slot, list)
	for at, leaf := range added {
		var field int
		b, field = b.appendField(leaf)
		b.point(list+4+4*(count+at), field)
	}
	b = b.aligned()
	for at := range count {
		b.point(list+4+4*at, len(b)+old.follow(oldList+4+4*at))
	}
	b = append(b, old...).aligned()
	return base64.StdEncoding.EncodeToString(append(binary.LittleEndian.AppendUint32([]byte(continuation), uint32(len(b))), b...)), true
}

type flatBuffer []byte

func (b flatBuffer) uint32(at int) int { return int(binary.LittleEndian.Uint32(b[at:])) }

// follow returns where the offset at a position points, and point sets it.
func (b flatBuffer) follow(at int) int { return at + b.uint32(at) }
func (b flatBuffer) point(at, to int)  { binary.LittleEndian.PutUint32(b[at:], uint32(to-at)) }

// slot returns the position of a table's field, by the table's vtable.
func (b flatBuffer) slot(table, field int) int {
	vtable := table - int(int32(b.uint32(table)))
	return table + int(binary.LittleEndian.Uint16(b[vtable+4+2*field:]))
}

func (b flatBuffer) aligned() flatBuffer { return append(b, make([]byte, -len(b)&7)...) }

// appendField appends a nullable Field with no children, and returns where its table is.
func (b flatBuffer) appendField(leaf meta.SchemaElement) (flatBuffer, int) {
	kind := addedTypes[leaf.Type.V]
	b = b.aligned()
	table := len(b) + 16
	for _, part := range []any{
		[]uint16{16, 20, 4, 16, 17, 8, 0, 12},  // vtable: sizes; name, nullable, type tag, type, no dictionary, children
		[]uint32{16, 40, 24, 8},                // table: back to the vtable; on to the name, type and children
		[]byte{1, kind.arrow, 0, 0}, uint32(0), // nullable and the type tag; no children
		[]uint16{8, 12, 4, 8}, uint32(8), kind.parameters, // the type's vtable and table
		uint32(len(leaf.Name)), append([]byte(leaf.Name), 0),
	} {
		b, _ = binary.Append(b, binary.LittleEndian, part) // all are of fixed size
	}
	return b, table
}
