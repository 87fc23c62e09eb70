package plugincheck

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// RuleAdvice is for the author of a plugin that turns out to be no matroid.
const RuleAdvice = "If a block that meets your constraint still meets it with more units, write it as a rule, " +
	"which need be no matroid: see mbgm-matroid plugin new --kind rule (enough= in Python). " +
	"If it still does with fewer, write it as a ceiling: --kind ceiling (fits= in Python)"

// SplitAdvice is for the author of a plugin that turns out to be no rule, or no ceiling.
const SplitAdvice = `If it has both a lower and an upper limit, as in least <= total(rows) <= most, split it in two:
  enough(rows): total(rows) >= least   a rule, which stays true when rows are added
  fits(rows):   total(rows) <= most    a ceiling, which stays true when rows leave
Give each with its own --plugin (see mbgm-matroid plugin new --kind ceiling), or in Python as enough= and fits=.
For a range of sizes, use --min-size and --max-size (min_size= and max_size= in Python)`

// shownRows is the most rows of one set, and of the table, that a message shows.
const shownRows = 30

// A Fault is a counterexample in the user's terms. It matches
// [framework.ErrNotMatroid], [framework.ErrNotRule] or [framework.ErrNotCeiling], by the
// plugin's kind.
type Fault struct {
	text string
	kind error
}

func (f *Fault) Error() string { return f.text }
func (f *Fault) Unwrap() error { return f.kind }

// fault shows a counterexample's sets as rows of the table, counted from 1, and
// then the cells that the plugin has of those rows.
func (s *Subject) fault(found *oracletest.Counterexample) error {
	var text strings.Builder
	fmt.Fprintf(&text, "plugin %s fails on %s: %s", s.Path, found.Rule, found.Reason)
	var sets []evidence.Set
	for _, set := range found.Sets {
		rows, shown := []int{}, []string{}
		for _, e := range set.Elements {
			rows = append(rows, s.tableRow(e))
			if len(shown) < shownRows {
				shown = append(shown, strconv.Itoa(s.tableRow(e)))
			}
		}
		if more := len(rows) - len(shown); more > 0 {
			shown = append(shown, fmt.Sprintf("and %d more", more))
		}
		fmt.Fprintf(&text, "\n  %s = rows {%s}", set.Name, strings.Join(shown, ", "))
		sets = append(sets, evidence.Set{Name: set.Name, Rows: rows})
	}
	s.writeCells(&text, found.Elements())
	kind, advice := framework.ErrNotMatroid, "matroid. "+RuleAdvice
	switch {
	case s.Ceiling != nil:
		kind, advice = framework.ErrNotCeiling, "ceiling. "+SplitAdvice
	case s.Rule != nil:
		kind, advice = framework.ErrNotRule, "rule. "+SplitAdvice
	}
	switch found.Rule {
	case oracletest.Empty, oracletest.Heredity, oracletest.Exchange, oracletest.Monotonicity:
		text.WriteString("\n\nSo it is no " + advice) // the Python package looks for these words
	default: // no other kind of plugin would do better
	}
	return evidence.With(&Fault{text.String(), kind}, sets...)
}

// tableRow returns the row of the user's table for an element, counted from 1.
func (s *Subject) tableRow(e int) int {
	if s.TableRows != nil {
		e = s.TableRows[e]
	}
	return e + 1
}

func (s *Subject) writeCells(text *strings.Builder, elements []int) {
	columns := s.Plugin.Columns()
	if len(columns) == 0 || len(elements) == 0 || s.Cells == nil { // a solve lets go of the cells
		return
	}
	w := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "\n\n  row")
	for _, name := range columns {
		fmt.Fprint(w, "\t", table.Safe(name))
	}
	for _, e := range elements[:min(len(elements), shownRows)] {
		fmt.Fprint(w, "\n  ", s.tableRow(e))
		for _, name := range columns {
			fmt.Fprint(w, "\t", table.Safe(s.Cells[name][e]))
		}
	}
	w.Flush()
	if more := len(elements) - shownRows; more > 0 {
		fmt.Fprintf(text, "\n  and %d more", more)
	}
}
