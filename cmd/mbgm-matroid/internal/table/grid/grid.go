// Package grid finds the rows and cells in delimited UTF-8 text, which is what
// every format becomes. It cuts the text into chunks of whole records, so that
// passes over the rows run in parallel and hold no row in between.
package grid

import (
	"context"
	"fmt"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/source"
)

// A Shape says how much of a table's layout its format has settled.
type Shape int

const (
	// Text is a file as the user wrote it, in which all is to be detected.
	Text Shape = iota
	// Sheet is a spreadsheet's rows, among which may be a title, empty rows and totals.
	Sheet
	// Records is a header, and then nothing but rows.
	Records
)

// Options say what is known of the layout. A zero field is detected.
type Options struct {
	Name       string // for messages
	Shape      Shape
	Delimiter  byte
	Width      int           // of a sheet, whose header may end in empty cells
	HeaderRow  int           // a line, from 1
	FooterRows *int          // how many rows at the end are no units
	IsMatrix   bool          // no record is set aside as a header or footer
	Files      *source.Files // for a temporary copy of the text
	Threads    int
	Note       func(format string, args ...any)
	// IsID, if set, knows the ids of a graph, whose rows may have any lengths and no header.
	IsID func(cell string) bool
}

// A Grid is rows of cells under a header.
type Grid struct {
	Options
	Header     []string
	HeaderText []byte // as given, with its line end
	HeaderLine int
	Top        [][]string // the first rows
	Chunks     []Chunk
	Footer     []Chunk

	text          source.Bytes
	numericHeader bool
	cursors       []*Cursor // one a worker, kept for their buffers
	notes         []string  // on the layout, held back until it is settled
	hasEscapes    bool      // the text holds \" somewhere
}

// CanDelimit reports whether c can stand between cells.
func CanDelimit(c byte) bool { return c <= '~' && !strings.ContainsRune("\"\r\n\x00", rune(c)) }

// New finds the delimiter, header and footer of text.
func New(ctx context.Context, text source.Bytes, options Options) (*Grid, error) {
	g := &Grid{Options: options, text: text}
	err := g.divide(ctx)
	if g.hasEscapes && g.Shape == Text && (err != nil || !g.isSound(ctx)) {
		if other := withEscapedQuotes(ctx, text, options); other != nil {
			g, err = other, nil
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", g.Name, err)
	}
	for _, note := range g.notes {
		g.Note("%s: %s", g.Name, note)
	}
	if g.IsMatrix {
		return g, nil
	}
	return g, g.splitFooter()
}

// divide cuts the text into a header and chunks.
func (g *Grid) divide(ctx context.Context) error {
	records, err := g.findLayout()
	if err != nil {
		return err
	}
	offset, line := records[0].start, records[0].line
	if !g.IsMatrix {
		offset, line = records[0].end, line+g.linesIn(g.HeaderText)
	}
	g.takeHeader(records)
	return g.cut(ctx, int64(offset), line)
}
