// Package cell says what the text of one cell means: a number, a date or a label.
// It also quotes cells and names for messages.
package cell

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Safe returns a user's text fit for one line of a terminal. Control characters,
// marks that reorder text and broken UTF-8 become visible escapes.
func Safe(text string) string {
	var safe strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			safe.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			safe.WriteString(text[:size])
		}
		text = text[size:]
	}
	return safe.String()
}

// Quote is [Safe] in quotation marks, cut short if the text is long.
func Quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		text = fmt.Sprintf("%.*s…", longest, text)
	}
	return `"` + Safe(text) + `"`
}

// IsPadding reports whether r is a space or leaves no mark.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\ufeff' || r == '\u200b'
}

// Trim removes the padding around text.
func Trim(text string) string { return strings.TrimFunc(text, IsPadding) }

// Tidy returns one spelling for texts that look alike: it evens out spaces,
// composed accents, full-width letters and typographic punctuation.
func Tidy(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '‘' || r == '’':
			return '\''
		case r == '–' || r == '—' || r == '−':
			return '-'
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, norm.NFC.String(text))
	return strings.Join(strings.FieldsFunc(text, IsPadding), " ")
}

// Fold is [Tidy], and also evens out letter case.
func Fold(text string) string {
	text = Tidy(text)
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return cases.Fold().String(text)
	}
	return strings.ToLower(text)
}

// WordKey returns the same text for labels that differ only in stray spaces or,
// unless caseSensitive is set, in letter case or a full stop after a word.
func WordKey(label string, caseSensitive bool) string {
	if caseSensitive {
		return Tidy(label)
	}
	label = Fold(label)
	if word, ok := strings.CutSuffix(label, "."); ok {
		if last, _ := utf8.DecodeLastRuneInString(word); unicode.IsLetter(last) {
			return word
		}
	}
	return label
}

// LabelKey is [WordKey] under which ".0" after a whole number does not count either.
func LabelKey(label string, caseSensitive bool) string {
	label = WordKey(label, caseSensitive)
	if at := strings.IndexAny(label, ".,"); at > 0 && isDigits(strings.TrimPrefix(label[:at], "-")) {
		// Three zeros may be a group of thousands.
		if zeros := label[at+1:]; len(zeros) != 3 && zeros != "" && strings.Trim(zeros, "0") == "" {
			return label[:at]
		}
	}
	return label
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// IsBoolean reports whether the cell is true or false, in any letter case.
func IsBoolean(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

// QuoteAll lists the first few of texts.
func QuoteAll(texts []string) string {
	const most = 12
	var quoted []string
	for _, text := range texts[:min(most, len(texts))] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(texts)-most)
	}
	return strings.Join(quoted, ", ")
}
