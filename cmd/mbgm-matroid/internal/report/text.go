package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

// The most characters of a user's text that are shown.
const (
	labelLength    = 28 // in a figure or a table's cell
	sentenceLength = 400
	commandLength  = 20_000
)

// clip returns a user's text with nothing invisible in it, nor anything that XML
// forbids. If it is longer than most, its middle is cut: names often differ at
// the end.
func clip(text string, most int) string {
	if utf8.RuneCountInString(text) > most {
		runes := []rune(text)
		text = string(runes[:most/2]) + "…" + string(runes[len(runes)-most/2+1:])
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Noncharacter_Code_Point, r) {
			return unicode.ReplacementChar
		}
		return r
	}, table.Safe(text))
}

// number writes four significant digits, or all those before the point.
func number(x float64) string { return significant(x, 4) }

func significant(x float64, digits int) string {
	size := math.Abs(x)
	if size == 0 {
		return "0"
	}
	if size < 1e-4 || size >= 1e12 {
		return strings.Replace(strconv.FormatFloat(x, 'g', digits, 64), "-", "−", 2)
	}
	text := strconv.FormatFloat(size, 'f', max(0, digits-1-int(math.Floor(math.Log10(size)))), 64)
	whole, fraction, _ := strings.Cut(text, ".")
	if len(whole) > 4 { // so that a year stays a year
		whole = grouped(whole)
	}
	if fraction = strings.TrimRight(fraction, "0"); fraction != "" {
		whole += "." + fraction
	}
	if x < 0 {
		return "−" + whole
	}
	return whole
}

func grouped(digits string) string {
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func count(n int) string { return grouped(strconv.Itoa(n)) }

// counted returns "1 unit" or "2,000 units".
func counted(n int, noun string) string { return count(n) + " " + words.Plural(n, noun) }

// fixed writes three decimals, with no sign on a zero.
func fixed(x float64) string {
	if math.Abs(x) < 0.0005 {
		x = 0
	}
	return strings.Replace(fmt.Sprintf("%.3f", x), "-", "−", 1)
}
