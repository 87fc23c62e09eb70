package table

import (
	"bytes"
	"context"
	"math"
	"strconv"
	"strings"
	"time"
)

const momentLayout = "2006-01-02 15:04:05.999999999"

// A cellType is a set of the types that a cell can take in a typed format with
// nothing lost. The empty set leaves it text.
type cellType uint8

const (
	asInteger cellType = 1 << iota
	asFloat
	asBoolean
	asDate
	asMoment // a date with a time of day and no zone
)

// A typedCell holds a cell's value under each of its types.
type typedCell struct {
	cellType
	integer int64
	float   float64
	boolean bool
	moment  time.Time
}

// typeCell leaves 007 and +44 as text, and a number with more digits than a
// float holds.
func typeCell(cell []byte, mark byte) (c typedCell) {
	if x, ok := parsePlain(cell, mark); ok {
		digits := bytes.TrimPrefix(cell, []byte("-"))
		if cell[0] == '+' || len(digits) > 1 && digits[0] == '0' && digits[1] != mark {
			return c
		}
		c.float = x
		if !isDigits(string(digits)) {
			if significant(digits) <= 19 { // as many as NumPy writes
				c.cellType = asFloat
			}
			return c
		}
		var err error
		if c.integer, err = strconv.ParseInt(string(cell), 10, 64); err == nil {
			c.cellType = asInteger
		}
		if len(digits) <= 15 { // as many as Excel keeps
			c.cellType |= asFloat
		}
		return c
	}
	if text := string(cell); isBoolean(text) {
		c.cellType, c.boolean = asBoolean, strings.EqualFold(text, "true")
	} else if len(cell) >= len(time.DateOnly) && cell[4] == '-' {
		var err error
		if c.moment, err = time.Parse(time.DateOnly, text); err == nil {
			c.cellType = asDate | asMoment
		} else if c.moment, err = time.Parse(momentLayout, text); err == nil && c.moment.Nanosecond()%1e6 == 0 {
			c.cellType = asMoment
		}
	}
	return c
}

// appendTyped appends a cell of a typed format. Text that would pass for another
// type goes in quotation marks, by which typeOf knows it.
func appendTyped(line, cell []byte, isText bool) []byte {
	if isText && typeCell(bytes.TrimSpace(cell), '.').cellType != 0 && !bytes.ContainsAny(cell, ",\r\n") {
		return append(append(append(line, '"'), cell...), '"')
	}
	return appendQuoted(line, cell, ',')
}

// typeOf is typeCell for a cell as the scanner gives it.
func (t *Table) typeOf(raw []byte) typedCell {
	if t.converted && bytes.HasPrefix(raw, []byte(`"`)) {
		return typedCell{}
	}
	return typeCell(bytes.TrimSpace(unquote(raw)), t.writtenMark())
}

func significant(number []byte) int {
	if at := bytes.IndexAny(number, "eE"); at >= 0 {
		number = number[:at]
	}
	number = bytes.Trim(number, "0.,")
	if bytes.ContainsAny(number, ".,") {
		return len(number) - 1
	}
	return len(number)
}

// columnTypes returns the types that all of each column's cells can take, but
// for the missing ones. The rows of a footer count only if withFooter is set.
func (o *output) columnTypes(ctx context.Context, withFooter bool) ([]cellType, error) {
	t, row := o.table, 0
	types := make([]cellType, len(t.header))
	for i := range types {
		types[i] = ^cellType(0)
	}
	err := o.eachRow(ctx, func(c *cursor, _ int) error {
		if row++; row > o.Rows && !withFooter {
			return nil
		}
		for i := range types {
			if cell := bytes.TrimSpace(c.cell(i)); types[i] != 0 && !t.isMissing(string(cell)) {
				types[i] &= t.typeOf(c.raw(i)).cellType
			}
		}
		return nil
	})
	for i := range types {
		if types[i] == ^cellType(0) {
			types[i] = 0
		}
	}
	return types, err
}

// appendFloat appends the shortest text that reads back as x, with an exponent
// only if x is very large or small.
func appendFloat(text []byte, x float64, bits int) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(text, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}
