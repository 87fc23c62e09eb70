package words

import (
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for want, got := range map[string]string{
		"1 row":                    Count(1, "row"),
		"0 rows":                   Count(0, "row"),
		"2 strata":                 Count(2, "stratum"),
		"2 classes":                Count(2, "class"),
		"2 disjoint bases":         Count(2, "disjoint basis"),
		"":                         And(nil),
		"a":                        And([]string{"a"}),
		"a, b, c, d, e and f":      And(strings.Split("abcdef", "")),
		"a, b, c, d, e and 2 more": And(strings.Split("abcdefg", "")),
		"a and 8 more":             FirstOf([]string{"a"}, 9),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
