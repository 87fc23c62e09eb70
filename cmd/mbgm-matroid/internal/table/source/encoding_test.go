package source

import (
	"io"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestUTF8AcrossBlocks(t *testing.T) {
	for before := blockSize - 5; before <= blockSize; before++ {
		for _, tail := range []string{"😀", "😀x", "é\x80", "\x80", "😀\x80\x80\x80\x80", "\xf0\x9fx"} {
			text := strings.Repeat("a", before) + tail
			if got := isUTF8(t.Context(), io.NewSectionReader(strings.NewReader(text), 0, int64(len(text))), 2); got != utf8.ValidString(text) {
				t.Errorf("%q after %d bytes gives %v", tail, before, got)
			}
		}
	}
}
