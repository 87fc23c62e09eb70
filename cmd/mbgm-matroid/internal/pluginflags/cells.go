package pluginflags

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// A plugin's column is read in two ways, since only its cells tell whether it
// holds numbers or labels.
func requests(name string) (text, label table.Request) {
	return table.Request{Name: name, Kind: table.Text}, table.Request{Name: name, Kind: table.Label}
}

// Requests returns what to load for [Cells].
func Requests(p *host.Plugin) []table.Request {
	var all []table.Request
	for _, name := range p.Columns() {
		text, label := requests(name)
		all = append(all, text, label)
	}
	return all
}

// Cells returns the plugin's columns as clean text, so that a plugin that compares
// cells sees what a built-in family would. Numbers have a decimal point, and a
// label has one spelling in all columns: the first.
func Cells(p *host.Plugin, data *table.Data) map[string][]string {
	options := data.Options()
	columns, spelling := map[string][]string{}, map[string]string{}
	for _, name := range p.Columns() {
		text, label := requests(name)
		column := data.Column(text)
		numeric := column.Numeric
		if !numeric {
			column = data.Column(label)
		}
		levels := slices.Clone(column.Levels)
		for i, level := range levels {
			key := options.LabelKey(level)
			if _, seen := spelling[key]; numeric {
				levels[i] = key
			} else if seen {
				levels[i] = spelling[key]
			} else {
				spelling[key] = level
			}
		}
		cells := make([]string, data.Units)
		for unit, code := range column.Codes {
			cells[unit] = levels[code]
		}
		columns[name] = cells
	}
	return columns
}

// ExplainColumn adds to the error for a plugin's column that the table lacks how
// to pick another. It returns other errors as they are.
func ExplainColumn(p *host.Plugin, path string, err error) error {
	if unknown, ok := errors.AsType[*table.NameError](err); ok && slices.Contains(p.Columns(), unknown.Name) {
		return fmt.Errorf("plugin %s: %w\n%s", path, err, p.Usage())
	}
	return err
}
