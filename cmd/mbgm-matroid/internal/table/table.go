package table

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/grid"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// A Table is an open file of rows under a header. It is not for concurrent use.
type Table struct {
	name    string
	options Options
	notes   []string
	told    []string // all notes so far, so that none is given twice

	na     naWords
	uses   map[int]use // how Load has read each column
	files  source.Files
	origin any  // what the format kept of the file
	marked bool // the text had a byte-order mark, or another encoding than UTF-8
	grid   *grid.Grid
	marks  cell.MarkVotes // what the first rows say of the decimal mark
	model  *Table         // if not nil, the table whose dialect of text is written
}

// Open opens the table at path, or standard input if path is "-". It finds the
// format, encoding, delimiter and header. The file must not change until Close.
func Open(ctx context.Context, path string, options Options) (*Table, error) {
	t := &Table{options: options, na: options.naWords(), uses: map[int]use{}}
	if err := t.open(ctx, path, false); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Table) open(ctx context.Context, path string, isMatrix bool) error {
	t.name = Safe(path)
	if path == "-" {
		t.name = "standard input"
	}
	t.files.Threads = t.options.Threads
	layout := grid.Options{
		Name: t.name, Delimiter: t.options.Delimiter, HeaderRow: t.options.HeaderRow, FooterRows: t.options.FooterRows,
		IsMatrix: isMatrix, Files: &t.files, Threads: t.options.Threads, Note: t.note, IsID: t.options.IsID,
	}
	text, err := t.readText(ctx, path, &layout)
	if err != nil {
		return errors.Join(fmt.Errorf("%s: %w", t.name, err), t.Close())
	}
	if t.grid, err = grid.New(ctx, text, layout); err != nil {
		return errors.Join(err, t.Close())
	}
	for _, row := range t.grid.Top {
		for _, text := range row {
			t.marks.Add(text)
		}
	}
	return nil
}

// Close frees the file and its temporary copies. Call it after the last Write.
func (t *Table) Close() error { return t.files.Close() }

// Origin returns what the table's format kept of the file beside its cells, or
// nil for delimited text. Callers find what it offers, such as a map's shapes, by
// type assertion. It is good until Close.
func (t *Table) Origin() any { return t.origin }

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

func (t *Table) checkSize() error {
	if err := t.files.CheckSizes(); err != nil {
		return fmt.Errorf("%s: %w", t.name, err)
	}
	return nil
}
