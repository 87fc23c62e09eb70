package adjacency

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// readFile adds the pairs of the file that --adjacency names.
func (f *Flags) readFile(ctx context.Context, g *Graph, units Units, rows *pairs) error {
	name := table.Safe(f.source)
	var ids *idIndex
	var files source.Files
	defer files.Close()
	weights, err := openWeights(ctx, &files, f.source, units.Data.Options().Encoding)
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
// lines. It returns nil for any other file, which is then a table.
func openWeights(ctx context.Context, files *source.Files, path string, given encoding.Encoding) (*weightsFile, error) {
	if path == "-" {
		return nil, nil
	}
	info, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil, errors.New("there is no such file: give a table of id pairs, a GAL or GWT file, or queen or rook")
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	named := extension == ".gal" || extension == ".gwt" || extension == ".kwt"
	// A pipe can be read only once, and a packed table is not worth unpacking twice.
	if err != nil || !named && (!info.Mode().IsRegular() || extension == ".csv") {
		return nil, err
	}
	src, err := files.Open(ctx, path, nil)
	if err != nil {
		return nil, err
	}
	if !named && !startsAsWeights(ctx, src) {
		return nil, nil
	}
	text, err := files.Decode(ctx, src, given)
	if err != nil {
		return nil, err
	}
	return newWeightsFile(ctx, table.Safe(path), source.From(text.Bytes, 0), extension)
}

func startsAsWeights(ctx context.Context, src source.Bytes) bool {
	const twoLines = 4096
	w, err := newWeightsFile(ctx, "", io.LimitReader(source.From(src, 0), twoLines), "")
	return err == nil && (len(w.fields) == 2 || len(w.fields) == 3)
}
