// Package terminal writes for people: text from their files stays text, and
// progress shows only where somebody watches.
package terminal

import (
	"bytes"
	"io"
	"os"
	"strconv"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Width returns how many characters wide stream is, or 0 if it is no terminal.
func Width(stream any) int {
	file, ok := stream.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// Is reports whether stream is a terminal.
func Is(stream any) bool { return Width(stream) > 0 }

// Escape returns a writer that passes text on to w, and spells out whatever a
// terminal would obey instead of showing: control characters other than tabs and
// line ends, changes of writing direction, and bytes that are not UTF-8. It may be
// used from several goroutines.
func Escape(w io.Writer) io.Writer { return &escaper{to: w} }

type escaper struct {
	mu   sync.Mutex
	to   io.Writer
	rest []byte // the start of a character or line end that the last write cut
}

func (e *escaper) Write(p []byte) (int, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.rest = append(e.rest, p...)
	text, safe := bytes.ReplaceAll(e.rest, []byte("\r\n"), []byte("\n")), make([]byte, 0, len(e.rest))
	for utf8.FullRune(text) && string(text) != "\r" {
		r, size := utf8.DecodeRune(text)
		if obeyed(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(string(text[:size]))
			safe = append(safe, quoted[1:len(quoted)-1]...)
		} else {
			safe = append(safe, text[:size]...)
		}
		text = text[size:]
	}
	e.rest = append(e.rest[:0], text...)
	if _, err := e.to.Write(safe); err != nil {
		return 0, err
	}
	return len(p), nil
}

func obeyed(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r)
}
