package problem

import (
	"context"
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// Solve is [solve.Solve] with its errors explained. It may add notes.
func (p *Problem) Solve(ctx context.Context, options solve.Options) (*solve.Result, error) {
	for _, part := range p.Parts {
		if part.Infeasible != nil && p.Required == nil {
			return nil, part.Infeasible
		}
	}
	if p.Graph.Infeasible != nil {
		return nil, p.Graph.Infeasible
	}
	if err := p.countLongSums(); err != nil {
		return nil, p.Explain(ctx, err)
	}
	result, err := solve.Solve(ctx, p.Problem, options)
	if errors.Is(err, solve.ErrNeedsMatroid) {
		return nil, p.refusePaper()
	}
	if err == nil {
		err = p.CheckBound(ctx, result)
	}
	if p.Assumption() == "" {
		err = family.BlameOurselves(err)
	}
	if err := p.Explain(ctx, err); err != nil {
		return nil, err
	}
	if p.Shortcut != nil {
		result.Guaranteed, result.Guarantee = false, 0
	}
	for _, line := range p.describeStrata(result.ExcusedStrata, "the stratum ") {
		p.note("left unassigned: %s", line)
	}
	return result, nil
}

// refusePaper names what makes the problem more than one matroid.
func (p *Problem) refusePaper() error {
	var floors, ceilings []string
	for _, part := range p.Parts {
		switch {
		case part.IsFloor():
			floors = append(floors, part.Flag)
		case part.Plugin != "":
			ceilings = append(ceilings, "the ceiling of plugin "+part.Plugin)
		default:
			ceilings = append(ceilings, part.Flag)
		}
	}
	if p.forbidsPairs() {
		ceilings = append(ceilings, "infinite --distances")
	}
	if ceilings != nil {
		return usage.Errorf("--method paper needs one matroid and has no ceilings: with %s, use --method fast or best", words.And(ceilings))
	}
	return usage.Errorf("--method paper needs one matroid, which is not what you ask with %s: use --method fast or best", words.And(floors))
}

// Verify is [solve.Verify] for a column of blocks, with a fault worded in the table's
// own labels.
func (p *Problem) Verify(ctx context.Context, labels *table.Column) (*solve.Result, error) {
	result, err := solve.Verify(ctx, p.Problem, labels.Codes)
	fault, ok := errors.AsType[*solve.PartitionError](err)
	if !ok {
		return result, err
	}
	if fault.Fault == solve.WrongCount {
		return nil, p.explainWrongCount(labels)
	}
	unit, block := p.Name(ctx, fault.Unit), labels.Codes[fault.Unit]
	if fault.Fault == solve.NotPlaced {
		return nil, fmt.Errorf("%s is in no block: if units may be left out, say so with --target, --caliper or --missing drop", unit)
	}
	var members []int
	for at, code := range labels.Codes {
		if code == block {
			members = append(members, at)
		}
	}
	return nil, fmt.Errorf("block %s, which starts at %s, %s", table.Quote(labels.Levels[block]), unit, p.reason(ctx, fault, members))
}

// reason continues the sentence "The block …" for the block of members.
func (p *Problem) reason(ctx context.Context, fault *solve.PartitionError, members []int) string {
	switch fault.Fault {
	case solve.NotSpanning, solve.NotEnough:
		if short := p.shortfall(members); short != "" && fault.Fault == solve.NotSpanning {
			return "does not span: it has " + short
		} else if short != "" {
			return "falls short: it has " + short
		}
	case solve.TooLarge:
		return fmt.Sprintf("has %d units, but --max-size is %d", len(members), p.MaxSize)
	case solve.DoesNotFit:
		return "does not fit: it has " + family.CeilingAt(p.Parts, fault.Part).Exceeds(members)
	case solve.Forbidden:
		return "holds " + p.Name(ctx, p.forbiddenPair(members)...) + ", a pair that --distances forbids"
	case solve.TooWide:
		return p.calipers.tooWide(fault.Part)
	case solve.CrossesStrata:
		return "crosses the strata of --exact"
	case solve.NotConnected:
		return "is not connected in the graph of --adjacency"
	}
	return fault.Reason
}

// Explain words an error of the solver or the verifier in terms of the table. If a
// plugin has failed, that is the error. Nil stays nil.
func (p *Problem) Explain(ctx context.Context, err error) error {
	for _, part := range p.Parts {
		if failure := part.Err(); failure != nil {
			return p.constraint.Explain(failure)
		}
	}
	if blocks, ok := errors.AsType[*solve.BlocksError](err); ok {
		return p.explainBlocks(blocks)
	}
	if strata, ok := errors.AsType[*solve.StrataError](err); ok {
		return p.explainStrata(strata.Strata)
	}
	if size, ok := errors.AsType[*solve.SizeError](err); ok {
		return p.explainSize(size)
	}
	if misfits, ok := errors.AsType[*solve.MisfitError](err); ok {
		return p.explainMisfits(ctx, misfits)
	}
	if count, ok := errors.AsType[*solve.CountError](err); ok {
		return p.explainCount(ctx, count)
	}
	if errors.Is(err, framework.ErrInfeasible) && p.forbidsPairs() {
		return fmt.Errorf("%w\nGive --distances more pairs that are not infinite%s", err, p.orLeaveOut())
	}
	if errors.Is(err, solve.ErrNotFound) {
		return p.explainNotFound(err)
	}
	return p.constraint.Explain(err)
}
