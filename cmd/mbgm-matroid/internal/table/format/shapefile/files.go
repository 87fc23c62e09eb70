// Package shapefile reads an ESRI shapefile, loose or zipped, as a table with a row for
// each feature. The table's origin holds a geo.Map.
package shapefile

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/geo"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

const (
	shapesStart = "\x00\x00\x27\x0a"
	zipStart    = "PK\x03\x04"
	// maxPart is the format's own limit on each of its files, which are held in memory.
	maxPart = 2<<30 - 1
)

// Format reads a .shp file with the files beside it, or a zip file that holds them.
var Format = &format.Format{
	Name:  "shapefile",
	Shape: grid.Records,
	Recognise: func(start []byte) bool {
		return bytes.HasPrefix(start, []byte(shapesStart)) || bytes.HasPrefix(start, []byte(zipStart))
	},
	Confirm: func(file source.Bytes) bool {
		archive, isZip := openZip(file)
		return !isZip || archive != nil && len(layersOf(archive)) > 0
	},
	Read: read,
}

// parts holds a shapefile's files by extension. Those that it lacks are nil.
type parts map[string][]byte

var extensions = []string{".shp", ".dbf", ".shx", ".cpg", ".prj"}

func read(ctx context.Context, in format.Input, cells *format.Cells) (any, error) {
	open := openBeside
	if _, isZip := openZip(in.Bytes); isZip {
		open = openZipped
	}
	files, err := open(ctx, in)
	if err != nil {
		return nil, err
	}
	if files[".dbf"] == nil {
		return nil, errors.New("its .dbf file, which holds the table, is missing: keep all the files of a shapefile in one folder, or zip them")
	}
	return files.read(ctx, in, cells)
}

// A layer is the table's origin.
type layer struct {
	geo.Map
	fields []field
}

// IsReal makes a layer [format.Declared].
func (l *layer) IsReal(column int) bool { return l.fields[column].isReal() }

// text returns the content of a .cpg or .prj file.
func (files parts) text(extension string) string {
	return cell.Trim(strings.TrimPrefix(string(files[extension]), source.ByteOrderMark))
}

func (files parts) read(ctx context.Context, in format.Input, cells *format.Cells) (*layer, error) {
	shapes, flattened, err := readShapes(ctx, files[".shp"], files[".shx"])
	if err != nil {
		return nil, err
	}
	if flattened {
		in.Note("%s has heights or measures in its shapes, which are not read", in.Name)
	}
	t, err := openAttributes(files[".dbf"])
	if err != nil {
		return nil, err
	}
	if len(t.records) != len(shapes) {
		return nil, fmt.Errorf("its .shp file has %s and its .dbf file %d: export the map again", words.Count(len(shapes), "feature"), len(t.records))
	}
	if err := t.chooseEncoding(ctx, in, files.text(".cpg")); err != nil {
		return nil, err
	}
	m := &layer{geo.Map{System: files.text(".prj")}, t.fields}
	m.Projected = m.System != "" && !strings.HasPrefix(m.System, "GEOG")
	for at, record := range t.records {
		if record[0] != deleted {
			m.Shapes = append(m.Shapes, shapes[at])
		}
	}
	if gone := len(shapes) - len(m.Shapes); gone > 0 {
		in.Note("%s: left out %s marked as deleted", in.Name, words.Count(gone, "feature"))
	}
	err = t.giveRows(cells)
	if t.garbled != "" {
		in.Note("%s has text that is not valid in its encoding, such as %s; --encoding names another", in.Name, cell.Quote(t.garbled))
	}
	return m, err
}

// openBeside reads the files that have the same name as the input, but for the extension.
func openBeside(ctx context.Context, in format.Input) (parts, error) {
	if in.Path == "-" {
		return nil, errors.New("a shapefile is several files: name its .shp file, or send them all as one zip file")
	}
	files, stem := parts{}, strings.TrimSuffix(in.Path, filepath.Ext(in.Path))
	for _, extension := range extensions {
		src, err := in.Files.Open(ctx, stem+extension, nil)
		if errors.Is(err, fs.ErrNotExist) {
			src, err = in.Files.Open(ctx, stem+strings.ToUpper(extension), nil)
		}
		switch missing := errors.Is(err, fs.ErrNotExist); {
		case missing && extension == ".shp":
			src, err = in.Bytes, nil
		case missing:
			continue
		}
		if err == nil {
			files[extension], err = readAll(source.From(src, 0), src.Size(), maxPart)
		}
		if err != nil {
			return nil, fmt.Errorf("its %s file: %w", extension, err)
		}
	}
	return files, nil
}

// openZip returns a nil archive for a zip file that is damaged.
func openZip(file source.Bytes) (archive *zip.Reader, isZip bool) {
	if start, _ := source.Head(file, len(zipStart)); string(start) != zipStart {
		return nil, false
	}
	archive, _ = zip.NewReader(file, file.Size())
	return archive, true
}

// layersOf lists the .shp files of an archive, but for the copies that macOS adds.
func layersOf(archive *zip.Reader) (names []string) {
	for _, file := range archive.File {
		if strings.EqualFold(path.Ext(file.Name), ".shp") && !strings.HasPrefix(path.Base(file.Name), "._") {
			names = append(names, file.Name)
		}
	}
	return names
}

func openZipped(_ context.Context, in format.Input) (parts, error) {
	archive, _ := openZip(in.Bytes)
	layers := layersOf(archive)
	if len(layers) > 1 {
		return nil, fmt.Errorf("it holds the shapefiles %s: unpack it, and name one", cell.QuoteAll(layers))
	}
	files, stem := parts{}, strings.TrimSuffix(layers[0], path.Ext(layers[0]))
	room := source.UnpackLimit(in.Bytes.Size())
	for _, file := range archive.File {
		for _, extension := range extensions {
			if !strings.EqualFold(file.Name, stem+extension) {
				continue
			}
			packed, err := file.Open()
			if err == nil {
				files[extension], err = readAll(packed, int64(min(file.UncompressedSize64, source.MaxSize)), min(room, maxPart))
				room -= int64(len(files[extension]))
			}
			if err != nil {
				return nil, fmt.Errorf("its %s file: %w", extension, err)
			}
		}
	}
	return files, nil
}

// readAll reads to the end, where a zip file's checksum is tested.
func readAll(r io.Reader, size, limit int64) ([]byte, error) {
	if size > limit {
		return nil, fmt.Errorf("it comes to more than %d MiB, which is the limit", limit>>20)
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err := content.ReadFrom(r)
	return content.Bytes(), err
}
