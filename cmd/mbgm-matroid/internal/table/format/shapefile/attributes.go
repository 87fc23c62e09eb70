package shapefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// attributes is a dBASE table: a header, a descriptor for each field, and records of
// fixed width.
type attributes struct {
	fields   []field
	records  [][]byte // each starts with a byte that may mark it as deleted
	language byte     // the header's code for the encoding

	page    *codePage // nil for UTF-8
	mixed   bool      // cells that are valid UTF-8 are not in that page
	garbled string    // the first text that the page could not read
}

type field struct {
	name       []byte
	kind       byte
	start, end int // in a record
	decimals   byte
}

const (
	descriptorSize = 32 // and the header's
	nameSize       = 10
	deleted        = '*'
	padding        = " \x00"
)

var errDamagedTable = errors.New("its .dbf file is cut short or damaged: copy or export the map again")

func openAttributes(dbf []byte) (*attributes, error) {
	if len(dbf) < descriptorSize {
		return nil, errDamagedTable
	}
	count := int64(binary.LittleEndian.Uint32(dbf[4:]))
	first, width := int(binary.LittleEndian.Uint16(dbf[8:])), int(binary.LittleEndian.Uint16(dbf[10:]))
	if first < descriptorSize || width == 0 || int64(first)+count*int64(width) > int64(len(dbf)) {
		return nil, errDamagedTable
	}
	t, end := &attributes{language: dbf[29]}, 1
	for d := range slices.Chunk(dbf[descriptorSize:first], descriptorSize) {
		if d[0] == '\r' || len(d) < descriptorSize {
			break
		}
		name, _, _ := bytes.Cut(d[:11], []byte{0})
		f := field{bytes.TrimSpace(name), d[11], end, end + int(d[16]), d[17]}
		if !strings.ContainsRune("CNFLDM", rune(f.kind)) {
			return nil, fmt.Errorf("its field %s has the dBASE type %q, which a shapefile may not have: export the map again", cell.Quote(string(f.name)), f.kind)
		}
		t.fields, end = append(t.fields, f), f.end
	}
	if end > width || t.fields == nil {
		return nil, errDamagedTable
	}
	t.records = slices.Collect(slices.Chunk(dbf[first:first+int(count)*width], width))
	return t, nil
}

func (t *attributes) giveRows(cells *format.Cells) error {
	var names []string
	for _, f := range t.fields {
		names = append(names, string(t.decode(f.name)))
	}
	if err := cells.Header(names); err != nil {
		return err
	}
	for _, record := range t.records {
		if record[0] == deleted {
			continue
		}
		for _, f := range t.fields {
			if text := t.decode(bytes.Trim(record[f.start:f.end], padding)); f.kind == 'C' {
				cells.Text(text)
			} else {
				cells.Value(f.plain(text))
			}
		}
		if err := cells.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// isReal reports whether a field holds floating-point numbers. GDAL takes it so too if it
// is too wide for a 64-bit integer.
func (f field) isReal() bool {
	const widestInteger = 18
	return (f.kind == 'N' || f.kind == 'F') && (f.decimals > 0 || f.end-f.start > widestInteger)
}

// plain rewrites a number, date or truth value as [format.Cells.Value] takes it.
func (f field) plain(text []byte) []byte {
	switch kind := f.kind; {
	case len(bytes.Trim(text, "*?")) == 0, kind == 'D' && string(text) == "00000000": // the marks of a null
		return nil
	case kind == 'L' && bytes.ContainsAny(text, "TtYy"):
		return []byte("true")
	case kind == 'L':
		return []byte("false")
	case kind == 'D' && len(text) == len("20240131"):
		return fmt.Appendf(nil, "%s-%s-%s", text[:4], text[4:6], text[6:])
	case kind == 'N' || kind == 'F':
		return shortest(text)
	}
	return text
}

// shortest drops the digits that only fill a number's field: 0.100000000000000006 is the
// float 0.1. A whole number without a decimal mark may be a code, and keeps every digit.
func shortest(number []byte) []byte {
	mark := byte('.')
	if bytes.ContainsRune(number, ',') { // as programs write under some locales
		mark = ','
	}
	x, ok := cell.ParsePlain(number, mark)
	const longWhole = 1e15 // from here on, digits alone would not be typed as a float
	switch {
	case !ok || !bytes.ContainsAny(number, ".,eE"):
		return number
	case math.Abs(x) >= longWhole:
		return strconv.AppendFloat(nil, x, 'e', -1, 64)
	}
	return cell.AppendFloat(nil, x, 64)
}
