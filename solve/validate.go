package solve

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/simplify"
)

func (p Problem) validate() error {
	if p.Space == nil || p.Space.Len() == 0 {
		return errors.New("the problem has no units: give it a Space")
	}
	n := p.Space.Len()
	switch {
	case n > math.MaxInt32:
		return fmt.Errorf("the problem has %d units, but at most %d fit: solve its strata apart", n, math.MaxInt32)
	case p.Oracle != nil && p.Oracle.Len() != n:
		return fmt.Errorf("the oracle has %d elements, but the space has %d units", p.Oracle.Len(), n)
	case p.MinSize < 0:
		return fmt.Errorf("the least block size is %d, but cannot be negative", p.MinSize)
	case p.Strata != nil && len(p.Strata) != n:
		return fmt.Errorf("there are %d strata for %d units: give each unit one", len(p.Strata), n)
	case slices.ContainsFunc(p.Strata, func(s int) bool { return s < 0 || s > math.MaxInt32 }):
		return errors.New("a stratum is out of range: count strata from 0")
	case p.Required != nil && len(p.Required) != n:
		return fmt.Errorf("there are %d required marks for %d units: give each unit one", len(p.Required), n)
	case p.Required != nil && !slices.Contains(p.Required, true):
		return errors.New("no unit is required, so there is nothing to place")
	case !(p.Caliper >= 0):
		return fmt.Errorf("the caliper is %v, but must be positive, or 0 for none", p.Caliper)
	case p.MaxSize < 0:
		return fmt.Errorf("the largest block size is %d, but must be positive, or 0 for none", p.MaxSize)
	case p.Blocks < 0:
		return fmt.Errorf("the number of blocks is %d, but must be positive, or 0 for any", p.Blocks)
	case p.Blocks > 0 && p.MostBlocks:
		return errors.New("ask for a number of blocks or for the most, not both")
	case (p.Blocks > 0 || p.MostBlocks) && (p.Caliper > 0 || len(p.CovariateCalipers) > 0):
		return errors.New("a number of blocks does not go with a caliper, which leaves units out")
	case p.MostBlocks && p.MinSize == 0 && p.Oracle == nil && p.Rule == nil:
		return errors.New("the most blocks need a floor, or each unit would be its own")
	}
	for _, part := range p.parts() {
		if part.Len() != n {
			return fmt.Errorf("a rule has %d elements, but the space has %d units", part.Len(), n)
		}
	}
	for _, part := range framework.CeilingsOf(p.Ceiling) {
		if err := checkCeiling(part, n); err != nil {
			return err
		}
	}
	for i, edge := range p.Adjacency {
		if min(edge[0], edge[1]) < 0 || max(edge[0], edge[1]) >= n {
			return fmt.Errorf("edge %d joins units %d and %d, but units count from 0 to %d", i, edge[0], edge[1], n-1)
		}
	}
	for i, caliper := range p.CovariateCalipers {
		if len(caliper.Values) != n || slices.ContainsFunc(caliper.Values, notFinite) {
			return fmt.Errorf("covariate caliper %d needs one finite value for each of the %d units", i, n)
		}
		if caliper.Width < 0 || notFinite(caliper.Width) {
			return fmt.Errorf("covariate caliper %d is %v wide, but must be finite and not negative", i, caliper.Width)
		}
	}
	return nil
}

func checkCeiling(c framework.Ceiling, n int) error {
	if c.Len() != n {
		return fmt.Errorf("a ceiling has %d elements, but the space has %d units", c.Len(), n)
	}
	bins, ok := framework.BinsOf(c)
	total := int64(0)
	overflows := func(amount int64) bool {
		total += amount
		return amount < 0 || total < 0
	}
	if ok && (len(bins.Most) == 0 || slices.Min(bins.Most) < 0 ||
		bins.Bin != nil && (len(bins.Bin) != n || slices.Min(bins.Bin) < 0 || slices.Max(bins.Bin) >= len(bins.Most)) ||
		bins.Amount != nil && (len(bins.Amount) != n || slices.ContainsFunc(bins.Amount, overflows))) {
		return errors.New("a ceiling's bins are not as framework.Bins asks")
	}
	return nil
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }

// parts returns the oracle and each part of the rule.
func (p Problem) parts() (parts []framework.Rule) {
	if p.Oracle != nil {
		parts = append(parts, framework.Spanning(p.Oracle))
	}
	if p.Rule != nil {
		parts = append(parts, framework.PartsOf(p.Rule)...)
	}
	return parts
}

func (o Options) validate(p Problem) error {
	switch {
	case o.Method < Best || o.Method > Paper:
		return fmt.Errorf("there is no method %d", o.Method)
	case o.Effort < 0 || notFinite(o.Effort):
		return fmt.Errorf("the effort is %v, but must be positive, or 0 for the method's own", o.Effort)
	case o.Method == Paper && (p.Caliper > 0 || len(p.CovariateCalipers) > 0):
		return errors.New("the paper's algorithm has no caliper: use the best or the fast method")
	case o.Slack != 0 && !(o.Slack >= 1):
		return fmt.Errorf("the slack is %v, but must be at least 1", o.Slack)
	case o.Method == Paper && (p.Blocks > 0 || p.MostBlocks):
		return errors.New("the paper's algorithm has no number of blocks: use the best or the fast method")
	case o.Method == Paper && (o.Prefer != nil || o.Slack > 1):
		return errors.New("the paper's algorithm has no preference: use the best or the fast method")
	}
	return nil
}

// simplified returns the same problem in fewer parts, and as one matroid where it can.
func (p Problem) simplified() (Problem, error) {
	if p.Rule == nil || p.MinSize > p.Space.Len() {
		return p, nil
	}
	parts, err := simplify.Parts(p.parts(), p.MinSize)
	p.Oracle, p.Rule = nil, nil
	if len(parts) > 0 {
		p.Rule = framework.All(parts[0], parts[1:]...)
	}
	if len(parts) == 1 {
		if oracle, ok := framework.MatroidOf(parts[0]); ok {
			p.Oracle, p.Rule = oracle, nil
		}
	}
	return p, err
}
