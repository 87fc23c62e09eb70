package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/stats"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/metric"
)

// A Distance says how far apart rows are: by Covariates, by Matrix, or with neither, by
// their location on a map.
type Distance struct {
	Covariates []string
	Scale      metric.Scale
	Metric     metric.Metric
	Weights    []string // "age=2" for some covariates, or "2" for each
	Location   float64  // the weight of location beside the covariates
	Propensity bool     // compare the scores that the covariates give
	Logit      bool     // with Propensity, compare their log odds
	Matrix     string   // a path
}

// requests returns the columns to load. Degrees are asked for as plain numbers too, so
// that a missing one is neither imputed nor advised to be.
func (d Distance) requests() []table.Request {
	requests := covariate.Requests(d.Covariates)
	if d.Metric == metric.Haversine {
		for _, name := range d.Covariates {
			requests = append(requests, table.Request{Name: name, Kind: table.Number})
		}
	}
	return requests
}

// weights returns one weight a covariate, or nil if none was given.
func (d Distance) weights(t *table.Table) ([]float64, error) {
	var columns []int
	for _, name := range d.Covariates {
		column, err := t.Find(name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(columns, column) {
			return nil, usage.Errorf("--covariates names %s twice: to make it count more, use --weights", table.Quote(name))
		}
		columns = append(columns, column)
	}
	if len(d.Weights) == 0 {
		return nil, nil
	}
	weights, given := slices.Repeat([]float64{1}, len(columns)), make([]bool, len(columns))
	for at, item := range d.Weights {
		split := strings.LastIndexByte(item, '=')
		if split >= 0 {
			column, err := t.Find(item[:split])
			if err != nil {
				return nil, err
			}
			at = slices.Index(columns, column)
			if at < 0 {
				return nil, usage.Errorf("--weights names %s, which is not among --covariates", table.Quote(item[:split]))
			}
		} else if len(d.Weights) != len(columns) {
			return nil, usage.Errorf("--weights takes NAME=NUMBER, or one number for each of the %d covariates", len(columns))
		}
		weight, err := strconv.ParseFloat(strings.TrimSpace(item[split+1:]), 64)
		if err != nil || !(weight >= 0) || math.IsInf(weight, 0) {
			return nil, usage.Errorf("--weights has %s: a weight is a number from 0 up", table.Quote(item))
		}
		if given[at] {
			return nil, usage.Errorf("--weights gives %s two weights", table.Quote(d.Covariates[at]))
		}
		weights[at], given[at] = weight, true
	}
	if slices.Max(weights) == 0 {
		return nil, usage.Errorf("--weights are all 0, which would make all units alike")
	}
	return weights, nil
}

// String continues the sentence "Distance is …".
func (d Distance) String() string {
	names := strings.Join(d.Covariates, ", ")
	switch {
	case d.Matrix != "":
		return "given by a matrix"
	case d.byLocation() && d.Metric == metric.Haversine:
		return "kilometres along the Earth, between centroids"
	case d.byLocation():
		return "Euclidean between centroids, in the map's units"
	case d.Metric == metric.Haversine:
		return "kilometres along the Earth, from " + names
	case d.Logit:
		names = "log odds of propensity scores fitted on " + names
	case d.Propensity:
		names = "propensity scores fitted on " + names
	}
	text := map[metric.Metric]string{metric.Euclidean: "Euclidean", metric.Manhattan: "Manhattan", metric.Chebyshev: "Chebyshev"}[d.Metric] +
		map[metric.Scale]string{metric.Studentize: " on studentized ", metric.Mahalanobis: " on Mahalanobis-scaled ", metric.Unscaled: " on unscaled "}[d.Scale] +
		names
	if len(d.Weights) > 0 {
		text += ", with weights " + strings.Join(d.Weights, ", ")
	}
	if d.Location > 0 {
		text += fmt.Sprintf(", and on location with weight %v", d.Location)
	}
	return text
}

func (p *Problem) readMatrix(ctx context.Context, path string) error {
	var arms *table.Arms
	if p.Treatment != nil && len(p.Treatment.Levels) == 2 {
		arms = &table.Arms{Treatment: p.Treatment, ID: p.IDColumn}
	}
	rows, isRectangle, err := p.Data.ReadMatrix(ctx, path, arms)
	if err != nil {
		return err
	}
	p.pairsOnly = isRectangle
	if isRectangle && !p.matchesOneToOne() {
		return usage.Errorf("%s holds treated units by controls, so it serves only 1:1 matching: ask for that with --max-size 2 and "+
			"one of each class, or give a square matrix, since larger blocks need the distances within a class", table.Safe(path))
	}
	matrix, err := metric.FromMatrix(rows)
	if err != nil {
		if p.Data.Units < p.Data.Rows {
			err = fmt.Errorf("%w (rows and columns of dropped units are not counted)", err)
		}
		return fmt.Errorf("%s: %w", path, err)
	}
	p.Space = matrix
	if matrix.Forbids() && !isRectangle {
		p.Requirement += ", and holds no pair at an infinite distance"
	}
	if a, via, b, found := matrix.Shortcut(); found {
		p.Shortcut = []int{p.Row(a), p.Row(via), p.Row(b)}
		p.note("the distances break the triangle inequality: rows %d and %d are %v apart, but only %v + %v by way of row %d; "+
			"the lower bound holds, but nothing guarantees a cost within twice it",
			p.Row(a), p.Row(b), matrix.Distance(a, b), matrix.Distance(a, via), matrix.Distance(via, b), p.Row(via))
	}
	return nil
}

// matchesOneToOne reports whether every block is one unit of each of two classes.
func (p *Problem) matchesOneToOne() bool {
	supplies := p.Parts[slices.IndexFunc(p.Parts, family.Part.IsTreatment)].Supplies(nil)
	return !slices.ContainsFunc(supplies, func(s family.Supply) bool { return s.Need != 1 }) &&
		(p.MaxSize == 2 || slices.ContainsFunc(p.Parts, func(part family.Part) bool { return part.LimitsToOneEach(p.Treatment) }))
}

func (p *Problem) placePoints(d Distance, weights []float64) (err error) {
	for _, column := range p.columns(covariate.Requests(d.Covariates)) {
		if d.Metric == metric.Haversine && (column.Values == nil || column.Date) {
			return fmt.Errorf("--metric haversine needs degrees in column %s, not dates or categories", table.Quote(column.Name))
		}
		if p.Treatment != nil && column.Name == p.Treatment.Name {
			p.note("the treatment %s is also a covariate, which widens every block", table.Quote(column.Name))
		}
	}
	if p.Covariates, err = covariate.Load(p.Data, d.Covariates); err != nil {
		return err
	}
	columns := p.Covariates.Columns
	if d.Propensity {
		if columns, err = p.propensityScores(d.Logit); err != nil {
			return err
		}
	}
	points, err := metric.FromColumns(columns, metric.Options{Scale: d.Scale, Metric: d.Metric, Weights: p.Covariates.Spread(weights)})
	if value, ok := errors.AsType[*metric.ValueError](err); ok {
		return fmt.Errorf("%s, column %s: %v %s",
			p.Data.Where(value.Unit), table.Quote(p.Covariates.Names[value.Covariate]), value.Value, value.Reason)
	}
	if err == nil && d.Location > 0 {
		return p.addLocation(d, points)
	}
	p.Space = points
	return err
}

// checkScoresFit refuses propensity scores that would exhaust the memory, for so many
// classes that the column can only be a mistake.
func (p *Problem) checkScoresFit() error {
	const mostClasses = 10_000
	const mostScores = 500_000_000 // they take 4 GB, and the solver's copy as much again
	if classes := len(p.Treatment.Levels); classes > mostClasses && p.Data.Units > mostScores/classes {
		return usage.Errorf("--propensity would fit a score for each of the %d classes of column %s, and for %d units those take over 8 GB: "+
			"leave it out, or give --treatment a column of a few groups", classes, table.Quote(p.Treatment.Name), p.Data.Units)
	}
	return nil
}

// propensityScores returns one score for two classes. For more, each class is
// fitted against the rest.
func (p *Problem) propensityScores(logit bool) (columns [][]float64, err error) {
	classes := p.Treatment.Levels
	treated := make([]bool, p.Data.Units)
	for class, label := range classes {
		if len(classes) == 2 && cmp.Less(label, classes[1-class]) {
			continue
		}
		for unit, code := range p.Treatment.Codes {
			treated[unit] = code == class
		}
		scores, err := stats.Propensity(p.Covariates.Columns, treated)
		if separation, ok := errors.AsType[*stats.SeparationError](err); ok {
			return nil, fmt.Errorf("there is no propensity score, since %s can tell every unit of class %s from the rest: "+
				"leave that out of --covariates, or match without --propensity", p.covariateNames(separation.Columns), table.Quote(label))
		} else if err != nil {
			return nil, fmt.Errorf("column %s: %w", table.Quote(p.Treatment.Name), err)
		}
		if scores.Certain > 0 {
			p.note("the propensity score of class %s is 0 or 1 for %s, whose class is given away by %s",
				table.Quote(label), words.Count(scores.Certain, "unit"), p.covariateNames(scores.Columns))
		}
		if logit {
			scores.Score = scores.Logit
		}
		columns = append(columns, scores.Score)
	}
	return columns, nil
}

func (p *Problem) covariateNames(columns []int) string {
	names := make([]string, min(words.MostListed, len(columns)))
	for at := range names {
		names[at] = table.Quote(p.Covariates.Names[columns[at]])
	}
	return words.FirstOf(names, len(columns))
}
