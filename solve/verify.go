package solve

import (
	"cmp"
	"context"
	"fmt"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/check"
)

// Tolerance is the share by which two lengths may differ and still count as equal
// in [Verify] and [VerifyBound]. It lets an answer be checked on a processor that
// rounds otherwise, or from a file that kept fewer digits.
const Tolerance = check.Tolerance

// Verify checks a partition from any source, and measures it. The block of each
// unit is any number that is not negative, or [Unassigned]. If the partition
// breaks a rule of the problem, the error is a [*PartitionError]. The result has
// no bound.
//
// Verify and [VerifyBound] share no search, index or cache with [Solve].
func Verify(ctx context.Context, problem Problem, block []int) (*Result, error) {
	if err := problem.validate(); err != nil {
		return nil, err
	}
	if len(block) != problem.Space.Len() {
		return nil, fmt.Errorf("there are blocks for %d units, but the problem has %d", len(block), problem.Space.Len())
	}
	part, err := check.NewPartition(block)
	if err != nil {
		return nil, err
	}
	checker := check.New(problem.stated(), parallel.Workers(0), false)
	diameters, err := checker.Diameters(part)
	if err != nil {
		return nil, err
	}
	fault := checker.Blocks(part, diameters)
	if err := cmp.Or(checker.Err(), ctx.Err()); err != nil {
		return nil, err
	}
	if fault != nil {
		return nil, partitionError(fault)
	}
	result := measured(part, diameters)
	if problem.MostBlocks {
		result.MostBlocks = checker.MostBlocks()
	}
	return result, nil
}

// stated returns the problem for the checker.
func (p Problem) stated() check.Problem {
	stated := check.Problem{
		Space: p.Space, Oracle: p.Oracle, Rule: p.Rule, Ceiling: p.Ceiling, MinSize: p.MinSize, MaxSize: p.MaxSize,
		Strata: p.Strata, Required: p.Required, Adjacency: p.Adjacency, Caliper: p.Caliper, Count: p.Blocks, Most: p.MostBlocks,
	}
	for _, caliper := range p.CovariateCalipers {
		stated.Covariates = append(stated.Covariates, check.Covariate(caliper))
	}
	return stated
}

func partitionError(f *check.Fault) *PartitionError {
	faults := [...]Fault{
		check.NotSpanning: NotSpanning, check.TooSmall: TooSmall, check.CrossesStrata: CrossesStrata, check.TooWide: TooWide,
		check.NotPlaced: NotPlaced, check.NotEnough: NotEnough, check.TooLarge: TooLarge, check.NotConnected: NotConnected,
		check.DoesNotFit: DoesNotFit, check.Forbidden: Forbidden, check.WrongCount: WrongCount,
	}
	return &PartitionError{Fault: faults[f.Kind], Unit: f.Unit, Reason: f.Reason, Part: f.Part}
}

func measured(part *check.Partition, diameters []check.Pair) *Result {
	result := &Result{Block: part.Block, Diameters: make([]float64, len(diameters))}
	total, placed := 0.0, 0
	for b, pair := range diameters {
		result.Diameters[b] = pair.Distance
		if b == 0 || pair.Distance > result.Cost {
			result.Cost, result.Widest = pair.Distance, [2]int{min(pair.A, pair.B), max(pair.A, pair.B)}
		}
		total += float64(pair.Distance * float64(part.Size(b)))
		placed += part.Size(b)
	}
	result.MeanDiameter = min(result.Cost, total/float64(max(1, placed)))
	return result
}
