package geojson

import (
	"errors"
	"io"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// onlyStart is a file of which nothing can be read but its start.
type onlyStart string

func (s onlyStart) ReadAt(p []byte, offset int64) (int, error) {
	if offset > 0 || len(p) > len(s) {
		return 0, errors.New("the file was scanned")
	}
	return copy(p, s), nil
}

func TestALargeFileIsRefusedUnread(t *testing.T) {
	const narrow, wide = onlyStart(`{"type": `), onlyStart("\xff\xfe{\x00\"\x00t\x00")
	for _, test := range []struct {
		start   onlyStart
		size    int64
		refused bool
	}{{narrow, maxFile, true}, {narrow, maxFile - 1, false}, {wide, 2 * maxFile, true}, {wide, maxFile, false}} {
		in := format.Input{Bytes: io.NewSectionReader(test.start, 0, test.size), Files: &source.Files{}}
		if _, err := read(t.Context(), in, nil); errors.Is(err, errTooLarge) != test.refused {
			t.Errorf("%d bytes that start with %q give the error %v", test.size, test.start, err)
		}
	}
}
