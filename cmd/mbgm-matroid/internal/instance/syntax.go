package instance

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/unicodetext"
)

// readObject reads a JSON text that is one object.
func readObject(r io.Reader) (*Object, error) {
	data, err := io.ReadAll(io.LimitReader(unicodetext.NewReader(r), MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, &Error{Path: "$", Err: fmt.Errorf("larger than the limit of %d MiB", MaxBytes>>20)}
	}
	if !utf8.Valid(data) {
		// Package json would read every stray byte as one character, and so take two
		// names for one. Latin-1 keeps them apart, whichever code page was meant.
		data, _ = charmap.ISO8859_1.NewDecoder().Bytes(data)
	}
	root, err := parseJSON(data)
	if err != nil {
		return nil, err
	}
	return root.object()
}

// parseJSON returns the one value in data, or says where data stops being JSON.
func parseJSON(data []byte) (*Value, error) {
	root := &Value{}
	err := json.Unmarshal(data, &root.raw)
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return root, err
	}
	before := data[:max(0, syntax.Offset-1)]
	line, column := bytes.Count(before, []byte("\n"))+1, len(before)-bytes.LastIndexByte(before, '\n')
	return nil, openValue(root, data[:syntax.Offset]).errorf("not JSON at line %d, column %d: %w", line, column, err)
}

// openValue returns the place where a prefix of a JSON text ends, or a place
// around it where that is deeper than any valid instance goes.
func openValue(at *Value, prefix []byte) *Value {
	decoder := json.NewDecoder(bytes.NewReader(prefix))
	decoder.UseNumber()
	for depth, wantKey := 0, false; depth <= 2*MaxDepth+4; {
		token, err := decoder.Token()
		switch {
		case err != nil && wantKey:
			return at.parent
		case err != nil:
			return at
		case token == json.Delim('['):
			at, depth = &Value{parent: at}, depth+1
		case token == json.Delim('{'):
			at, depth, wantKey = &Value{parent: at, index: -1}, depth+1, true
		case wantKey && token != json.Delim('}'):
			at.key, wantKey = fmt.Sprint(token), false
		default: // a value has ended
			if _, closes := token.(json.Delim); closes {
				at, depth = at.parent, depth-1
			}
			if at.parent == nil {
				return at
			}
			wantKey = at.index < 0
			if !wantKey {
				at.index++
			}
		}
	}
	return at
}
