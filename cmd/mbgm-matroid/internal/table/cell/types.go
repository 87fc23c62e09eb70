package cell

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"time"
)

// MomentLayout writes a date with a time of day and no zone.
const MomentLayout = "2006-01-02 15:04:05.999999999"

// A Type is a set of the types that a cell can take in a typed format with
// nothing lost. The empty set leaves it text.
type Type uint8

// The types. A date is also a moment, and a short integer also a float.
const (
	Integer Type = 1 << iota
	Float
	Boolean
	Date
	Moment // a date with a time of day and no zone
)

// A Value holds a cell's value under each of its types.
type Value struct {
	Text    []byte // as given
	Type    Type
	Integer int64
	Float   float64
	Boolean bool
	Moment  time.Time
}

// Parse finds the types of a cell, and leaves Text to the caller. It takes 007 and
// +44 for text, and also a number with more digits than a float holds.
func Parse(cell []byte, mark byte) (c Value) {
	if x, ok := ParsePlain(cell, mark); ok {
		digits := bytes.TrimPrefix(cell, []byte("-"))
		if cell[0] == '+' || len(digits) > 1 && digits[0] == '0' && digits[1] != mark {
			return c
		}
		c.Float = x
		if !isDigits(string(digits)) {
			if significant(digits) <= 19 { // as many as NumPy writes
				c.Type = Float
			}
			return c
		}
		var err error
		if c.Integer, err = strconv.ParseInt(string(cell), 10, 64); err == nil {
			c.Type = Integer
		}
		if len(digits) <= 15 { // as many as Excel keeps
			c.Type |= Float
		}
		return c
	}
	if text := string(cell); IsBoolean(text) {
		c.Type, c.Boolean = Boolean, strings.EqualFold(text, "true")
	} else if len(cell) >= len(time.DateOnly) && cell[4] == '-' {
		var err error
		if c.Moment, err = time.Parse(time.DateOnly, text); err == nil {
			c.Type = Date | Moment
		} else if c.Moment, err = time.Parse(MomentLayout, text); err == nil && c.Moment.Nanosecond()%1e6 == 0 {
			c.Type = Moment
		}
	}
	return c
}

// HasLeadingZero reports whether a number is padded as codes are, like 007.
func HasLeadingZero(number []byte) bool {
	return len(number) > 1 && number[0] == '0' && number[1] >= '0' && number[1] <= '9'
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

// AppendFloat appends the shortest text that reads back as x, with an exponent
// only if x is very large or small.
func AppendFloat(text []byte, x float64, bits int) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(text, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}

// AppendCount appends a number that is not negative. Up to eight digits take no
// branch: all are split off at once, each into a byte of one word.
func AppendCount(text []byte, n int) []byte {
	if n >= 1e8 || n == 0 {
		return strconv.AppendInt(text, int64(n), 10)
	}
	fours := uint64(n/1e4) | uint64(n%1e4)<<32
	hundreds := fours * 10486 >> 20 & 0x7f0000007f // each half divided by 100
	pairs := hundreds | (fours-100*hundreds)<<16
	tens := pairs * 103 >> 10 & 0x000f000f000f000f // each quarter divided by 10
	digits := tens | (pairs-10*tens)<<8
	zeros := bits.TrailingZeros64(digits) / 8
	return binary.LittleEndian.AppendUint64(text, (digits|0x3030303030303030)>>(8*zeros))[:len(text)+8-zeros]
}
