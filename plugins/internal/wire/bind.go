package wire

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// A Binding is a plugin's description, filled in with the user's arguments.
type Binding struct {
	Arguments map[string]string // every argument, defaults included
	Columns   []BoundColumn
}

// A BoundColumn is a column of the table, and the plugin's name for it.
type BoundColumn struct{ Name, Source string }

// Bind checks the given arguments against x.
func (x *Description) Bind(given map[string]string) (Binding, error) {
	if err := x.check(); err != nil {
		return Binding{}, err
	}
	b := Binding{Arguments: map[string]string{}}
	unused := maps.Clone(given)
	for _, column := range x.GetColumns() {
		b.Columns = append(b.Columns, BoundColumn{column.GetName(), cmp.Or(given[column.GetName()], column.GetName())})
		delete(unused, column.GetName())
	}
	var missing []string
	for _, argument := range x.GetArguments() {
		value, ok := given[argument.GetName()]
		if !ok {
			value = argument.GetDefaultValue()
			if argument.GetRequired() {
				missing = append(missing, argument.GetName())
			}
		}
		b.Arguments[argument.GetName()] = value
		delete(unused, argument.GetName())
		if argument.GetListsColumns() && value != "" {
			if err := b.addListed(strings.Split(value, ",")); err != nil {
				return Binding{}, fmt.Errorf("argument %q %w", argument.GetName(), err)
			}
		}
	}
	switch {
	case len(unused) > 0:
		return Binding{}, fmt.Errorf("takes no argument %q\n%s", slices.Min(slices.Collect(maps.Keys(unused))), x.Usage())
	case len(missing) > 0:
		return Binding{}, fmt.Errorf("needs --plugin-arg %s=VALUE\n%s", missing[0], x.Usage())
	}
	return b, nil
}

func (b *Binding) addListed(names []string) error {
	for _, name := range names {
		at := slices.IndexFunc(b.Columns, func(c BoundColumn) bool { return c.Name == name })
		switch {
		case name == "":
			return fmt.Errorf("lists a column with no name, in place %d", slices.Index(names, "")+1)
		case at < 0:
			b.Columns = append(b.Columns, BoundColumn{name, name})
		case b.Columns[at].Source != name:
			return fmt.Errorf("lists the column %q, but that name already stands for %q", name, b.Columns[at].Source)
		}
	}
	return nil
}

func (x *Description) check() error {
	var names []string
	for _, column := range x.GetColumns() {
		names = append(names, column.GetName())
	}
	for _, argument := range x.GetArguments() {
		names = append(names, argument.GetName())
	}
	for i, name := range names {
		if name == "" || strings.Contains(name, "=") || slices.Contains(names[:i], name) {
			return fmt.Errorf("describes a column or argument as %q, but each needs a name of its own, with no = in it", name)
		}
	}
	return nil
}

// Usage lists the columns and arguments, for people.
func (x *Description) Usage() string {
	var text strings.Builder
	text.WriteString(cmp.Or(x.GetName(), "The plugin"))
	if x.GetSummary() != "" {
		text.WriteString(": " + x.GetSummary())
	}
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(name, value, help, note string) {
		fmt.Fprintf(w, "\n  --plugin-arg %s=%s\t%s", name, value, strings.TrimSpace(help+" ("+note+")"))
	}
	for _, column := range x.GetColumns() {
		line(column.GetName(), "COLUMN", column.GetHelp(), fmt.Sprintf("default %q", column.GetName()))
	}
	for _, argument := range x.GetArguments() {
		value, note := "VALUE", fmt.Sprintf("default %q", argument.GetDefaultValue())
		if argument.GetListsColumns() {
			value = "A,B"
		}
		if argument.GetRequired() {
			note = "required"
		}
		line(argument.GetName(), value, argument.GetHelp(), note)
	}
	w.Flush()
	return text.String()
}

// Select returns the bound columns of a table, by the plugin's names.
func (b Binding) Select(rows int, table map[string][]string) (map[string][]string, error) {
	selected := make(map[string][]string, len(b.Columns))
	for _, column := range b.Columns {
		cells, ok := table[column.Source]
		switch {
		case !ok:
			return nil, fmt.Errorf("needs the column %q, which it was not given", column.Source)
		case len(cells) != rows:
			return nil, fmt.Errorf("was given %d cells in column %q, for %d rows", len(cells), column.Source, rows)
		}
		selected[column.Name] = cells
	}
	return selected, nil
}
