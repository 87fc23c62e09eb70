// Package words puts counts and lists into English for messages.
package words

import (
	"strconv"
	"strings"
)

// MostListed is how many things a message names before it counts the rest.
const MostListed = 5

// Plural returns noun in the form that follows the number n.
func Plural(n int, noun string) string {
	switch {
	case n == 1:
		return noun
	case strings.HasSuffix(noun, "stratum"):
		return strings.TrimSuffix(noun, "um") + "a"
	case strings.HasSuffix(noun, "basis"):
		return strings.TrimSuffix(noun, "is") + "es"
	case strings.HasSuffix(noun, "s"):
		return noun + "es"
	}
	return noun + "s"
}

// Count returns "1 row" or "2 rows".
func Count(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun) }

// And joins items as "a, b and c". Of a long list it names the first
// [MostListed] and counts the rest.
func And(items []string) string {
	if len(items) > MostListed+1 {
		return FirstOf(items[:MostListed], len(items))
	}
	return FirstOf(items, len(items))
}

// FirstOf joins the names of the first of total things: "a, b and 3 more".
func FirstOf(names []string, total int) string {
	if total > len(names) {
		names = append(names[:len(names):len(names)], strconv.Itoa(total-len(names))+" more")
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}
