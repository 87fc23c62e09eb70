package adjacency

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// readFile adds the pairs of the file that --adjacency names.
func (f *Flags) readFile(ctx context.Context, g *Graph, units Units, rows *pairs) error {
	name := table.Safe(f.source)
	var ids *idIndex
	weights, closeFile, err := openWeights(ctx, f.source)
	defer closeFile()
	switch {
	case err != nil:
		return fmt.Errorf("--adjacency %s: %w", name, err)
	case weights != nil:
		if ids, err = weights.chooseIDs(ctx, g, units); err == nil {
			err = weights.read(ids, rows)
		}
	default:
		if ids, err = chooseIDs(ctx, units, ""); err == nil {
			err = readEdgeTable(ctx, g, f.source, units.Data.Options(), ids, rows)
		}
	}
	if err == nil && ids.respelled[0] != "" {
		g.note("%s: ids that are the same whole number are matched, such as its %s and %s in %s",
			name, table.Quote(ids.respelled[0]), table.Quote(ids.respelled[1]), ids.place)
	}
	return err
}

var errNoIDs = usage.Errorf(`--adjacency names rows by their ids, but the table has no column "id": name its column of ids with --id`)

// chooseIDs indexes the column that --id names, or else the one that the graph's file
// names, or else the column "id".
func chooseIDs(ctx context.Context, units Units, named string) (*idIndex, error) {
	if units.ID != "" {
		return readIDs(ctx, units.Data, units.ID)
	}
	for _, name := range []string{named, "id"} {
		if _, err := units.Data.Table().Find(name); name != "" && err == nil {
			return readIDs(ctx, units.Data, name)
		}
	}
	return nil, errNoIDs
}

// openWeights opens a GAL or GWT file, which it knows by its extension or its first
// line. It returns nil for any other file, which is then a table.
func openWeights(ctx context.Context, path string) (w *weightsFile, closeFile func(), err error) {
	closeFile = func() {}
	if path == "-" {
		return nil, closeFile, nil
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	named := extension == ".gal" || extension == ".gwt" || extension == ".kwt"
	info, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, closeFile, errors.New("there is no such file: give a table of id pairs, a GAL or GWT file, or queen or rook")
	}
	if err != nil || !named && !info.Mode().IsRegular() { // a pipe can be read only once
		return nil, closeFile, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, closeFile, err
	}
	closeFile = func() { file.Close() }
	text, err := unpack(file)
	if err == nil {
		w, err = newWeightsFile(ctx, table.Safe(path), text, extension)
	}
	if err != nil && !named {
		return nil, closeFile, nil
	}
	return w, closeFile, err
}

// unpack undoes gzip, and the UTF-16 or byte-order mark of a Windows editor.
func unpack(file io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(file)
	var text io.Reader = buffered
	if start, _ := buffered.Peek(2); string(start) == "\x1f\x8b" {
		var err error
		if text, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	return transform.NewReader(text, unicode.BOMOverride(transform.Nop)), nil
}
