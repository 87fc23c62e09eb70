// Package family turns the command line's constraint flags into an oracle.
//
//	flags := family.AddFlags(flagSet)
//	… parse the command line …
//	constraint, err := flags.Open(ctx, logger)
//	defer constraint.Close()
//	data, err := t.Load(ctx, constraint.Requests()...)
//	matroid, err := constraint.Build(data)
//
// A mistake in the flags matches [usage.Err]. A request that the whole table
// cannot meet matches [framework.ErrInfeasible].
//
// A new family is one file here and one line in registry.
package family

import (
	"context"
	"io"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
)

// registry returns a fresh value of every family, in the order of the help.
func registry() []family {
	return []family{
		&treatmentFamily{},
		&partitionFamily{},
		&graphicFamily{},
		&linearFamily{},
		&distinctFamily{},
		&laminarFamily{},
		&transversalFamily{},
		&basesFamily{},
		&pluginFamily{},
	}
}

// A family is one kind of constraint. Its methods are called in this order, and
// all but the first only if the user chose it. It may also be an [io.Closer],
// which is closed even if open fails, and an [explainer].
type family interface {
	// addFlags declares the flag that chooses the family, then its options.
	addFlags(flags *pflag.FlagSet)
	// open checks the flags' values and returns the columns to load.
	open(ctx context.Context, log hclog.Logger) ([]table.Request, error)
	// build returns the matroid on the table's units.
	build(in input) (Matroid, error)
}

// An explainer has something to add to an error of the solver.
type explainer interface {
	explain(err error) error
}

// input is what a family builds on.
type input struct {
	data    *table.Data
	columns []*table.Column // those that open asked for, in its order
	// copies is the value of --copies. A family builds one copy, but may use
	// this to say in its own words what is short.
	copies int
}

// A Matroid is a constraint on one table's units.
type Matroid struct {
	// Oracle is nil if no family was chosen.
	Oracle framework.Oracle
	// Phrase continues the sentence "every block …". It is safe on a terminal.
	Phrase string
}

// Flags are the constraint flags of one command.
type Flags struct {
	families []registered
	copies   int
	copying  *pflag.Flag
}

type registered struct {
	family
	chooser *pflag.Flag
	options []*pflag.Flag
}

// AddFlags declares the flags of every family, and --copies.
func AddFlags(flags *pflag.FlagSet) *Flags {
	f := &Flags{}
	for _, fam := range registry() {
		own := pflag.NewFlagSet("", pflag.ContinueOnError)
		own.SortFlags = false
		fam.addFlags(own)
		var all []*pflag.Flag
		own.VisitAll(func(flag *pflag.Flag) { all = append(all, flag) })
		flags.AddFlagSet(own)
		f.families = append(f.families, registered{fam, all[0], all[1:]})
	}
	flags.IntVar(&f.copies, "copies", 1, "every block meets the family's constraint `K` times over, with different units")
	f.copying = flags.Lookup("copies")
	return f
}

// Chosen returns the name of the flag that chose a family, such as "graphic", or
// "" if none did.
func (f *Flags) Chosen() string {
	for _, r := range f.families {
		if r.chooser.Changed {
			return r.chooser.Name
		}
	}
	return ""
}

// Treatment returns the request for the --treatment column, if that was given.
// It is one of [Constraint.Requests].
func (f *Flags) Treatment() (table.Request, bool) {
	for _, r := range f.families {
		if t, ok := r.family.(*treatmentFamily); ok && r.chooser.Changed {
			return label(t.column.text), true
		}
	}
	return table.Request{}, false
}

// choose returns the one family that the flags name, or nil.
func (f *Flags) choose() (family, error) {
	var chosen family
	var names, all []string
	for _, r := range f.families {
		all = append(all, "--"+r.chooser.Name)
		if r.chooser.Changed {
			chosen, names = r.family, append(names, "--"+r.chooser.Name)
			continue
		}
		for _, option := range r.options {
			if option.Changed {
				return nil, usage.Errorf("--%s works only with --%s", option.Name, r.chooser.Name)
			}
		}
	}
	switch {
	case len(names) > 1:
		return nil, usage.Errorf("%s cannot be combined: two families at once are in general no matroid, and the guarantee would be gone; "+
			"any one family combines with --min-size, --copies and --exact, and --laminar nests quotas on several columns", and(names))
	case f.copies < 1 || f.copies > largestCount:
		return nil, usage.Errorf("--copies must be from 1 to %d, not %d", largestCount, f.copies)
	case chosen == nil && f.copying.Changed:
		return nil, usage.Errorf("--copies needs a family to copy (%s): for size alone, raise --min-size", strings.Join(all, ", "))
	}
	return chosen, nil
}

// A Constraint is the family that the user chose, if any, ready for a table.
type Constraint struct {
	family   family
	requests []table.Request
	copies   int
}

// Open checks the parsed flags and starts what the family needs, such as a
// plugin. The caller must close the result.
func (f *Flags) Open(ctx context.Context, log hclog.Logger) (*Constraint, error) {
	chosen, err := f.choose()
	if err != nil {
		return nil, err
	}
	c := &Constraint{family: chosen, copies: f.copies}
	if chosen != nil {
		if c.requests, err = chosen.open(ctx, log); err != nil {
			_ = c.Close() // The failure to open is the one to report.
			return nil, err
		}
	}
	return c, nil
}

// Requests returns the columns that [Constraint.Build] needs.
func (c *Constraint) Requests() []table.Request { return c.requests }

// Build returns the matroid on the units of data, which was loaded with
// [Constraint.Requests] among others. It keeps none of the columns.
func (c *Constraint) Build(data *table.Data) (Matroid, error) {
	if c.family == nil {
		return Matroid{}, nil
	}
	in := input{data: data, copies: c.copies}
	for _, request := range c.requests {
		in.columns = append(in.columns, data.Column(request))
	}
	m, err := c.family.build(in)
	if err != nil || c.copies == 1 {
		return m, err
	}
	return copied(m, c.copies)
}

// Explain returns an error of the solver or the verifier with what the family
// has to add, such as the name of a plugin at fault. Nil stays nil.
func (c *Constraint) Explain(err error) error {
	if e, ok := c.family.(explainer); ok && err != nil {
		return e.explain(err)
	}
	return err
}

// Close ends what [Flags.Open] started. The oracle must not be used after it.
func (c *Constraint) Close() error {
	if closer, ok := c.family.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
