package instance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Error is a fault in an instance.
type Error struct {
	Path string // in the JSON, such as $.first.edges[3]
	Err  error
}

func (e *Error) Error() string { return e.Path + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// A value is a piece of valid JSON that knows where it stands.
type value struct {
	raw    json.RawMessage // nil for a field that is missing
	parent *value
	key    string // in an object
	index  int    // in a list, or -1
}

var plainKey = regexp.MustCompile(`^\w{1,40}$`)

func (v *value) path() string {
	switch {
	case v.parent == nil:
		return "$"
	case v.index >= 0:
		return fmt.Sprintf("%s[%d]", v.parent.path(), v.index)
	case plainKey.MatchString(v.key):
		return v.parent.path() + "." + v.key
	}
	return fmt.Sprintf("%s[%.40q]", v.parent.path(), v.key)
}

func (v *value) errorf(format string, args ...any) error {
	return &Error{Path: v.path(), Err: fmt.Errorf(format, args...)}
}

// want is the error of a value that is not what it should be.
func (v *value) want(what string) error {
	switch {
	case v.raw == nil:
		return v.errorf("missing: give %s", what)
	case v.starts('['):
		return v.errorf("want %s, but found a list", what)
	case v.starts('{'):
		return v.errorf("want %s, but found an object", what)
	}
	return v.errorf("want %s, but found %.40s", what, v.raw)
}

func (v *value) starts(first byte) bool { return len(v.raw) > 0 && v.raw[0] == first }

// each visits the entries of a list or the fields of an object.
func (v *value) each(visit func(*value) error) error {
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if _, err := decoder.Token(); err != nil {
		return v.errorf("%w", err)
	}
	for i := 0; decoder.More(); i++ {
		if i == MaxElements {
			return v.errorf("more than the limit of %d entries", MaxElements)
		}
		entry := &value{parent: v, index: i}
		if v.starts('{') {
			key, err := decoder.Token()
			if err != nil {
				return v.errorf("%w", err)
			}
			entry.key, entry.index = fmt.Sprint(key), -1
		}
		if err := decoder.Decode(&entry.raw); err != nil {
			return entry.errorf("%w", err)
		}
		if err := visit(entry); err != nil {
			return err
		}
	}
	return nil
}

// anyLength is the length of a list that may have any.
const anyLength = -1

// list reads a list of the given length, each entry with read.
func list[T any](v *value, length int, read func(*value) (T, error)) ([]T, error) {
	if !v.starts('[') {
		return nil, v.want("a list")
	}
	entries := []T{}
	err := v.each(func(entry *value) error {
		parsed, err := read(entry)
		entries = append(entries, parsed)
		return err
	})
	if err == nil && length != anyLength && len(entries) != length {
		err = v.errorf("want a list of %d, but found one of %d", length, len(entries))
	}
	return entries, err
}

// An object is a JSON object with no field twice.
type object struct {
	*value
	keys   []string
	fields map[string]*value
}

func (v *value) object() (*object, error) {
	if !v.starts('{') {
		return nil, v.want("an object")
	}
	o := &object{value: v, fields: map[string]*value{}}
	return o, v.each(func(field *value) error {
		if o.has(field.key) {
			return field.errorf("given twice")
		}
		o.keys, o.fields[field.key] = append(o.keys, field.key), field
		return nil
	})
}

func (o *object) has(key string) bool { return o.fields[key] != nil }

func (o *object) field(key string) *value {
	if o.has(key) {
		return o.fields[key]
	}
	return &value{parent: o.value, key: key, index: -1}
}

// only refuses any field but the known ones, since it may be a misspelling.
func (o *object) only(known ...string) error {
	for _, key := range o.keys {
		if !slices.Contains(known, key) {
			return o.fields[key].errorf("unknown field: the fields here are %s", strings.Join(known, ", "))
		}
	}
	return nil
}

func (v *value) integer(least, most int) (int, error) {
	number, err := strconv.Atoi(string(bytes.TrimSuffix(v.raw, []byte(".0"))))
	if err != nil || number < least || number > most {
		if least > most {
			return 0, v.errorf("refers to an entry of an empty list")
		}
		return 0, v.want(fmt.Sprintf("an integer from %d to %d", least, most))
	}
	return number, nil
}

// between returns a reader of the integers from least to most.
func between(least, most int) func(*value) (int, error) {
	return func(v *value) (int, error) { return v.integer(least, most) }
}

// subset reads a list of distinct integers below n.
func (v *value) subset(n int) ([]int, error) {
	seen := map[int]bool{}
	return list(v, anyLength, func(entry *value) (int, error) {
		e, err := entry.integer(0, n-1)
		if err == nil && seen[e] {
			err = entry.errorf("%d is in the list twice", e)
		}
		seen[e] = true
		return e, err
	})
}

func (v *value) text() (string, error) {
	var text string
	if !v.starts('"') || json.Unmarshal(v.raw, &text) != nil {
		return "", v.want("a string")
	}
	return text, nil
}

// cell reads a string, or a number or truth value as it is written.
func (v *value) cell() (string, error) {
	switch {
	case v.starts('"'):
		return v.text()
	case v.raw == nil || v.starts('[') || v.starts('{') || v.starts('n'):
		return "", v.want("a string or a number")
	}
	return string(v.raw), nil
}

var exactNumber = regexp.MustCompile(`^-?\d{1,60}(/[1-9]\d{0,59}|(\.\d{1,60})?([eE][-+]?\d{1,2})?)$`)

// rational reads a number exactly, or a string that holds one or a fraction.
func (v *value) rational() (*big.Rat, error) {
	if text, err := v.cell(); err == nil && exactNumber.MatchString(text) {
		// SetString would take a numerator with a leading zero as octal.
		top, bottom, _ := strings.Cut(text, "/")
		number, ok := new(big.Rat).SetString(top)
		if divisor, divide := new(big.Rat).SetString(bottom); ok && divide {
			number.Quo(number, divisor)
		}
		if ok {
			return number, nil
		}
	}
	return nil, v.want(`a number such as 0.25 or "1/3", of at most 60 digits and an exponent of at most 99`)
}
