package table

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// defaultNA are the words that mean a missing cell unless the user names others.
var defaultNA = []string{"NA", "NaN", ".", "nan", "NAN", "N/A", "n/a", "#N/A", "<NA>", "NULL", "NaT", "#NULL!", `\N`}

// isMissingCode reports whether text is one of the codes by which Stata and SAS say
// why a cell is missing: .a to .z, .A to .Z, and ._
func isMissingCode(text string) bool {
	return len(text) == 2 && text[0] == '.' && (text[1] == '_' || unicode.IsLetter(rune(text[1])))
}

// naWords are the words that the user gave to --na. Programs respell such words:
// pandas writes -99 as -99.0, and a date with a time of day.
type naWords struct {
	keys    []string
	numbers []float64
}

func (o Options) naWords() (na naWords) {
	for _, word := range o.NA {
		word = cell.Trim(word)
		if x, ok := cell.ParsePlain([]byte(word), '.'); ok && !cell.HasLeadingZero([]byte(word)) {
			na.numbers = append(na.numbers, x)
		}
		na.keys = append(na.keys, o.naKey(word))
	}
	return na
}

func (o Options) naKey(text string) string {
	for _, midnight := range []string{" 00:00:00", "T00:00:00", "T00:00:00Z"} {
		text = strings.TrimSuffix(text, midnight)
	}
	if o.CaseSensitive {
		return cell.Tidy(text)
	}
	return cell.Fold(text)
}

// isMissing takes a cell with no spaces around it.
func (t *Table) isMissing(text string) bool {
	if text == "" || t.options.NA == nil {
		return text == "" || slices.Contains(defaultNA, text) || isMissingCode(text)
	}
	if x, ok := cell.ParsePlain([]byte(text), t.writtenMark()); ok && slices.Contains(t.na.numbers, x) {
		return !cell.HasLeadingZero([]byte(text)) || slices.Contains(t.na.keys, text) // 099 may be a code
	}
	return slices.Contains(t.na.keys, t.options.naKey(text))
}

// dropMissing makes the cells of missing words missing. A word such as .c stays a label
// in a column of file extensions or the like, where every value starts with a full stop.
func (t *Table) dropMissing(l *loaded) {
	isCode := func(level string) bool { return t.options.NA == nil && isMissingCode(level) }
	l.dropLevels(func(level string) bool { return t.isMissing(level) && !isCode(level) })
	isDottedWord := func(level string) bool { return level[0] == '.' && !cell.IsNumber(level) }
	if l.Kind == Number || l.numeric || !l.holdsOnly(isDottedWord) {
		l.dropLevels(isCode)
	}
}

// dropNumbers makes cells missing by their value, however they are written.
func (l *loaded) dropNumbers(numbers []float64) {
	if len(numbers) == 0 || !l.Numeric || l.Date || l.isYesOrNo {
		return
	}
	for row, x := range l.Values {
		if slices.Contains(numbers, x) {
			l.Values[row] = math.NaN()
		}
	}
	l.dropLevels(func(level string) bool {
		x, _ := cell.ParsePlain([]byte(level), '.')
		return l.Kind == Exact && slices.Contains(numbers, x)
	})
}

// dropLevels makes the cells of some levels missing.
func (c *Column) dropLevels(isMissing func(level string) bool) {
	if !slices.ContainsFunc(c.Levels, isMissing) {
		return
	}
	codes, levels := make([]int, len(c.Levels)), []string(nil)
	for code, level := range c.Levels {
		codes[code] = -1
		if !isMissing(level) {
			codes[code], levels = len(levels), append(levels, level)
		}
	}
	c.recode(codes, levels)
}
