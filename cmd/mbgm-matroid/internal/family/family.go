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
	"cmp"
	"context"
	"fmt"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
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
	// continues reports whether the next use of the flag adds to this one.
	continues() bool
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
	verifying bool                      // blocks are to be checked, not found
	name      func(units ...int) string // names the first few of units for people
}

// A Part is one thing that every block must meet: a matroid to span, or else a rule.
type Part struct {
	Oracle framework.Oracle
	Rule   framework.Rule
	// Phrase continues the sentence "every block …". It is safe on a terminal.
	Phrase string
	// Plugin names the program that answers, if one does. That it is a matroid, or a
	// rule, is then an assumption.
	Plugin string

	// lacks, if not nil, is [Part.Lacks] in the family's own words.
	lacks func(units []int) string
}

// Matroid is the former name of Part.
type Matroid = Part

// AsRule returns the part as a rule, which a matroid is too.
func (p Part) AsRule() framework.Rule {
	if p.Oracle != nil {
		return framework.Spanning(p.Oracle)
	}
	return p.Rule
}

// Err returns the first failure of the plugin behind the part, if any.
func (p Part) Err() error { return cmp.Or(framework.Err(p.Oracle), framework.RuleErr(p.Rule)) }

// Lacks says by how much units fall short of the part, or returns "" if they meet
// it. It continues the sentence "The block has …".
func (p Part) Lacks(units []int) string {
	switch {
	case p.lacks != nil:
		return p.lacks(units)
	case p.Oracle != nil:
		if rank, need := framework.RankOf(p.Oracle, units), framework.Rank(p.Oracle); rank < need {
			return fmt.Sprintf("rank %d (a block needs %d, so that it %s)", rank, need, p.Phrase)
		}
	case !p.Rule.Enough(units):
		return fmt.Sprintf("%s, which is not enough (every block %s)", words.Count(len(units), "unit"), p.Phrase)
	}
	return ""
}
