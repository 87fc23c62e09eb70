package source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// spoolInMemory is the size past which a spool moves to a temporary file.
const spoolInMemory = 4 << 20

// A spool keeps bytes that cannot be read twice, or only slowly.
type spool struct {
	ctx         context.Context
	memory      []byte
	file        *os.File
	named       bool // file is still to be removed
	size, limit int64
	isLineFree  func(start []byte) bool
	binary      bool // it holds a format that has no lines
	line        int  // bytes since the last line end
}

// Spool returns what fill writes, which may be at most limit bytes.
func (f *Files) Spool(ctx context.Context, limit int64, fill func(*bufio.Writer) error) (Bytes, error) {
	s := &spool{ctx: ctx, limit: limit, isLineFree: f.IsLineFree}
	f.closers = append(f.closers, s.close)
	w := bufio.NewWriterSize(s, blockSize)
	if err := fill(w); err != nil {
		return nil, err
	}
	if err := w.Flush(); err != nil {
		return nil, err
	}
	if s.file == nil {
		return io.NewSectionReader(bytes.NewReader(s.memory), 0, s.size), nil
	}
	return io.NewSectionReader(s.file, 0, s.size), nil
}

func (f *Files) spoolFrom(ctx context.Context, r io.Reader, limit int64) (Bytes, error) {
	return f.Spool(ctx, limit, func(w *bufio.Writer) error {
		_, err := w.ReadFrom(r)
		return err
	})
}

func (s *spool) Write(p []byte) (int, error) {
	if err := s.admit(p); err != nil {
		return 0, err
	}
	var err error
	if s.file != nil {
		_, err = s.file.Write(p)
	} else if s.memory = append(s.memory, p...); len(s.memory) > spoolInMemory {
		err = s.spill()
	}
	if err != nil {
		return 0, fmt.Errorf("no room for a temporary copy (set TMPDIR to a folder that has some): %w", err)
	}
	return len(p), nil
}

// admit refuses endless input as early as it can.
func (s *spool) admit(p []byte) error {
	if s.size == 0 {
		s.binary = s.isLineFree != nil && s.isLineFree(p)
	}
	s.size += int64(len(p))
	if s.size > s.limit {
		return TooLarge(s.limit)
	}
	s.line += len(p)
	if s.binary || bytes.IndexByte(p, '\n') >= 0 || bytes.IndexByte(p, '\r') >= 0 {
		s.line = 0
	} else if s.line > MaxRow {
		return ErrLongRow
	}
	return s.ctx.Err()
}

func (s *spool) spill() (err error) {
	if s.file, err = os.CreateTemp("", "mbgm-spool-"); err != nil {
		return err
	}
	// Where an open file can lose its name, no way of ending leaves it behind.
	s.named = os.Remove(s.file.Name()) != nil
	_, err = s.file.Write(s.memory)
	s.memory = nil
	return err
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if s.named {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}
