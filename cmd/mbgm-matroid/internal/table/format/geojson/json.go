package geojson

import (
	"bytes"
	"encoding/json"
	"iter"
)

// A value is a JSON value within a text that encoding/json has found valid. Unlike that
// package's decoders it keeps its place, which gives messages their lines and lets the
// writer copy all that it does not change.
type value struct {
	text  []byte // empty for a member that is absent
	start int    // in the file
}

func (v value) end() int { return v.start + len(v.text) }

// is reports whether the value starts with a mark such as { or [.
func (v value) is(mark byte) bool { return len(v.text) > 0 && v.text[0] == mark }

// isNull is true of an absent member too.
func (v value) isNull() bool { return len(v.text) == 0 || v.is('n') }

// content returns a string without its quotes and escapes, and nil for any other value.
func (v value) content() []byte {
	if !v.is('"') {
		return nil
	}
	if bytes.IndexByte(v.text, '\\') < 0 {
		return v.text[1 : len(v.text)-1]
	}
	var content string
	_ = json.Unmarshal(v.text, &content) // it is a valid string
	return []byte(content)
}

// items yields the elements of an array, or an object's names and values by turns.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		for at := 1; (v.is('[') || v.is('{')) && at < len(v.text)-1; {
			if isSeparator(v.text[at]) {
				at++
				continue
			}
			end := at + length(v.text[at:])
			if !yield(value{v.text[at:end], v.start + at}) {
				return
			}
			at = end
		}
	}
}

// members yields an object's names and values.
func (v value) members() iter.Seq2[[]byte, value] {
	return func(yield func([]byte, value) bool) {
		var name value
		for item := range v.items() {
			if name.text == nil {
				name = item
			} else if !v.is('{') || !yield(name.content(), item) {
				return
			} else {
				name = value{}
			}
		}
	}
}

// pick stores the members that have the given names, in one pass over the object.
func (v value) pick(wanted map[string]*value) {
	for name, member := range v.members() {
		if to, ok := wanted[string(name)]; ok {
			*to = member
		}
	}
}

func isSeparator(b byte) bool { return b <= ' ' || b == ',' || b == ':' }

// length returns the length of the value at the start of text.
func length(text []byte) int {
	for at, depth := 0, 0; ; {
		switch text[at] {
		case '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		default:
			for !isSeparator(text[at]) && !isSeparator(text[at+1]) && text[at+1] != ']' && text[at+1] != '}' {
				at++
			}
		}
		at++
		if depth == 0 {
			return at
		}
	}
}
