package cli

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/report"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A preference is a value of --prefer: what to lower once the cost is settled.
type preference int

const (
	preferTight preference = iota
	preferBalance
	preferVariance
	preferCompact
)

// checkPreference finds the mistakes in --prefer and --slack that need no data.
func (s *solveCommand) checkPreference() error {
	_, treatment := s.Family.Treatment()
	switch word := s.cmd.Flag("prefer").Value; {
	case !(s.options.Slack >= 1):
		return usage.Errorf("--slack multiplies the cost, so it must be at least 1: try 1.1, or inf for no limit")
	case s.prefer == preferTight:
	case s.options.Method == solve.Paper:
		return usage.Errorf("the published algorithm does not choose among answers: with --prefer %s, use --method fast or best", word)
	case s.prefer == preferCompact && !s.cmd.Flags().Changed("adjacency"):
		return usage.Errorf("--prefer compact needs --adjacency, the pairs of neighbours that it keeps together")
	case s.prefer != preferCompact && s.Distance.Matrix != "":
		return usage.Errorf("--prefer %s needs --covariates, which a matrix of --distances does not have", word)
	case s.prefer == preferBalance && !treatment:
		return usage.Errorf("--prefer balance needs --treatment, the column whose classes it makes alike")
	case s.prefer == preferVariance && s.Distance.Propensity:
		return usage.Errorf("--prefer variance needs distances between the covariates themselves: leave out --propensity, or use --prefer balance")
	}
	return nil
}

// of returns the preference for the solver.
func (prefer preference) of(p *problem.Problem) (solve.Preference, error) {
	switch prefer {
	case preferVariance:
		return solve.Variance{}, nil
	case preferCompact:
		return solve.Compact{}, nil
	case preferBalance:
		if len(p.Treatment.Levels) < 2 {
			return nil, usage.Errorf("--prefer balance needs at least two classes, but column %s has one", table.Quote(p.Treatment.Name))
		}
		return solve.Balance{Arms: p.Treatment.Codes, Covariates: p.Covariates.Columns}, requireEveryClass(p, "--prefer balance")
	}
	return nil, nil
}

// loss names the result's loss for people. That of preferTight is the mean diameter,
// which is shown anyway, so it has no name.
func (prefer preference) loss(result *solve.Result) report.Loss {
	switch {
	case len(result.Diameters) == 0:
	case prefer == preferBalance:
		return report.Loss{Name: "Expected error", Value: result.Loss, Detail: "of a difference between arms, for an outcome whose noise is 1"}
	case prefer == preferVariance:
		return report.Loss{Name: "Variance lost", Value: result.Loss, Detail: "% of the sum of squares lies within blocks"}
	case prefer == preferCompact:
		return report.Loss{Name: "Borders", Value: result.Loss, Whole: true, Detail: "of the pairs of neighbours lie in different blocks"}
	}
	return report.Loss{}
}

// requireEveryClass refuses a flag that weighs the classes where blocks may lack one.
func requireEveryClass(p *problem.Problem, flag string) error {
	arms := p.Parts[slices.IndexFunc(p.Parts, family.Part.IsTreatment)]
	if quotas, _ := framework.QuotasOf(arms.Oracle); slices.Contains(quotas.Need, 0) {
		return usage.Errorf("%s needs every class in every block, but --per-class asks for none of %s",
			flag, table.Quote(p.Treatment.Levels[slices.Index(quotas.Need, 0)]))
	}
	return nil
}
