package shapefile

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/format"
)

// A survey tells how the names and cells that go beyond ASCII fit UTF-8.
type survey struct {
	valid   bool   // some are UTF-8
	cut     bool   // some fill their field, and are UTF-8 up to half a character at the end
	invalid bool   // some are neither
	others  []byte // the cut and invalid ones, a line for each
}

func (t *attributes) survey() (s survey) {
	for _, f := range t.fields {
		s.add(f.name, nameSize)
		for _, record := range t.records {
			if f.kind == 'C' && record[0] != deleted {
				s.add(bytes.TrimRight(record[f.start:f.end], padding), f.end-f.start)
			}
		}
	}
	return s
}

func (s *survey) add(text []byte, width int) {
	whole := text
	if len(text) >= width {
		whole = wholeCharacters(text)
	}
	if utf8.Valid(whole) {
		s.valid, s.cut = s.valid || !isASCII(whole), s.cut || len(whole) < len(text)
	} else {
		s.invalid = true
	}
	if !utf8.Valid(text) {
		s.others = append(append(s.others, text...), '\n')
	}
}

// isUTF8 allows for cut characters only beside whole ones, since the last letter of
// "Malé" in Windows-1252 looks like one too.
func (s *survey) isUTF8() bool { return !s.invalid && (s.valid || !s.cut) }

// chooseEncoding sets t.page. It follows --encoding, or else the .cpg file unless the text
// shows that to be wrong. Failing those it tries UTF-8, the header's language driver and
// Windows-1252, in that order.
func (t *attributes) chooseEncoding(ctx context.Context, in format.Input, cpg string) error {
	if in.Encoding != nil {
		t.page = &codePage{known: in.Encoding}
		return nil
	}
	s, declared, cause := t.survey(), findCodePage(cpg), "has no .cpg file"
	switch {
	case cpg == "":
	case declared == nil:
		return fmt.Errorf("its .cpg file names the encoding %s, which is unknown: pass --encoding", cell.Quote(cpg))
	case declared.known == unicode.UTF8:
		cause = "its .cpg file is wrong to say so"
	case declared.known == charmap.Windows1252 && s.valid && s.isUTF8(): // which Western text never is by chance
		in.Note("%s is UTF-8 and is read so, though its .cpg file says %s; --encoding names another", in.Name, cell.Quote(cpg))
	default:
		t.page = declared
		return nil
	}
	if s.isUTF8() {
		if s.cut {
			in.Note("%s has text that the width of its field cuts in the middle of a character, which is left out", in.Name)
		}
		return nil
	}
	if page := pageOfDriver(t.language); page != "" {
		t.page = findCodePage(page)
		t.mixed = cpg != "" && t.page.known == charmap.Windows1252
		if cpg != "" {
			in.Note("%s is not UTF-8 and %s, so it is read in code page %s, as its .dbf file says; --encoding names another", in.Name, cause, page)
		}
		return nil
	}
	t.page, t.mixed = &codePage{known: charmap.Windows1252}, true
	// Unlike in a CSV file, a wrong guess can harm only text, so it is no error.
	if _, err := in.Files.Decode(ctx, io.NewSectionReader(bytes.NewReader(s.others), 0, int64(len(s.others))), nil); err != nil {
		in.Note("%s is not UTF-8 and %s. It is read as Windows-1252 but does not look like that, so its text is probably garbled: "+
			"pass its --encoding, such as windows-1251, gbk or shift_jis, or name its code page in a .cpg file", in.Name, cause)
		return ctx.Err()
	}
	in.Note("%s is not UTF-8 and %s, so it is read as Windows-1252; --encoding names another", in.Name, cause)
	return nil
}

// decode returns a name or cell in UTF-8, and records in t.garbled the first that it cannot read.
func (t *attributes) decode(text []byte) []byte {
	switch {
	case isASCII(text), t.mixed && utf8.Valid(text):
		return text
	case t.page == nil:
		return wholeCharacters(text)
	}
	decoded := t.page.decode(text)
	if t.garbled == "" && bytes.ContainsRune(decoded, utf8.RuneError) {
		t.garbled = string(decoded)
	}
	return decoded
}

// wholeCharacters returns text without the start of a UTF-8 character at its end.
func wholeCharacters(text []byte) []byte {
	for at := max(0, len(text)-utf8.UTFMax+1); at < len(text); at++ {
		if !utf8.FullRune(text[at:]) {
			return text[:at]
		}
	}
	return text
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
}
