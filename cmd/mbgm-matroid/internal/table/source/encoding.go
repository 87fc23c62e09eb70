package source

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// ByteOrderMark may start a text, to say which encoding it has.
const ByteOrderMark = "\ufeff"

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	marks = []struct {
		start    string
		encoding encoding.Encoding
	}{
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xff\xfe", utf16LE},
		{"\xfe\xff", utf16BE},
		{ByteOrderMark, nil}, // still to be checked
	}
)

// A Text is UTF-8 with no byte-order mark.
type Text struct {
	Bytes
	Marked bool // the file had a byte-order mark, or another encoding than UTF-8
	// GuessedAt, if not 0, is the first line that is not UTF-8 in a file which was
	// therefore taken for Windows-1252.
	GuessedAt int
}

// Decode returns src as UTF-8. A byte-order mark decides its encoding, then the
// given one, and if that is nil, a guess.
func (f *Files) Decode(ctx context.Context, src Bytes, given encoding.Encoding) (t Text, err error) {
	start, err := Head(src, 4096)
	if err != nil {
		return t, err
	}
	for _, mark := range marks {
		if bytes.HasPrefix(start, []byte(mark.start)) {
			src, t.Marked = From(src, len(mark.start)), true
			if given != unicode.UTF8 || mark.encoding != nil {
				given = mark.encoding
			}
			break
		}
	}
	if given == nil && !t.Marked {
		if given, err = guessWide(start); err != nil {
			return t, err
		}
	}
	if given == nil {
		if given, err = t.guessNarrow(ctx, src, f.Threads); err != nil {
			return t, err
		}
	}
	t.Bytes = src
	if given == unicode.UTF8 {
		return t, nil
	}
	if t.Bytes, err = f.spoolFrom(ctx, given.NewDecoder().Reader(From(src, 0)), MaxSize); err != nil || t.Marked {
		return t, err
	}
	t.Marked = true // or Excel would read our UTF-8 in its own code page
	return t, eachBlock(ctx, t.Bytes, func(block []byte, line int) error {
		if at := bytes.IndexRune(block, utf8.RuneError); at >= 0 {
			return fmt.Errorf("line %d is not valid %v text: pass the right --encoding", line+LineEnds(block[:at]), given)
		}
		return nil
	})
}

// guessWide knows UTF-16 by the zero in every other byte, and refuses what is
// not text at all. It returns nil for other text.
func guessWide(start []byte) (encoding.Encoding, error) {
	var zeros [2]int
	controls := 0
	for at, c := range start {
		if c == 0 {
			zeros[at%2]++
		}
		if c < ' ' && !strings.ContainsRune("\x00\t\n\r\x1b", rune(c)) {
			controls++
		}
	}
	switch n := len(start); {
	case zeros[1] > n/4 && zeros[0] <= n/32:
		return utf16LE, nil
	case zeros[0] > n/4 && zeros[1] <= n/32:
		return utf16BE, nil
	case controls > 4+n/20 || zeros[0]+zeros[1] > n/2:
		return nil, errors.New("it is not text: save the table as CSV, xlsx or Parquet, or pass its --encoding")
	}
	return nil, nil
}

// guessNarrow tells UTF-8 from Windows-1252. Other code pages give long runs of
// bytes past ASCII, or bytes that Windows-1252 lacks, and are not guessed.
func (t *Text) guessNarrow(ctx context.Context, src Bytes, threads int) (encoding.Encoding, error) {
	if isUTF8(ctx, src, threads) {
		return unicode.UTF8, ctx.Err()
	}
	const longestWesternRun = 3
	firstBad, hasUTF8, western := 0, false, true
	err := eachBlock(ctx, src, func(block []byte, line int) error {
		if utf8.Valid(block) {
			hasUTF8 = hasUTF8 || utf8.RuneCount(block) < len(block)
			return nil
		}
		for at, run := 0, 0; at < len(block); {
			r, size := utf8.DecodeRune(block[at:])
			run++
			if r < utf8.RuneSelf {
				run = 0
			} else if size > 1 {
				hasUTF8 = true
			} else {
				western = western && run <= longestWesternRun && charmap.Windows1252.DecodeByte(block[at]) != utf8.RuneError
				if firstBad == 0 {
					firstBad = line + LineEnds(block[:at])
				}
			}
			at += size
		}
		return nil
	})
	switch {
	case err != nil || firstBad == 0:
		return unicode.UTF8, err
	case hasUTF8 || t.Marked || !western:
		return nil, fmt.Errorf("line %d is not UTF-8, and the file does not look like Windows-1252: pass its --encoding, "+
			"such as windows-1251, gbk or shift_jis, or utf-8 to keep stray bytes as they are", firstBad)
	}
	t.GuessedAt = firstBad
	return charmap.Windows1252, nil
}

// isUTF8 is the quick test for the usual case. A fault in reading counts as no.
func isUTF8(ctx context.Context, src Bytes, threads int) bool {
	const overlap = utf8.UTFMax - 1 // so that a block can end with the whole of its last character
	var invalid atomic.Bool
	buffers := make([][]byte, parallel.Workers(threads))
	parallel.Do(len(buffers), int((src.Size()+blockSize-1)/blockSize), func(worker, at int) {
		if invalid.Load() || ctx.Err() != nil {
			return
		}
		offset := int64(at) * blockSize
		size := int(min(blockSize+overlap, src.Size()-offset))
		buffers[worker] = slices.Grow(buffers[worker][:0], size)
		block := buffers[worker][:size]
		err := ReadAt(src, block, offset)
		start, end := 0, min(blockSize, size)
		for at > 0 && start < min(overlap, size) && !utf8.RuneStart(block[start]) {
			start++
		}
		for end < size && !utf8.RuneStart(block[end]) {
			end++
		}
		if err != nil || !utf8.Valid(block[start:end]) {
			invalid.Store(true)
		}
	})
	return !invalid.Load()
}

// eachBlock visits src in stretches that split no UTF-8 character and no line
// end, each with the number of its first line.
func eachBlock(ctx context.Context, src Bytes, visit func(block []byte, line int) error) error {
	buffer := make([]byte, min(blockSize, src.Size()))
	for offset, line := int64(0), 1; offset < src.Size() && ctx.Err() == nil; {
		block := buffer[:min(blockSize, src.Size()-offset)]
		if err := ReadAt(src, block, offset); err != nil {
			return err
		}
		if offset+int64(len(block)) < src.Size() {
			end := len(block) - 1
			for end > len(block)-utf8.UTFMax && (!utf8.RuneStart(block[end]) || block[end] == '\n') {
				end--
			}
			block = block[:end]
		}
		if err := visit(block, line); err != nil {
			return err
		}
		offset, line = offset+int64(len(block)), line+LineEnds(block)
	}
	return ctx.Err()
}
