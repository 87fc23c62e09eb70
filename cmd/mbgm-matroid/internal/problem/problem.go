// Package problem turns a table and the command's flags into a problem for the
// solver, and the solver's errors back into the terms of that table.
package problem

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/adjacency"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/summary"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A Spec holds the flags that define a problem, which the caller has checked
// against each other.
type Spec struct {
	Distance     Distance
	Family       *family.Flags
	MinSize      int
	MinSizeGiven bool // even if as 0
	MaxSize      int
	Count        Count
	Exact        []string
	Calipers     Calipers
	Adjacency    *adjacency.Flags
	Target       []string // classes of the treatment
	ID           string   // the column that names rows in messages; empty for "id", if any
	Verifying    bool     // blocks are to be checked, not found
}

// A Problem is a [Spec] on one table.
type Problem struct {
	solve.Problem
	Data *table.Data // with its columns released

	Parts       []family.Part // the families' constraints, as typed
	Graph       adjacency.Graph
	Requirement string // continues the sentence "Every block …"
	// Shortcut, if not nil, is three rows that break the triangle inequality: the
	// way from the first to the last is shorter through the second.
	Shortcut []int
	// Notes are what the user should be told of the choices made in loading.
	Notes []string

	// These are large, and the solver needs none: set those that are not wanted to
	// nil.
	Covariates *covariate.Set  // nil for a matrix
	Treatment  *table.Column   // nil without --treatment
	Extra      []*table.Column // one for each extra request to Load

	Target   []bool // for each class, or nil for all
	IDColumn string // the column that names rows, or ""

	pairsOnly  bool // the matrix has no distances within a class
	calipers   *Calipers
	exact      []*table.Column
	constraint *family.Constraint
}

// CheckFloor refuses a request that gives units no cause to share a block. Before the
// table is read parts are nil, and any family may turn out to be a floor.
func (s *Spec) CheckFloor(parts []family.Part) error {
	const advice = "say what every block needs, with --min-size N or a family such as --treatment COL, or how many there are, with --blocks K"
	switch {
	case s.Count.Most:
		return s.checkMost(parts)
	case s.MinSizeGiven || s.Count.Given() || slices.ContainsFunc(parts, family.Part.IsFloor):
		return nil
	case !s.Family.Chosen() && s.MaxSize == 0:
		return usage.Errorf(advice)
	case s.Verifying || s.Family.Chosen() && parts == nil:
		return nil
	}
	return usage.Errorf("with only upper limits, every unit would be a block of its own: " + advice)
}

// Load reads the columns that the spec needs, and the extra ones. The caller must
// close the result.
func (s *Spec) Load(ctx context.Context, t *table.Table, log hclog.Logger, extra ...table.Request) (_ *Problem, err error) {
	p := &Problem{Problem: solve.Problem{MinSize: s.MinSize, MaxSize: s.MaxSize}, calipers: &s.Calipers}
	p.Blocks, p.MostBlocks = s.Count.Blocks, s.Count.Most
	if err := s.Distance.checkMap(t); err != nil {
		return nil, err
	}
	p.Notes = s.Distance.orderDegrees()
	weights, err := s.Distance.weights(t)
	if err != nil {
		return nil, err
	}
	if p.IDColumn, err = idColumn(t, s.ID); err != nil {
		return nil, err
	}
	if p.constraint, err = s.Family.Open(ctx, log); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = p.Explain(ctx, err)
			p.Close()
		}
	}()
	var exact []table.Request
	for _, name := range s.Exact {
		exact = append(exact, table.Request{Name: name, Kind: table.Label})
	}
	requests := slices.Concat(s.Distance.requests(), p.constraint.Requests(), s.Calipers.requests(), exact, extra)
	if p.Data, err = t.Load(ctx, requests...); err != nil {
		return nil, err
	}
	defer p.Data.Release()
	p.Notes = append(t.Notes(), p.Notes...)
	p.noteMissing()
	p.exact, p.Extra = p.columns(exact), p.columns(extra)
	p.Strata = stratify(p.exact)
	if request, ok := s.Family.Treatment(); ok {
		p.Treatment = p.Data.Column(request)
	}
	if err := p.aim(s.Target); err != nil {
		return nil, err
	}
	if err := p.constrain(ctx, t, s); err != nil {
		return nil, err
	}
	if s.Distance.Propensity && !s.Verifying {
		if err := p.checkScoresFit(); err != nil {
			return nil, err
		}
	}
	switch {
	case s.Distance.Matrix != "":
		err = p.readMatrix(ctx, s.Distance.Matrix)
	case s.Distance.byLocation():
		err = p.placeOnMap(&s.Distance)
	default:
		err = p.placePoints(s.Distance, weights)
	}
	if err != nil {
		return nil, err
	}
	p.setCalipers(s.Distance)
	units := adjacency.Units{Data: p.Data, ID: s.ID, Name: p.Name, Requirement: p.Requirement}
	if p.Covariates != nil {
		units.Covariates = p.Covariates.Columns
	}
	if p.Graph, err = s.Adjacency.Apply(ctx, &p.Problem, units); err != nil {
		return nil, err
	}
	if p.Adjacency != nil {
		p.Requirement += ", and is connected"
	}
	p.Notes = slices.Concat(p.Notes, p.Graph.Notes, t.Notes())
	return p, nil
}

// Close ends the constraint's plugins, if it has any.
func (p *Problem) Close() {
	_ = p.constraint.Close() // whatever they answered has been checked
}

func (p *Problem) columns(requests []table.Request) (columns []*table.Column) {
	for _, request := range requests {
		columns = append(columns, p.Data.Column(request))
	}
	return columns
}

func (p *Problem) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func (p *Problem) noteMissing() {
	var gaps []string
	for _, gap := range p.Data.Missing {
		gaps = append(gaps, fmt.Sprintf("%d in column %s", gap.Cells, table.Quote(gap.Column)))
	}
	if gaps == nil {
		return
	}
	var actions []string
	if dropped := p.Data.Rows - p.Data.Units; dropped > 0 {
		actions = append(actions, "dropped "+words.Count(dropped, "row"))
	}
	if slices.ContainsFunc(p.Data.Columns, func(c *table.Column) bool { return len(c.Imputed) > 0 }) {
		actions = append(actions, "imputed covariates")
	}
	p.note("%s for missing cells: %s", strings.Join(actions, " and "), strings.Join(gaps, ", "))
}

// aim marks the units of the target classes as the only ones that must be placed.
func (p *Problem) aim(classes []string) error {
	if len(classes) == 0 {
		return nil
	}
	p.Target = make([]bool, len(p.Treatment.Levels))
	for _, label := range classes {
		class, err := p.Treatment.Level(label)
		if err != nil {
			return fmt.Errorf("--target: %w", err)
		}
		p.Target[class] = true
	}
	p.Required = make([]bool, p.Data.Units)
	for unit, class := range p.Treatment.Codes {
		p.Required[unit] = p.Target[class]
	}
	return nil
}

// Numbering relates the units to the table's rows.
func (p *Problem) Numbering() summary.Numbering {
	return summary.Numbering{Rows: p.Data.Rows, Row: p.Data.Row}
}

// CheckBound tests the plugins, if any, around the result's certificate.
func (p *Problem) CheckBound(ctx context.Context, result *solve.Result) error {
	return p.constraint.CheckBound(ctx, p.Problem, result)
}
