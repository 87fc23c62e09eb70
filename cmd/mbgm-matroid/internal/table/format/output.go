package format

import "github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"

// An Output is a table to write.
type Output struct {
	Name    string // of the input, for messages
	Origin  any    // what Read returned for the input, which may be of any format; or nil
	Columns []Column
	Note    func(format string, args ...any)
	// EachRow visits the rows in order: if there is an Origin, one for each of the
	// input's. It stops when the work is cancelled.
	EachRow func(visit func(Row) error) error
}

// A Column is one of the input's, at its own position, or a new one.
type Column struct {
	Name string
	// Type holds the types that all the cells can take, but for missing ones. It
	// is 0 for text.
	Type cell.Type
	// BodyType is Type without regard to a footer, for formats whose columns may mix types.
	BodyType cell.Type
	New      bool // added after the input's columns, or put in the place of one
}

// A Row gives the cell in a column. The value's Text is good until the next call.
// An empty or missing cell has no Type.
type Row func(column int) cell.Value
