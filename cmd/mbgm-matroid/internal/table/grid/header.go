package grid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// findHeader returns the first record that is as full as the rows below it, or
// nearly so and right above numbers. A wrong guess does no silent harm, since
// the columns that the user names are then not found.
func (g *Grid) findHeader(records []sampled) int {
	if g.Shape == Records {
		return 0
	}
	if g.HeaderRow > 0 || len(records) == 0 {
		return slices.IndexFunc(records, func(r sampled) bool { return r.line >= g.HeaderRow })
	}
	filled := make([]int, len(records))
	for at, r := range records {
		filled[at] = r.filled
	}
	slices.Sort(filled)
	usual := filled[len(filled)*3/4]
	aboveNumbers := func(at int) bool {
		return at+1 < len(records) && records[at].numbers < records[at+1].numbers && !records[at+1].afterBlank
	}
	if usual <= 2 { // notes such as "Exported,today" are as wide as the table
		for at := 1; at < min(len(records), 10); at++ {
			if r := records[at]; r.afterBlank && r.filled >= usual && r.numbers == 0 && aboveNumbers(at) && !aboveNumbers(0) {
				return at
			}
		}
	}
	for at, r := range records {
		unnamedIndex := cell.Trim(r.cells[0]) == "" && r.filled == usual-1 && len(r.cells) >= usual
		switch {
		case strings.HasPrefix(r.cells[0], "# ") && !aboveNumbers(at) && at+1 < len(records): // a comment
		case r.filled >= usual, unnamedIndex && at+1 < len(records) && records[at+1].numbers > 0:
			return at
		case (2*r.filled > usual || r.filled == usual-1) && r.numbers == 0 && aboveNumbers(at):
			return at
		case g.IsMatrix && r.filled == usual-1 && usual > 2 && at+1 < len(records) && !records[at+1].afterBlank:
			return at // names with no corner, which may be numbers
		case r.err != nil && aboveNumbers(at):
			return at
		case (len(r.cells) >= usual || g.Shape == Sheet) && r.numbers < r.filled && isAboveData(r, records[at+1:]):
			return at // though many of its names are blank
		}
	}
	return 0
}

// firstOfGraph corrects the header found for a graph that has none. The table starts with
// its first row of ids, however short, and not with a comment or a count above that.
func (g *Grid) firstOfGraph(records []sampled, header int) int {
	if g.IsID == nil || g.Shape == Records {
		return header
	}
	isID := func(at, column int) bool { return g.IsID(cell.Trim(records[at].cells[column])) }
	first := slices.IndexFunc(records, func(r sampled) bool { return r.filled > 1 && !strings.HasPrefix(r.cells[0], "#") })
	switch {
	case first < 0 || !isID(first, 0) || !isID(first, 1):
	case header > first && isID(header, 0), header < first && (g.Delimiter == ' ' || records[header].filled < 2):
		return first
	}
	return header
}

// isAboveData reports whether the first of rows follows r at once and cannot be
// the header, since it has numbers or labels like the rows below it.
func isAboveData(r sampled, rows []sampled) bool {
	if len(rows) < 2 || rows[0].afterBlank {
		return false
	}
	first, numbers, years, repeats := rows[0].cells, 0, 0, false
	for column, text := range first {
		text = cell.Trim(text)
		if text == "" {
			continue
		}
		below := func(test func(string) bool) bool {
			return slices.ContainsFunc(rows[1:], func(row sampled) bool { return column < len(row.cells) && test(cell.Trim(row.cells[column])) })
		}
		switch isNumber := cell.IsNumber(text); {
		case isNumber && len(text) == len("2024") && text >= "1900" && text < "2100":
			years++
		case isNumber:
			numbers++
		case below(func(other string) bool { return other == text }):
			repeats = true
		case below(cell.IsNumber) && !below(func(other string) bool { return other != "" && !cell.IsNumber(other) }) && text != "NA":
			return false // a name above numbers
		}
	}
	// One cell in the corner is usually a title, and years are often names.
	isTitle := r.filled == 1 && cell.Trim(r.cells[0]) != ""
	if isTitle {
		return numbers > 0 && years == 0 && cell.IsNumber(cell.Trim(first[0]))
	}
	return years < 2 && numbers+years > 0 || repeats
}

// takeHeader makes the first of records the header, and the others the sample.
func (g *Grid) takeHeader(records []sampled) {
	first, widest := records[0], 0
	g.Header, g.HeaderLine, g.numericHeader = first.cells, first.line, first.numbers == first.filled
	for _, r := range records[1:] {
		g.Top, widest = append(g.Top, r.cells), max(widest, len(r.cells))
	}
	switch {
	case g.Shape != Text:
		g.Header = append(g.Header, make([]string, max(0, g.Width-len(g.Header)))...)
		g.HeaderText = append(AppendRecord(nil, g.Header, g.Delimiter), '\n')
	case g.IsMatrix: // whose reader finds the row names itself
	// Between commas, the extra cell may be half of a number unless R has quoted it.
	case widest == len(g.Header)+1 && hasRowNames(g.Top, widest) && (g.Delimiter != ',' || records[1].quoted):
		g.notes = append(g.notes, "every row has one cell more than the header, so the first is taken as its name, as R writes it")
		g.Header = slices.Insert(g.Header, 0, "")
		g.HeaderText = append([]byte{'"', '"', g.Delimiter}, g.HeaderText...)
	}
}

// hasRowNames reports whether all rows have the given width, start with a name
// of their own, and do not merely end in a delimiter.
func hasRowNames(rows [][]string, width int) bool {
	seen, usesLast := map[string]bool{}, false
	for _, row := range rows {
		if len(row) != width || seen[row[0]] {
			return false
		}
		seen[row[0]], usesLast = true, usesLast || cell.Trim(row[width-1]) != ""
	}
	return usesLast && len(rows) > 1
}

// HeaderAdvice continues a message that lists the columns.
func (g *Grid) HeaderAdvice() string {
	switch {
	case g.Shape == Records:
		return ""
	case g.numericHeader:
		return " (the table needs a first row that names its columns)"
	case g.Shape != Text:
		return fmt.Sprintf(" (from row %d; --header-row names another row, and --sheet another sheet)", g.HeaderLine)
	case g.Delimiter == ' ':
		return " (taking spaces to separate them; --delimiter names another character)"
	case len(g.Header) == 1:
		return " (if it has more, pass --delimiter or --header-row)"
	}
	return fmt.Sprintf(" (from line %d; --header-row names another line)", g.HeaderLine)
}
