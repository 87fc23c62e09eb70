package instance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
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

// A Value is a piece of valid JSON that knows where it stands.
type Value struct {
	raw    json.RawMessage // nil for a field that is missing
	parent *Value
	key    string // in an object
	index  int    // in a list, or -1
}

var plainKey = regexp.MustCompile(`^\w{1,40}$`)

func (v *Value) path() string {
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

func (v *Value) errorf(format string, args ...any) error {
	return &Error{Path: v.path(), Err: fmt.Errorf(format, args...)}
}

// Want is the error of a value that is not what it should be.
func (v *Value) Want(what string) error {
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

func (v *Value) starts(first byte) bool { return len(v.raw) > 0 && v.raw[0] == first }

// each visits the entries of a list or the fields of an object.
func (v *Value) each(visit func(*Value) error) error {
	decoder := json.NewDecoder(bytes.NewReader(v.raw))
	if _, err := decoder.Token(); err != nil {
		return v.errorf("%w", err)
	}
	for i := 0; decoder.More(); i++ {
		if i == MaxElements {
			return v.errorf("more than the limit of %d entries", MaxElements)
		}
		entry := &Value{parent: v, index: i}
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

// AnyLength is the length of a list that may have any.
const AnyLength = -1

// List reads a list of the given length, each entry with read.
func List[T any](v *Value, length int, read func(*Value) (T, error)) ([]T, error) {
	if !v.starts('[') {
		return nil, v.Want("a list")
	}
	entries := []T{}
	err := v.each(func(entry *Value) error {
		parsed, err := read(entry)
		entries = append(entries, parsed)
		return err
	})
	if err == nil && length != AnyLength && len(entries) != length {
		err = v.errorf("want a list of %d, but found one of %d", length, len(entries))
	}
	return entries, err
}

// An Object is a JSON object with no field twice.
type Object struct {
	*Value
	keys   []string
	fields map[string]*Value
}

func (v *Value) object() (*Object, error) {
	if !v.starts('{') {
		return nil, v.Want("an object")
	}
	o := &Object{Value: v, fields: map[string]*Value{}}
	return o, v.each(func(field *Value) error {
		if o.Has(field.key) {
			return field.errorf("given twice")
		}
		o.keys, o.fields[field.key] = append(o.keys, field.key), field
		return nil
	})
}

// Has reports whether the object has the field.
func (o *Object) Has(key string) bool { return o.fields[key] != nil }

// Field returns the value of a field, which may be missing.
func (o *Object) Field(key string) *Value {
	if o.Has(key) {
		return o.fields[key]
	}
	return &Value{parent: o.Value, key: key, index: -1}
}

// only refuses any field but the known ones, since it may be a misspelling.
func (o *Object) only(known ...string) error {
	for _, key := range o.keys {
		if !slices.Contains(known, key) {
			return o.fields[key].errorf("unknown field: the fields here are %s", strings.Join(known, ", "))
		}
	}
	return nil
}

// Integer reads an integer from least to most.
func (v *Value) Integer(least, most int) (int, error) {
	number, err := strconv.Atoi(string(bytes.TrimSuffix(v.raw, []byte(".0"))))
	if err != nil || number < least || number > most {
		if least > most {
			return 0, v.errorf("refers to an entry of an empty list")
		}
		return 0, v.Want(fmt.Sprintf("an integer from %d to %d", least, most))
	}
	return number, nil
}

// Counts reads a list of capacities or the like.
func (v *Value) Counts() ([]int, error) { return List(v, AnyLength, Between(0, math.MaxInt32)) }

// Raw returns the value as it is written.
func (v *Value) Raw() []byte { return v.raw }

// Between returns a reader of the integers from least to most.
func Between(least, most int) func(*Value) (int, error) {
	return func(v *Value) (int, error) { return v.Integer(least, most) }
}

// Subset reads a list of distinct integers below n.
func (v *Value) Subset(n int) ([]int, error) {
	seen := map[int]bool{}
	return List(v, AnyLength, func(entry *Value) (int, error) {
		e, err := entry.Integer(0, n-1)
		if err == nil && seen[e] {
			err = entry.errorf("%d is in the list twice", e)
		}
		seen[e] = true
		return e, err
	})
}

// Text reads a string.
func (v *Value) Text() (string, error) {
	var text string
	if !v.starts('"') || json.Unmarshal(v.raw, &text) != nil {
		return "", v.Want("a string")
	}
	return text, nil
}

// cell reads a string, or a number or truth value as it is written.
func (v *Value) cell() (string, error) {
	switch {
	case v.starts('"'):
		return v.Text()
	case v.raw == nil || v.starts('[') || v.starts('{') || v.starts('n'):
		return "", v.Want("a string or a number")
	}
	return string(v.raw), nil
}

var exactNumber = regexp.MustCompile(`^-?\d{1,60}(/[1-9]\d{0,59}|(\.\d{1,60})?([eE][-+]?\d{1,2})?)$`)

// Rational reads a number exactly, or a string that holds one or a fraction.
func (v *Value) Rational() (*big.Rat, error) {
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
	return nil, v.Want(`a number such as 0.25 or "1/3", of at most 60 digits and an exponent of at most 99`)
}
