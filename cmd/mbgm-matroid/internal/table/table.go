package table

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// A Table is an open file of rows under a header. It is not for concurrent use.
type Table struct {
	name    string
	options Options
	notes   []string
	told    []string // all notes so far, so that none is given twice
	closers []func() error

	// Where the text came from.
	file       *os.File // if it is a regular file
	size       int64    // of file, when it was opened
	marked     bool     // the text had a byte-order mark, or another encoding than UTF-8
	converted  bool     // we made the text, from a workbook or Parquet
	sheet      string
	sheetWidth int
	parquet    *parquet.File

	text          source
	delimiter     byte
	isMatrix      bool // no record is set aside as a header
	header        []string
	headerText    []byte // as given, with its line end
	headerLine    int
	numericHeader bool
	top           [][]string // the first rows
	marks         markVotes  // what the first rows say of the decimal mark
	chunks        []chunk
	footer        []chunk
}

// Open opens the table at path, or standard input if path is "-". It finds the
// format, encoding, delimiter and header. The file must not change until Close.
func Open(ctx context.Context, path string, options Options) (*Table, error) {
	t := &Table{options: options}
	if err := t.open(ctx, path); err != nil {
		return nil, err
	}
	if err := t.splitFooter(); err != nil {
		return nil, errors.Join(err, t.Close())
	}
	return t, nil
}

func (t *Table) open(ctx context.Context, path string) (err error) {
	if t.name = Safe(path); path == "-" {
		t.name = "standard input"
	}
	defer func() {
		if err != nil {
			err = errors.Join(fmt.Errorf("%s: %w", t.name, err), t.Close())
		}
	}()
	src, err := t.openPath(ctx, path)
	if err != nil {
		return err
	}
	if t.text, err = t.toText(ctx, src); err != nil {
		return err
	}
	records, err := t.findLayout()
	if err != nil {
		return err
	}
	offset, line := records[0].start, records[0].line
	if !t.isMatrix {
		offset, line = records[0].end, line+t.linesIn(t.headerText)
	}
	t.takeHeader(records)
	for _, row := range t.top {
		for _, cell := range row {
			t.marks.add(cell)
		}
	}
	return t.cut(ctx, int64(offset), line)
}

// Close frees the file and its temporary copies. Call it after the last Write.
func (t *Table) Close() (err error) {
	for _, closer := range t.closers {
		err = errors.Join(err, closer())
	}
	t.closers = nil
	return err
}

// Name returns what messages call the table. It is safe on a terminal.
func (t *Table) Name() string { return t.name }

// Notes returns, and forgets, what the user should be told about the choices
// made so far in reading and writing. Print them after Load and after Write.
// Each is one line that is safe on a terminal.
func (t *Table) Notes() []string {
	notes := t.notes
	t.notes = nil
	return notes
}

func (t *Table) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.told, note) {
		t.notes, t.told = append(t.notes, note), append(t.told, note)
	}
}

// checkSize notices rows that were added to the file, which no checksum covers.
func (t *Table) checkSize() error {
	if t.file == nil {
		return nil
	}
	info, err := t.file.Stat()
	if err == nil && info.Size() != t.size {
		err = errChanged
	}
	if err != nil {
		return fmt.Errorf("%s: %w", t.name, err)
	}
	return nil
}
