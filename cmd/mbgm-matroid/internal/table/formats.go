package table

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format/geojson"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format/geopackage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format/parquet"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format/shapefile"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format/xlsx"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// formats are the file formats beside delimited text. The first that recognises
// a file reads it.
var formats = []*format.Format{
	shapefile.Format, // before xlsx, which claims every zip file
	xlsx.Format,
	parquet.Format,
	geojson.Format,
	geopackage.Format,
}

// unwritten are extensions that promise a format other than delimited text. They
// are refused unless one of the formats writes them.
var unwritten = []string{
	".xls", ".xlsm", ".xlsb", ".ods", ".json", ".jsonl", ".html", ".zip", ".bz2", ".xz", ".zst",
	".dta", ".sav", ".rds", ".rdata", ".feather", ".arrow", ".shp", ".dbf",
}

// recognise returns the format of a file, or nil. Its content decides, not its name.
// The file is nil while only its start has been read.
func recognise(start []byte, file source.Bytes) *format.Format {
	for _, f := range formats {
		if f.Recognise(start) && (f.Confirm == nil || file == nil || f.Confirm(file)) {
			return f
		}
	}
	return nil
}

// readText turns a file of any format into delimited UTF-8 text, and adds to
// layout what the format has settled.
func (t *Table) readText(ctx context.Context, path string, layout *grid.Options) (source.Bytes, error) {
	t.files.IsLineFree = func(start []byte) bool { return recognise(start, nil) != nil }
	src, err := t.files.Open(ctx, path, t.options.Stdin)
	if err != nil {
		return nil, err
	}
	start, err := source.Head(src, format.StartSize)
	if err != nil {
		return nil, err
	}
	f := recognise(start, src)
	if t.options.Sheet != "" && (f == nil || f.Shape != grid.Sheet) {
		return nil, errors.New("it is not an xlsx workbook, so it has no sheets: leave out --sheet")
	}
	if t.options.Layer != "" && (f == nil || !f.HasLayers) {
		return nil, errors.New("it is not a GeoPackage, so it has no layers: leave out --layer")
	}
	if f != nil {
		in := format.Input{
			Name: t.name, Path: path, Bytes: src, Files: &t.files, Sheet: t.options.Sheet, Layer: t.options.Layer,
			Encoding: t.options.Encoding, Note: t.note,
		}
		src, t.origin, err = f.Convert(ctx, in, layout)
		return src, err
	}
	if err := refuseUnread(start, path); err != nil {
		return nil, err
	}
	text, err := t.files.Decode(ctx, src, t.options.Encoding)
	t.marked = text.Marked
	if text.GuessedAt > 0 {
		t.note("%s is not UTF-8 (line %d), so it is read as Windows-1252; --encoding names another", t.name, text.GuessedAt)
	}
	return text.Bytes, err
}

// extension returns path's extension in lower case, looking through .gz.
func extension(path string) (ext string, gzipped bool) {
	path, gzipped = strings.CutSuffix(strings.ToLower(path), ".gz")
	return filepath.Ext(path), gzipped
}

// writerFor returns the format that path's extension asks for, or nil for delimited text.
func writerFor(path string) (*format.Format, error) {
	ext, _ := extension(path)
	choices := []string{".csv", ".tsv", ".csv.gz"}
	for _, f := range formats {
		if slices.Contains(f.Extensions, ext) {
			return f, nil
		}
		choices = append(choices, f.Extensions[:min(1, len(f.Extensions))]...)
	}
	if last := len(choices) - 1; slices.Contains(unwritten, ext) {
		return nil, fmt.Errorf("cannot write %s: choose %s or %s", Safe(path), strings.Join(choices[:last], ", "), choices[last])
	}
	return nil, nil
}
