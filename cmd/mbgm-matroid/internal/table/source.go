package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// A source is bytes that can be read again, by several goroutines at once.
type source = *io.SectionReader

// head returns the first n bytes of src, or all if it is shorter.
func head(src source, n int) ([]byte, error) {
	text := make([]byte, min(int64(n), src.Size()))
	return text, readAt(src, text, 0)
}

var errChanged = errors.New("the file changed while it was in use: run again once nothing writes to it")

func readAt(src source, text []byte, offset int64) error {
	n, err := src.ReadAt(text, offset)
	if n == len(text) {
		return nil
	}
	if errors.Is(err, io.EOF) {
		return errChanged
	}
	return err
}

// from returns src less its first bytes, with a read position of its own.
func from(src source, offset int) source {
	return io.NewSectionReader(src, int64(offset), src.Size()-int64(offset))
}

// openPath returns the bytes at path.
func (t *Table) openPath(ctx context.Context, path string) (source, error) {
	in := t.options.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
			return nil, cause.Err
		}
		t.closers = append(t.closers, file.Close)
		info, err := file.Stat()
		switch {
		case err != nil:
			return nil, err
		case info.IsDir():
			return nil, errors.New("it is a folder: name a file in it")
		case info.Mode().IsRegular():
			t.file, t.size = file, info.Size()
			return io.NewSectionReader(file, 0, info.Size()), nil
		}
		in = file
	} else if in == nil {
		in = os.Stdin
	}
	// A read from a terminal or pipe cannot be cancelled, but one from this can.
	r, w := io.Pipe()
	defer r.CloseWithError(context.Canceled)
	defer context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })()
	go func() {
		_, err := io.Copy(w, in)
		w.CloseWithError(err)
	}()
	return t.spoolFrom(ctx, r, maxSpool)
}

// unread lists formats that users have and we do not read, by how they start.
var unread = []struct{ start, name string }{
	{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password"},
	{"\x28\xb5\x2f\xfd", "packed with zstd"},
	{"\xfd7zXZ", "packed with xz"},
	{"BZh91AY", "packed with bzip2"},
	{"\x1f\x8b", "packed twice"},
	{"ARROW1", "an Arrow or Feather file"},
	{"<stata_dta>", "a Stata file"},
	{"$FL2", "an SPSS file"},
	{"X\n\x00\x00", "an R data file"},
	{"RDX3\n", "an R data file"},
	{"SQLite format", "an SQLite database"},
	{"%PDF", "a PDF document"},
	{"<?xml", "XML"},
	{"<!DOCTYPE", "a web page"},
	{"<html", "a web page"},
	{"[{", "JSON"},
	{"[\n", "JSON"},
	{`{"`, "JSON"},
	{"{\n", "JSON"},
}

const (
	gzipStart    = "\x1f\x8b"
	zipStart     = "PK\x03\x04"
	parquetStart = "PAR1\x15" // the mark, and the start of a page header or footer
	saveAs       = "save the table as CSV, xlsx or Parquet"
)

// toText turns a file of any format into delimited UTF-8 text. Its content
// decides the format, not its name.
func (t *Table) toText(ctx context.Context, src source) (source, error) {
	start, err := head(src, 16)
	if bytes.HasPrefix(start, []byte(gzipStart)) {
		if src, err = t.gunzip(ctx, src); err == nil {
			start, err = head(src, 16)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(start, []byte(zipStart)):
		return t.readWorkbook(ctx, src)
	case t.options.Sheet != "":
		return nil, errors.New("it is not an xlsx workbook, so it has no sheets: leave out --sheet")
	case bytes.HasPrefix(start, []byte(parquetStart)):
		return t.readParquet(ctx, src)
	}
	for _, format := range unread {
		if strings.HasPrefix(string(start), format.start) {
			return nil, fmt.Errorf("it is %s: %s", format.name, saveAs)
		}
	}
	return t.decode(ctx, src)
}

func (t *Table) gunzip(ctx context.Context, packed source) (src source, err error) {
	unpacked, err := gzip.NewReader(from(packed, 0))
	if err == nil {
		src, err = t.spoolFrom(ctx, unpacked, unpackLimit(packed.Size()))
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return nil, errors.New("its gzip data is cut short: copy or download the file again")
	} else if err != nil {
		return nil, fmt.Errorf("unpacking it: %w", err)
	}
	return src, nil
}

// recoverDamage, when deferred, turns the panic with which a format's library
// may meet a damaged file into an error.
func recoverDamage(format string, err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(format, fmt.Errorf("%v", cause))
	}
}

func damaged(format string, cause error) error {
	return fmt.Errorf("it is not a readable %s (%s): %s", format, Safe(cause.Error()), saveAs)
}
