package check

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A Certificate has the fields of the solver's certificate.
type Certificate struct {
	Kind          string
	Units, Shared []int
}

// ErrUnfinished says that a check ran out of work, and so decided nothing.
var ErrUnfinished = errors.New("its check did not finish, so it is neither confirmed nor refuted")

// Work is counted in steps of about one distance each.
const (
	localQuestion  = 16
	remoteQuestion = 4096 // a round trip to another process
)

// A proof is the check of one certificate.
type proof struct {
	*Checker
	ctx    context.Context
	block  []int
	blocks int // how many a partition must have, or 0
	// limit is the bound less the tolerance. Lowering it only makes fewer sets
	// narrow enough, which keeps every true certificate true.
	limit  float64
	askers []*framework.Asker // by matroid

	work, budget, questionWork int64
}

var arguments = map[string]func(p *proof, units, shared []int) error{
	"zero":      func(*proof, []int, []int) error { return errors.New("it holds no evidence") },
	"ball":      (*proof).centres,
	"centres":   (*proof).centres,
	"component": (*proof).component,
	"barrier":   (*proof).barrier,
	"crowd":     (*proof).crowd,
	"colouring": (*proof).colouring,
	"search":    (*proof).search,
}

// Bound returns nil if the certificate proves that no partition costs less than
// bound, within the tolerance. Where units may be left out, that is said of
// partitions which place the required units that block places.
//
// If the budget of steps or the context ends first, the error matches
// [ErrUnfinished] or the context's error.
func (c *Checker) Bound(ctx context.Context, block []int, bound float64, certificate Certificate, budget int64) error {
	p := &proof{Checker: c, ctx: ctx, block: block, limit: bound * (1 - Tolerance), budget: budget, questionWork: localQuestion}
	if err := p.checkForm(bound, certificate); err != nil || bound == 0 {
		return err
	}
	p.blocks = c.Count
	if c.Most {
		part, err := NewPartition(block)
		if err != nil {
			return err
		}
		p.blocks = part.members.Len()
	}
	for _, m := range c.matroids {
		p.askers = append(p.askers, framework.NewAsker(m.direct))
	}
	if c.inFlight() > 0 {
		p.questionWork = remoteQuestion
	}
	shared := slices.Compact(slices.Sorted(slices.Values(certificate.Shared)))
	if err := arguments[certificate.Kind](p, certificate.Units, shared); err != nil {
		return fmt.Errorf("the certificate does not prove the bound %v: %w", bound, err)
	}
	return nil
}

func (p *proof) checkForm(bound float64, c Certificate) error {
	n := p.Space.Len()
	outside := func(u int) bool { return u < 0 || u >= n }
	switch {
	case !(bound >= 0) || math.IsInf(bound, 1):
		return fmt.Errorf("the bound %v is not a distance", bound)
	case arguments[c.Kind] == nil:
		return fmt.Errorf("there is no kind of certificate called %q", c.Kind)
	case slices.ContainsFunc(c.Units, outside) || slices.ContainsFunc(c.Shared, outside):
		return errors.New("the certificate names a unit that the problem does not have")
	case len(slices.Compact(slices.Sorted(slices.Values(c.Units)))) < len(c.Units):
		return errors.New("the certificate names a unit twice")
	case (p.leavesOut() || p.Most) && len(p.block) != n:
		return fmt.Errorf("there are blocks for %d units, but the problem has %d", len(p.block), n)
	case slices.ContainsFunc(c.Units, func(u int) bool { return !p.mustPlace(u) }):
		return errors.New("the certificate rests on a unit that need not be placed")
	}
	return nil
}

func (p *proof) mustPlace(u int) bool {
	return p.required(u) && (!p.leavesOut() || p.block[u] != Unassigned)
}

// stopped returns why the check must end undecided, or nil.
func (p *proof) stopped() error {
	if p.work > p.budget {
		return ErrUnfinished
	}
	return p.ctx.Err()
}

// near reports whether the distance, the strata and the covariates' calipers let
// u and v be in one block that is narrower than the bound. The ball of u is the
// units that are near it.
func (p *proof) near(u, v int) bool {
	p.work++
	if p.stratum(u) != p.stratum(v) || p.Space.Distance(u, v) >= p.limit {
		return false
	}
	for _, c := range p.Covariates {
		if math.Abs(c.Values[u]-c.Values[v]) > Widen(c.Width) {
			return false
		}
	}
	return true
}

// A forest has a tree for each stratum.
type forest map[int]*tree

func (p *proof) newForest(units []int) forest {
	byStratum, trees := map[int][]int{}, forest{}
	for _, u := range units {
		byStratum[p.stratum(u)] = append(byStratum[p.stratum(u)], u)
	}
	for stratum, members := range byStratum {
		trees[stratum] = newTree(p.Space, members)
	}
	return trees
}

// eachNear calls visit with each unit of the forest that is near u. If visit
// returns true, the unit leaves the forest.
func (p *proof) eachNear(f forest, u int, visit func(v int) (remove bool)) {
	steps := f[p.stratum(u)].around(p.Space, u, p.limit, func(v int) bool { return p.near(u, v) && visit(v) })
	p.work += steps
}

func (p *proof) marks(units []int) []bool {
	marked := make([]bool, p.Space.Len())
	for _, u := range units {
		marked[u] = true
	}
	return marked
}
