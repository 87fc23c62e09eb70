package family

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/plugincheck"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A Constraint is the families that the user chose, if any, ready for a table.
type Constraint struct {
	families []family
	flags    []string          // by family
	requests [][]table.Request // by family
	copies   int
}

// Open checks the parsed flags and starts what the families need, such as a
// plugin. The caller must close the result.
func (f *Flags) Open(ctx context.Context, log hclog.Logger) (*Constraint, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	c := &Constraint{copies: f.copies}
	for at, u := range f.chosen {
		if slices.ContainsFunc(f.chosen[:at], func(earlier *use) bool { return slices.Equal(earlier.typed, u.typed) }) {
			continue
		}
		each := []family{u.family}
		if list, ok := u.family.(splitter); ok {
			each = list.split()
		}
		c.families, c.flags = append(c.families, each...), append(c.flags, slices.Repeat([]string{"--" + u.chooser.Name}, len(each))...)
	}
	for _, chosen := range c.families {
		requests, err := chosen.open(ctx, log)
		if err != nil {
			_ = c.Close() // The failure to open is the one to report.
			return nil, err
		}
		c.requests = append(c.requests, requests)
	}
	return c, nil
}

// Copies returns the value of --copies.
func (c *Constraint) Copies() int { return c.copies }

// Requests returns the columns that [Constraint.Build] needs.
func (c *Constraint) Requests() []table.Request { return slices.Concat(c.requests...) }

// A Setting is where a constraint is to apply.
type Setting struct {
	Table     *table.Table
	Data      *table.Data               // loaded with [Constraint.Requests] among others
	Blocks    int                       // the K of --blocks, or 0
	Verifying bool                      // blocks are to be checked, not found
	ID        string                    // the column that names rows, or ""
	Name      func(units ...int) string // names the first few of units for people
}

// Build returns each family's constraint on the units of the table, in the order
// typed.
func (c *Constraint) Build(ctx context.Context, s Setting) ([]Part, error) {
	parts := make([]Part, len(c.families))
	for at, chosen := range c.families {
		in := input{ctx: ctx, table: s.Table, data: s.Data, copies: c.copies, blocks: s.Blocks, verifying: s.Verifying, id: s.ID, name: s.Name}
		for _, request := range c.requests[at] {
			in.columns = append(in.columns, s.Data.Column(request))
		}
		part, err := chosen.build(in)
		if note := part.Note; err == nil && c.copies > 1 && part.IsFloor() {
			part, err = copied(part, c.copies)
			part.Note = note
		}
		if err != nil {
			return nil, err
		}
		part.Flag = cmp.Or(part.Flag, c.flags[at])
		parts[at] = part
	}
	if c.copies > 1 && !slices.ContainsFunc(parts, Part.IsFloor) {
		return nil, usage.Errorf("--copies does not apply to ceilings, and needs a family to copy, such as --treatment")
	}
	return parts, nil
}

// CheckBound tests the plugins' axioms where the result's lower bound rests on them.
// See [plugincheck.Bound].
func (c *Constraint) CheckBound(ctx context.Context, p solve.Problem, result *solve.Result) error {
	var subjects []*plugincheck.Subject
	for _, chosen := range c.families {
		if f, ok := chosen.(interface{ subjects() []*plugincheck.Subject }); ok {
			subjects = append(subjects, f.subjects()...)
		}
	}
	return plugincheck.Bound(ctx, subjects, p, result)
}

// Explain returns an error of the solver or the verifier with what the families
// have to add, such as the name of a plugin at fault. Nil stays nil.
func (c *Constraint) Explain(err error) error {
	for _, chosen := range c.families {
		if e, ok := chosen.(explainer); ok && err != nil {
			err = e.explain(err)
		}
	}
	return err
}

// Close ends what [Flags.Open] started. No part may be used after it.
func (c *Constraint) Close() (err error) {
	for _, chosen := range c.families {
		if closer, ok := chosen.(io.Closer); ok {
			err = errors.Join(err, closer.Close())
		}
	}
	return err
}
