package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
)

// Files holds the open and temporary files behind one table. The zero value is ready for use.
type Files struct {
	// IsLineFree tells from its start whether a stream is in a format that has no
	// lines. Any other stream is refused as soon as a line exceeds [MaxRow].
	IsLineFree func(start []byte) bool
	Threads    int // 0 for every core

	closers []func() error
	sizes   map[*os.File]int64 // of the regular files, when they were opened
}

// Open returns the bytes at path, unpacked if they are gzipped. The path "-"
// reads stdin, or os.Stdin if that is nil.
func (f *Files) Open(ctx context.Context, path string, stdin io.Reader) (src Bytes, err error) {
	switch {
	case path != "-":
		src, err = f.openFile(ctx, path)
	case stdin != nil:
		src, err = f.drain(ctx, stdin)
	default:
		src, err = f.drain(ctx, os.Stdin)
	}
	if err != nil {
		return nil, err
	}
	if start, err := Head(src, 2); err != nil || string(start) != "\x1f\x8b" {
		return src, err
	}
	return f.gunzip(ctx, src)
}

func (f *Files) openFile(ctx context.Context, path string) (Bytes, error) {
	file, err := os.Open(path)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return nil, cause.Err
	}
	f.closers = append(f.closers, file.Close)
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder: name a file in it")
	case !info.Mode().IsRegular():
		return f.drain(ctx, file)
	case f.sizes == nil:
		f.sizes = map[*os.File]int64{}
	}
	f.sizes[file] = info.Size()
	return io.NewSectionReader(file, 0, info.Size()), nil
}

// drain spools a terminal or pipe. A read from those cannot be cancelled, so it
// goes through a pipe of our own.
func (f *Files) drain(ctx context.Context, in io.Reader) (Bytes, error) {
	r, w := io.Pipe()
	defer r.CloseWithError(context.Canceled)
	defer context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })()
	go func() {
		_, err := io.Copy(w, in)
		w.CloseWithError(err)
	}()
	return f.spoolFrom(ctx, r, MaxSize)
}

func (f *Files) gunzip(ctx context.Context, packed Bytes) (src Bytes, err error) {
	unpacked, err := gzip.NewReader(From(packed, 0))
	if err == nil {
		src, err = f.spoolFrom(ctx, unpacked, UnpackLimit(packed.Size()))
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return nil, errors.New("its gzip data is cut short: copy or download the file again")
	} else if err != nil {
		return nil, fmt.Errorf("unpacking it: %w", err)
	}
	return src, nil
}

// CheckSizes notices rows that were added to a file, which no checksum covers.
func (f *Files) CheckSizes() error {
	for file, size := range f.sizes {
		if info, err := file.Stat(); err != nil {
			return err
		} else if info.Size() != size {
			return ErrChanged
		}
	}
	return nil
}

// Close closes the files and removes the temporary ones.
func (f *Files) Close() (err error) {
	for _, closer := range f.closers {
		err = errors.Join(err, closer())
	}
	f.closers = nil
	return err
}
