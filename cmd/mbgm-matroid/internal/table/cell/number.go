package cell

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"unicode"
)

var powersOfTen = [...]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// ParsePlain reads a finite number of the form -12.5e3, with the given decimal
// mark, and rounds it as strconv does. Mark 0 allows none.
//
// Most cells take Clinger's fast path: if the digits and the power of ten are
// both exact as floats, one division rounds correctly.
func ParsePlain(text []byte, mark byte) (float64, bool) {
	if len(text) == 0 {
		return 0, false
	}
	// Signs come at random, so a branch on them would often be mispredicted.
	negative := oneIf(text[0] == '-')
	at, point := negative|oneIf(text[0] == '+'), -1
	first, mantissa := at, uint64(0)
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	if at < len(text) && text[at] == mark && mark != 0 {
		point, at = at, at+1
		for at < len(text) && len(text) >= 8 { // up to eight decimals at a time
			end := min(at+8, len(text))
			part, ok := lastDigits(binary.LittleEndian.Uint64(text[end-8:]), end-at)
			if !ok {
				break
			}
			mantissa, at = mantissa*uint64(int64(powersOfTen[end-at]))+part, end
		}
		for ; at < len(text) && text[at]-'0' <= 9; at++ {
			mantissa = 10*mantissa + uint64(text[at]-'0')
		}
	}
	digits, decimals := at-first, 0
	if point >= 0 {
		digits, decimals = digits-1, at-point-1
	}
	if digits == 0 {
		return 0, false
	}
	if at < len(text) || digits >= len(powersOfTen) || mantissa > 1<<53 {
		return parseRounded(text, point, text[at:])
	}
	x := float64(int64(mantissa)) / powersOfTen[decimals]
	return math.Float64frombits(math.Float64bits(x) | uint64(negative)<<63), true
}

// lastDigits reads the last n of eight bytes of text, if they are digits. It joins
// them in pairs, then fours, then all eight.
func lastDigits(word uint64, n int) (uint64, bool) {
	skipped := uint(64-8*n) & 63
	word = (word ^ 0x3030303030303030) >> skipped << skipped
	areDigits := (word|(word+0x0606060606060606))&0xf0f0f0f0f0f0f0f0 == 0
	word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
	word = (word*100 + word>>16) & 0x0000ffff0000ffff
	return (word*10000 + word>>32) & 0xffffffff, areDigits
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func parseRounded(text []byte, point int, exponent []byte) (float64, bool) {
	const longestExponent = len("e+0308") // so that exact arithmetic stays quick
	if len(exponent) > longestExponent || len(exponent) > 0 && exponent[0]|0x20 != 'e' || bytes.IndexByte(exponent, '_') >= 0 {
		return 0, false
	}
	if point >= 0 && text[point] != '.' {
		var room [32]byte
		text = append(room[:0], text...)
		text[point] = '.'
	}
	x, err := strconv.ParseFloat(string(text), 64)
	return x, err == nil
}

// A Numeral is a number as people write it, such as ($1,200.50) or 12,5 %.
type Numeral struct {
	negative bool
	digits   string // with marks and exponent
	Unit     string // a currency sign or %
}

func isUnit(r rune) bool { return r == '%' || unicode.Is(unicode.Sc, r) }

// SplitNumeral takes the sign and the unit off a cell that may be a number.
func SplitNumeral(cell string) (n Numeral) {
	if _, plain := ParsePlain([]byte(cell), '.'); plain {
		return Numeral{negative: cell[0] == '-', digits: strings.TrimLeft(cell, "+-")}
	}
	cell = Tidy(cell)
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell, n.negative = cell[1:len(cell)-1], true
	}
	sign := func() {
		if rest, ok := strings.CutPrefix(cell, "-"); ok && !n.negative {
			cell, n.negative = rest, true
		} else if rest, ok := strings.CutSuffix(cell, "-"); ok && !n.negative {
			cell, n.negative = rest, true
		}
	}
	sign()
	if bare := strings.TrimFunc(cell, isUnit); len(bare) < len(cell) {
		n.Unit, cell = strings.Replace(cell, bare, "", 1), strings.TrimSpace(bare)
		sign()
	}
	n.digits = cell
	if !n.negative {
		n.digits = strings.TrimPrefix(cell, "+")
	}
	return n
}

// Read returns the numeral's value under a decimal mark, and the same in plain
// form, with a point. The other mark, a space or ' may separate thousands.
func (n Numeral) Read(mark byte) (x float64, plain string, ok bool) {
	whole, fraction, hasMark := strings.Cut(n.digits, string(mark))
	if at := strings.IndexAny(whole, "., '"); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		if !isGrouping(groups) {
			return 0, "", false
		}
		whole = strings.Join(groups, "")
	}
	plain = whole
	if hasMark {
		plain += "." + fraction
	}
	if plain == "" || plain[0] == '-' || plain[0] == '+' {
		return 0, "", false
	}
	if n.negative {
		plain = "-" + plain
	}
	x, ok = ParsePlain([]byte(plain), '.')
	return x, plain, ok
}

// isGrouping accepts 12,345,678 and India's 1,23,45,678.
func isGrouping(groups []string) bool {
	first, last := groups[0], groups[len(groups)-1]
	if !isDigits(first) || first[0] == '0' || len(last) != 3 || !isDigits(last) {
		return false
	}
	size := 3
	if len(groups) > 2 && len(groups[1]) == 2 {
		size = 2
	}
	for _, group := range groups[1 : len(groups)-1] {
		if len(group) != size || !isDigits(group) {
			return false
		}
	}
	return len(first) <= size
}

// MarkVotes counts the cells that are numbers under one decimal mark only.
type MarkVotes struct {
	Point, Comma int
	Either       string // the first cell that is a different number under each, such as 1,234
}

// Add reports whether the cell is a number under any mark.
func (v *MarkVotes) Add(cell string) bool {
	if _, plain := ParsePlain([]byte(cell), '.'); plain {
		if at := strings.IndexByte(cell, '.'); at < 0 {
			return true
		} else if len(cell)-at != len(".000") {
			v.Point++
			return true
		}
	}
	n := SplitNumeral(cell)
	x, _, point := n.Read('.')
	if !strings.ContainsAny(n.digits, ".,") {
		return point
	}
	switch y, _, comma := n.Read(','); {
	case point && comma:
		if x != y && v.Either == "" {
			v.Either = cell
		}
	case point:
		v.Point++
	case comma:
		v.Comma++
	default:
		return false
	}
	return true
}

// IsNumber reports whether the cell is a number under either decimal mark.
func IsNumber(cell string) bool { return new(MarkVotes).Add(cell) }
