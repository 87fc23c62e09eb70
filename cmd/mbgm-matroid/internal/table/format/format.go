// Package format says what a file format does: it gives cells, and may write
// them. Each format is a folder here, and a line in the table package's list.
package format

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"golang.org/x/text/encoding"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// StartSize is how many of a file's first bytes decide its format.
const StartSize = 4096

// SaveAs is the advice for a file that cannot be read.
const SaveAs = "save the table as CSV, xlsx or Parquet"

// A Format reads, and perhaps writes, one kind of file.
type Format struct {
	Name      string     // for messages, such as "Parquet file"
	Shape     grid.Shape // [grid.Records] or [grid.Sheet]
	HasLayers bool       // it heeds [Input.Layer]

	// Recognise tells from the first bytes, up to [StartSize], whether a file is of this format.
	Recognise func(start []byte) bool
	// Confirm, if set, looks at all of a file that Recognise has claimed, and may give it up.
	Confirm func(file source.Bytes) bool
	// Read gives the file's rows, the header among them, to cells. It returns what
	// else it keeps of the file, which becomes the table's origin. A panic counts
	// as damage to the file.
	Read func(ctx context.Context, in Input, cells *Cells) (origin any, err error)
	// Expansion, if not 0, says how many times tighter than gzip the format packs
	// its cells. It raises the limit on their size.
	Expansion int64

	// Extensions ask for this format as output. They are in lower case, with their
	// dot, and the usual one is first. A format with none needs no Write.
	Extensions []string
	// Check, if set, refuses before any long work what Write would refuse.
	Check func(origin any, rows, columns int) error
	// CheckPath, if set, refuses a file that it is not safe to replace.
	CheckPath func(path string) error
	// MaxCell, if not 0, is the most characters that a cell holds, counted as in UTF-16.
	MaxCell int
	Write   func(ctx context.Context, w io.Writer, out *Output) error
}

// Lossy is an origin that holds more than an output keeps.
type Lossy interface {
	// Losses returns notes on what is lost in the given format, which is nil for delimited text.
	Losses(to *Format, header []string) []string
}

// Declared is an origin whose file declares the types of its columns.
type Declared interface {
	// IsReal reports whether a column holds floating-point numbers, even if all are whole.
	IsReal(column int) bool
}

// An Input is a file to read.
type Input struct {
	Name     string        // for notes; errors get it from the caller
	Path     string        // "-" for standard input
	Bytes    source.Bytes  // unpacked, if the file is gzipped
	Files    *source.Files // opens companion files, and keeps them open as long as the table
	Sheet    string
	Layer    string
	Encoding encoding.Encoding // nil unless the user named one
	Note     func(format string, args ...any)
}

// Convert reads a file into delimited text, and describes that text in layout.
func (f *Format) Convert(ctx context.Context, in Input, layout *grid.Options) (text source.Bytes, origin any, err error) {
	defer func() {
		if cause := recover(); cause != nil { // as libraries meet some damaged files
			err = Damaged(f.Name, fmt.Errorf("%v", cause))
		}
	}()
	cells := &Cells{}
	text, err = in.Files.Spool(ctx, source.UnpackLimit(max(1, f.Expansion)*in.Bytes.Size()), func(w *bufio.Writer) (err error) {
		cells.w = w
		origin, err = f.Read(ctx, in, cells)
		return err
	})
	layout.Shape, layout.Delimiter, layout.Width = f.Shape, ',', cells.width
	return text, origin, err
}

// Damaged is the error for a file that breaks the rules of the named format.
func Damaged(name string, cause error) error {
	return fmt.Errorf("it is not a readable %s (%s): %s", name, cell.Safe(cause.Error()), SaveAs)
}
