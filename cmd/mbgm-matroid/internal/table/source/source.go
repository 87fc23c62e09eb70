// Package source gives bytes that can be read again, from a file, a pipe or a
// packed file, and decodes text to UTF-8.
package source

import (
	"bytes"
	"errors"
	"io"
)

// Bytes can be read again, by several goroutines at once.
type Bytes = *io.SectionReader

// Head returns the first n bytes of src, or all if it is shorter.
func Head(src Bytes, n int) ([]byte, error) {
	text := make([]byte, min(int64(n), src.Size()))
	return text, ReadAt(src, text, 0)
}

// ErrChanged says that a file is not what it was when first read.
var ErrChanged = errors.New("the file changed while it was in use: run again once nothing writes to it")

// ReadAt fills text from the given offset on.
func ReadAt(src Bytes, text []byte, offset int64) error {
	n, err := src.ReadAt(text, offset)
	if n == len(text) {
		return nil
	}
	if errors.Is(err, io.EOF) {
		return ErrChanged
	}
	return err
}

// From returns src less its first bytes, with a read position of its own.
func From(src Bytes, offset int) Bytes {
	return io.NewSectionReader(src, int64(offset), src.Size()-int64(offset))
}

// LineEnds counts the line ends in text.
func LineEnds(text []byte) int {
	ends := bytes.Count(text, []byte("\n"))
	if returns := bytes.Count(text, []byte("\r")); returns > 0 {
		ends += returns - bytes.Count(text, []byte("\r\n"))
	}
	return ends
}
