package table

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// A NameError is a name that matches no column, sheet or label, or several columns.
type NameError = cell.NameError

// Header returns the columns' names, as given. The caller must not change them.
func (t *Table) Header() []string { return t.grid.Header }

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
		return 0, &NameError{Name: name, Message: fmt.Sprintf("%s has %d columns named %s: write %s for the first or %s for the second",
			t.name, len(found), Quote(name), Quote(name+"#1"), Quote(name+"#2"))}
	}
	if at := strings.LastIndexByte(name, '#'); at >= 0 {
		k, _ := strconv.Atoi(name[at+1:])
		if at == 0 && k >= 1 && k <= len(t.grid.Header) {
			return k - 1, nil
		}
		found = t.matches(name[:at])
		if k >= 1 && k <= len(found) {
			return found[k-1], nil
		}
	}
	message := fmt.Sprintf("%s has no column %s", t.name, Quote(name))
	if near, ok := cell.Nearest(name, t.grid.Header); ok {
		return 0, &NameError{Name: name, Message: fmt.Sprintf("%s: did you mean %s?", message, Quote(near))}
	}
	return 0, &NameError{Name: name, Message: fmt.Sprintf("%s: its columns are %s%s", message, cell.QuoteAll(t.grid.Header), t.grid.HeaderAdvice())}
}

// matches returns the columns that are called name, by the strictest rule that
// finds any.
func (t *Table) matches(name string) (found []int) {
	for _, spell := range []func(string) string{cell.Tidy, cell.Fold, spaced} {
		want := spell(name)
		for at, column := range t.grid.Header {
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

// spaced evens out what R, pandas and people put between the words of a name, and
// the "# " that NumPy puts before a header.
func spaced(name string) string {
	return betweenWords.Replace(strings.TrimPrefix(cell.Fold(name), "# "))
}

// NewName returns the name under which [Data.Write] adds a column: name itself
// or, if the table has that already, the first free one of name_2, name_3 and so
// on. The table's own columns keep their names and cells.
func (t *Table) NewName(name string) string { return cell.FreeName(t.grid.Header, name) }

// Latest undoes [Table.NewName] on a table that we wrote: it returns the last of
// name, name_2 and so on that the table has, or name if it has none. Use it for
// the default of a flag such as --block.
func (t *Table) Latest(name string) string {
	last, number := cell.Series(t.grid.Header, name)
	if number < 2 {
		return name
	}
	t.note("using column %s, which was added after %s", Quote(last), Quote(name))
	return last
}

// Safe returns a user's text fit for one line of a terminal: see [cell.Safe].
func Safe(text string) string { return cell.Safe(text) }

// Quote is [Safe] in quotation marks, cut short if the text is long.
func Quote(text string) string { return cell.Quote(text) }
