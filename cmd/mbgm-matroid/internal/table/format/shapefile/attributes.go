package shapefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// attributes is a dBASE table: a header, a descriptor for each field, and records of
// fixed width.
type attributes struct {
	fields   []field
	records  [][]byte // each starts with a byte that may mark it as deleted
	language byte     // the header's code for the encoding
	decoder  *encoding.Decoder
}

type field struct {
	name       []byte
	kind       byte
	start, end int // in a record
}

const (
	descriptorSize = 32 // and the header's
	deleted        = '*'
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
		f := field{bytes.TrimSpace(name), d[11], end, end + int(d[16])}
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

// languages are the code pages that the header's common codes stand for.
var languages = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x64: "852", 0x65: "866", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253",
}

// chooseEncoding follows --encoding, or else the .cpg file. Without either it takes text that
// is valid UTF-8 as that, and otherwise follows the header.
func (t *attributes) chooseEncoding(in format.Input, declared string) error {
	chosen := in.Encoding
	if declared = cell.Trim(declared); chosen == nil && declared != "" {
		if chosen = codePage(declared); chosen == nil {
			return fmt.Errorf("its .cpg file names the encoding %s, which is unknown: pass --encoding", cell.Quote(declared))
		}
	}
	broken := func(text []byte) bool { return !utf8.Valid(text) }
	if chosen == nil && (slices.ContainsFunc(t.records, broken) || slices.ContainsFunc(t.fields, func(f field) bool { return broken(f.name) })) {
		if chosen = codePage(languages[t.language]); chosen == nil {
			chosen = charmap.Windows1252
			in.Note("%s is not UTF-8 and has no .cpg file, so it is read as Windows-1252; --encoding names another", in.Name)
		}
	}
	if chosen != nil {
		t.decoder = chosen.NewDecoder()
	}
	return nil
}

// codePage knows an encoding by its name, or by its number as ArcGIS writes it. It
// returns nil for any other.
func codePage(name string) encoding.Encoding {
	number := strings.TrimLeft(strings.ToUpper(name), "ACEIMNOPS -_") // ANSI 1252, CP1252, OEM 866, ISO 88591
	candidates := []string{name, "windows-" + number, "ibm" + number,
		map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}[number]}
	if part, ok := strings.CutPrefix(number, "8859"); ok {
		candidates = append(candidates, "iso-8859-"+strings.TrimPrefix(part, "-"))
	}
	for _, candidate := range candidates {
		if found, err := htmlindex.Get(candidate); err == nil {
			return found
		}
		if found, err := ianaindex.IANA.Encoding(candidate); err == nil && found != nil {
			return found
		}
	}
	return nil
}

func (t *attributes) decode(text []byte) []byte {
	if t.decoder != nil && slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf }) {
		text, _ = t.decoder.Bytes(text) // these decoders replace what they cannot read
	}
	return text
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
			if text := t.decode(bytes.Trim(record[f.start:f.end], " \x00")); f.kind == 'C' {
				cells.Text(text)
			} else {
				cells.Value(plain(f.kind, text))
			}
		}
		if err := cells.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// plain rewrites a number, date or truth value as [format.Cells.Value] takes it.
func plain(kind byte, text []byte) []byte {
	switch {
	case len(bytes.Trim(text, "*?")) == 0, kind == 'D' && string(text) == "00000000": // the marks of a null
		return nil
	case kind == 'L' && bytes.ContainsAny(text, "TtYy"):
		return []byte("true")
	case kind == 'L':
		return []byte("false")
	case kind == 'D' && len(text) == len("20240131"):
		return fmt.Appendf(nil, "%s-%s-%s", text[:4], text[4:6], text[6:])
	case bytes.ContainsRune(text, '.') && !bytes.ContainsAny(text, "eE"): // zeros only fill the field's width
		if short := bytes.TrimSuffix(bytes.TrimRight(text, "0"), []byte(".")); len(bytes.Trim(short, "-")) > 0 {
			return short
		}
	}
	return text
}
