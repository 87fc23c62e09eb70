package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A NameError is a name that matches no column or label, or several columns.
type NameError struct {
	Name    string // as it was asked for
	message string
}

func (e *NameError) Error() string { return e.message }

// Header returns the columns' names, as given. The caller must not change them.
func (t *Table) Header() []string { return t.header }

// Find returns the position in the header of the column with the given name.
// An exact match wins; failing that, stray spaces and letter case do not count,
// and then neither does _ or . for a space. "age#2" is the second column named
// age, and "#2" the table's second column. The error is a [*NameError].
func (t *Table) Find(name string) (int, error) {
	found := t.matches(name)
	if len(found) == 1 {
		return found[0], nil
	}
	if len(found) > 1 {
		return 0, &NameError{name, fmt.Sprintf("%s has %d columns named %s: write %s for the first or %s for the second",
			t.name, len(found), Quote(name), Quote(name+"#1"), Quote(name+"#2"))}
	}
	if at := strings.LastIndexByte(name, '#'); at >= 0 {
		k, _ := strconv.Atoi(name[at+1:])
		if at == 0 && k >= 1 && k <= len(t.header) {
			return k - 1, nil
		}
		if found = t.matches(name[:at]); k >= 1 && k <= len(found) {
			return found[k-1], nil
		}
	}
	message := fmt.Sprintf("%s has no column %s", t.name, Quote(name))
	if near, ok := nearest(name, t.header); ok {
		return 0, &NameError{name, fmt.Sprintf("%s: did you mean %s?", message, Quote(near))}
	}
	return 0, &NameError{name, fmt.Sprintf("%s: its columns are %s%s", message, quoteAll(t.header), t.headerAdvice())}
}

// matches returns the columns that are called name, by the strictest rule that
// finds any.
func (t *Table) matches(name string) (found []int) {
	for _, spell := range []func(string) string{tidy, fold, words} {
		want := spell(name)
		for at, column := range t.header {
			if spell(column) == want {
				found = append(found, at)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

var betweenWords = strings.NewReplacer("_", " ", ".", " ")

// words evens out what R, pandas and people put between the words of a name, and
// the "# " that NumPy puts before a header.
func words(name string) string {
	return betweenWords.Replace(strings.TrimPrefix(fold(name), "# "))
}

// nearest returns the name that a slip of the hand may have turned into typed.
func nearest(typed string, names []string) (near string, ok bool) {
	const longest = 200 // the edit distance is quadratic
	typed = fold(typed)
	best := max(2, len(typed)/3) + 1
	for _, name := range names {
		folded := fold(name)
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

// series returns the last of the columns name, name_2, name_3 and so on, and
// its number. The number is 0 if the table has none of them.
func series(header []string, name string) (last string, number int) {
	folded := make([]string, len(header))
	for at, column := range header {
		folded[at] = fold(column)
	}
	for next := name; slices.Contains(folded, fold(next)); next = name + "_" + strconv.Itoa(number+1) {
		last, number = next, number+1
	}
	return last, number
}

func freeName(header []string, name string) string {
	if _, number := series(header, name); number > 0 {
		return name + "_" + strconv.Itoa(number+1)
	}
	return name
}

// NewName returns the name under which [Data.Write] adds a column: name itself
// or, if the table has that already, the first free one of name_2, name_3 and so
// on. The table's own columns keep their names and cells.
func (t *Table) NewName(name string) string { return freeName(t.header, name) }

// Latest undoes [Table.NewName] on a table that we wrote: it returns the last of
// name, name_2 and so on that the table has, or name if it has none. Use it for
// the default of a flag such as --block.
func (t *Table) Latest(name string) string {
	last, number := series(t.header, name)
	if number < 2 {
		return name
	}
	t.note("using column %s, which was added after %s", Quote(last), Quote(name))
	return last
}
