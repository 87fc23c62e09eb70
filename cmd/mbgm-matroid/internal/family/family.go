// Package family turns the command line's constraint flags into what every block
// must meet.
//
//	flags := family.AddFlags(flagSet)
//	… parse the command line …
//	constraint, err := flags.Open(ctx, logger)
//	defer constraint.Close()
//	data, err := t.Load(ctx, constraint.Requests()...)
//	parts, err := constraint.Build(ctx, family.Setting{Data: data})
//
// A mistake in the flags matches [usage.Err]. A request that the whole table
// cannot meet matches [framework.ErrInfeasible].
//
// A new family is one file here and one entry in registry.go.
package family

import (
	"context"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

// A family is one use of one kind of constraint. Its methods are called in this
// order, and all but the first only if the user chose it. It may also be an
// [io.Closer], which is closed even if open fails, an [explainer], a [continuer]
// and a [splitter].
type family interface {
	// addFlags declares the flag that chooses the family, then its options.
	addFlags(flags *pflag.FlagSet)
	// open checks the flags' values and returns the columns to load.
	open(ctx context.Context, log hclog.Logger) ([]table.Request, error)
	// build returns the constraint on the table's units.
	build(in input) (Part, error)
}

// An explainer has something to add to an error of the solver.
type explainer interface {
	explain(err error) error
}

// A continuer takes a list that may be spread over several uses of its flag. For
// any other family, each use of the flag is a constraint of its own.
type continuer interface {
	// continues reports whether the next use of the flag, with that value, adds to
	// this one.
	continues(next string) bool
}

// A splitter takes a list of constraints in one use of its flag.
type splitter interface {
	// split returns a family for each item of the list.
	split() []family
}

// input is what a family builds on.
type input struct {
	ctx     context.Context
	table   *table.Table
	data    *table.Data
	columns []*table.Column // those that open asked for, in its order
	// copies is the value of --copies. A family builds one copy, but may use
	// this to say in its own words what is short.
	copies    int
	blocks    int                       // the K of --blocks, or 0
	verifying bool                      // blocks are to be checked, not found
	id        string                    // the column that names rows, or ""
	name      func(units ...int) string // names the first few of units for people
}
