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
	"which need be no matroid: see mbgm-matroid plugin new --kind rule"

// ceilingAdvice is for a rule that some rows meet, but not all together.
const ceilingAdvice = "Nor is the whole table, but a rule can set no upper limit: " +
	"for a largest size, use --max-size (max_size= in Python)"

// shownRows is the most rows of one set, and of the table, that a message shows.
const shownRows = 30

// A Fault is a counterexample in the user's terms. It matches
// [framework.ErrNotMatroid], or [framework.ErrNotRule] if the plugin is a rule.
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
	if found.Rule == oracletest.Monotonicity && !s.AllAreEnough() {
		text.WriteString(". " + ceilingAdvice)
	}
	var sets []evidence.Set
	for _, set := range found.Sets {
		rows, shown := []int{}, []string{}
		for _, e := range set.Elements {
			if rows = append(rows, s.tableRow(e)); len(shown) < shownRows {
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
	kind := framework.ErrNotMatroid
	switch {
	case s.Rule != nil:
		kind = framework.ErrNotRule
	case found.Rule == oracletest.Empty || found.Rule == oracletest.Heredity || found.Rule == oracletest.Exchange:
		text.WriteString("\n\nSo it is no matroid. " + RuleAdvice)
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
