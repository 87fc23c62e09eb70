package plugins

import (
	"errors"
	"fmt"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A Plugin describes a family of matroids, rules or ceilings on the rows of a table.
type Plugin struct {
	Name    string
	Summary string // what every block must do, in a line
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
	// SetupRule takes the place of Setup in a plugin that is a rule.
	SetupRule func(in *Input) (framework.Rule, error)

	// Multiprocess lets the host run a process of the plugin for each core. All must
	// give the same answers, and must not get in each other's way, as by writing to
	// one file.
	Multiprocess bool

	// SetupCeiling takes the place of Setup in a plugin that is a ceiling.
	SetupCeiling func(in *Input) (framework.Ceiling, error)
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
	in, err := p.input(rows, table, args)
	if err != nil {
		return nil, err
	}
	return setUp(p, "Setup", p.Setup, in)
}

// LoadRule is [Plugin.Load] for a plugin that is a rule.
func (p Plugin) LoadRule(rows int, table map[string][]string, args map[string]string) (framework.Rule, error) {
	in, err := p.input(rows, table, args)
	if err != nil {
		return nil, err
	}
	return setUp(p, "SetupRule", p.SetupRule, in)
}

// LoadCeiling is [Plugin.Load] for a plugin that is a ceiling.
func (p Plugin) LoadCeiling(rows int, table map[string][]string, args map[string]string) (framework.Ceiling, error) {
	in, err := p.input(rows, table, args)
	if err != nil {
		return nil, err
	}
	return setUp(p, "SetupCeiling", p.SetupCeiling, in)
}

func (p Plugin) input(rows int, table map[string][]string, args map[string]string) (*Input, error) {
	binding, err := p.description().Bind(args)
	var columns map[string][]string
	if err == nil {
		columns, err = binding.Select(rows, table)
	}
	if err != nil {
		return nil, fmt.Errorf("plugin %s: %w", p.Name, err)
	}
	return &Input{Rows: rows, Log: hclog.NewNullLogger(), columns: columns, args: binding.Arguments}, nil
}

// setUp calls setup, the field of p that has the given name, and checks its result.
func setUp[T interface{ Len() int }](p Plugin, name string, setup func(*Input) (T, error), in *Input) (none T, err error) {
	switch {
	case p.Setup != nil && p.SetupRule != nil:
		return none, errors.New("the plugin has both Setup and SetupRule, but is either a matroid or a rule")
	case p.SetupCeiling != nil && (p.Setup != nil || p.SetupRule != nil):
		return none, errors.New("the plugin has SetupCeiling beside Setup or SetupRule, but can be of one kind only: make it two plugins")
	case setup == nil:
		return none, fmt.Errorf("the plugin has no %s", name)
	}
	made, err := setup(in)
	switch {
	case err != nil:
		return none, err
	case any(made) == nil:
		return none, fmt.Errorf("the plugin's %s returned no oracle, rule or ceiling", name)
	case made.Len() != in.Rows:
		return none, fmt.Errorf("what the plugin's %s returned has %d elements, but the table has %d rows", name, made.Len(), in.Rows)
	}
	return made, nil
}

func (p Plugin) description() *wire.Description {
	d := &wire.Description{
		Name: p.Name, Summary: p.Summary, InterchangeableRows: p.InterchangeableRows,
		Rule: p.SetupRule != nil, Ceiling: p.SetupCeiling != nil, Multiprocess: p.Multiprocess, TableRows: true,
	}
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
