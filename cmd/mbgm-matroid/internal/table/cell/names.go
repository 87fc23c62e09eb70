package cell

import (
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A NameError is a name that matches no column, sheet or label, or several columns.
type NameError struct {
	Name    string // as it was asked for
	Message string
}

func (e *NameError) Error() string { return e.Message }

// Nearest returns the name that a slip of the hand may have turned into typed.
func Nearest(typed string, names []string) (near string, ok bool) {
	const longest = 200 // the edit distance is quadratic
	typed = Fold(typed)
	best := max(2, len(typed)/3) + 1
	for _, name := range names {
		folded := Fold(name)
		if typed == "" || folded == "" || len(folded) > longest {
			continue
		}
		distance := levenshtein.ComputeDistance(typed, folded)
		if distance >= max(len(typed), len(folded)) {
			continue
		}
		if min(len(typed), len(folded)) >= 3 && (strings.HasPrefix(folded, typed) || strings.HasPrefix(typed, folded)) {
			distance = min(distance, 2)
		}
		if distance < best {
			near, best, ok = name, distance, true
		}
	}
	return near, ok
}

// Series returns the last of the columns name, name_2, name_3 and so on, and
// its number. The number is 0 if the table has none of them.
func Series(header []string, name string) (last string, number int) {
	folded := make([]string, len(header))
	for at, column := range header {
		folded[at] = Fold(column)
	}
	for next := name; slices.Contains(folded, Fold(next)); next = name + "_" + strconv.Itoa(number+1) {
		last, number = next, number+1
	}
	return last, number
}

// FreeName returns name or, if the header has that, the next of its [Series].
func FreeName(header []string, name string) string {
	if _, number := Series(header, name); number > 0 {
		return name + "_" + strconv.Itoa(number+1)
	}
	return name
}
