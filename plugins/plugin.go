package plugins

import (
	"errors"
	"fmt"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A Plugin describes a family of matroids on the rows of a table.
type Plugin struct {
	Name    string
	Summary string // what it means for a block to span, in a line
	Columns []Column
	Args    []Arg

	// InterchangeableRows promises that swapping two rows whose cells are equal
	// in all of the plugin's columns never changes an answer. That holds unless
	// the oracle looks at row numbers, or at data from elsewhere. It lets the host
	// answer most questions by itself when there are few kinds of row.
	InterchangeableRows bool

	// Setup returns the matroid of a table, with one element for each row. An
	// error refuses the input; one made by [framework.Infeasiblef] says that no
	// partition can meet the request.
	Setup func(in *Input) (framework.Oracle, error)
}

// A Column is one that a plugin needs. It is the table's column of that name,
// unless the user picks another with --plugin-arg NAME=COLUMN.
type Column struct {
	Name string
	Help string
}

// An Arg is a setting that the user gives with --plugin-arg NAME=VALUE.
type Arg struct {
	Name     string
	Help     string
	Default  string
	Required bool
	// ListsColumns says that the value is a comma-separated list of further
	// columns, which the [Input] then has under their own names.
	ListsColumns bool
}

// Load returns the oracle that a host would get for a table and arguments, with
// no host. The table holds a cell for each row under each column's name.
func (p Plugin) Load(rows int, table map[string][]string, args map[string]string) (framework.Oracle, error) {
	binding, err := p.description().Bind(args)
	var columns map[string][]string
	if err == nil {
		columns, err = binding.Select(rows, table)
	}
	if err != nil {
		return nil, fmt.Errorf("plugin %s: %w", p.Name, err)
	}
	return p.setUp(&Input{Rows: rows, Log: hclog.NewNullLogger(), columns: columns, args: binding.Arguments})
}

func (p Plugin) setUp(in *Input) (framework.Oracle, error) {
	if p.Setup == nil {
		return nil, errors.New("the plugin has no Setup")
	}
	oracle, err := p.Setup(in)
	switch {
	case err != nil:
		return nil, err
	case oracle == nil:
		return nil, errors.New("the plugin's Setup returned no oracle")
	case oracle.Len() != in.Rows:
		return nil, fmt.Errorf("the plugin's matroid has %d elements, but the table has %d rows", oracle.Len(), in.Rows)
	}
	return oracle, nil
}

func (p Plugin) description() *wire.Description {
	d := &wire.Description{Name: p.Name, Summary: p.Summary, InterchangeableRows: p.InterchangeableRows}
	for _, c := range p.Columns {
		d.Columns = append(d.Columns, &wire.Column{Name: c.Name, Help: c.Help})
	}
	for _, a := range p.Args {
		d.Arguments = append(d.Arguments, &wire.Argument{
			Name: a.Name, Help: a.Help, DefaultValue: a.Default, Required: a.Required, ListsColumns: a.ListsColumns,
		})
	}
	return d
}
