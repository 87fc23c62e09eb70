// Package unicodetext reads text that Windows editors and shells have saved.
package unicodetext

import (
	"bufio"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader returns the text of r as UTF-8 with no byte-order mark. UTF-16 is
// known by its mark, or else by the zero byte in a first character that is ASCII,
// as that of JSON is.
func NewReader(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	var unmarked transform.Transformer = transform.Nop
	switch first, _ := buffered.Peek(2); { // the first Read reports an error
	case len(first) < 2:
	case first[0] != 0 && first[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case first[0] == 0 && first[1] != 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return transform.NewReader(buffered, unicode.BOMOverride(unmarked))
}
