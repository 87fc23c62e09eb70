package host

import (
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A reply holds answers that have the shape that their questions demand.
type reply struct {
	independent              []bool
	bases, circuits, minimal framework.Lists
	tests                    int64
}

func (r *reply) counts() framework.Questions {
	plain := int64(len(r.independent))
	return framework.Questions{
		Plain: plain, Bases: int64(r.bases.Len()), Circuits: int64(r.circuits.Len()), Reductions: int64(r.minimal.Len()),
		Tests: max(r.tests, plain),
	}
}

// checkReply fails with words that continue "the plugin …".
func checkReply(q *wire.Questions, a *wire.Answers) (*reply, error) {
	r := &reply{independent: a.GetIndependent(), tests: int64(a.GetTests())}
	if got, want := len(r.independent), len(q.GetSets().GetSizes()); got != want {
		return nil, fmt.Errorf("gave %d answers to %d plain questions", got, want)
	}
	if err := unpack(&r.bases, a.GetBases(), len(q.GetLimits()), "bases"); err != nil {
		return nil, err
	}
	if err := unpack(&r.circuits, a.GetCircuits(), len(q.GetOutsiders().GetRows()), "circuits"); err != nil {
		return nil, err
	}
	if err := unpack(&r.minimal, a.GetMinimal(), len(q.GetReduce().GetSizes()), "minimal subsets"); err != nil {
		return nil, err
	}
	for i, list := range q.GetReduce().All() {
		if err := checkPart(r.minimal.At(i), list); err != nil {
			return nil, fmt.Errorf("gave a minimal subset %w", err)
		}
	}
	for i, list := range q.GetGreedy().All() {
		basis := r.bases.At(i)
		if limit := int(q.GetLimits()[i]); len(basis) > limit {
			return nil, fmt.Errorf("kept %d rows of a list whose limit is %d", len(basis), limit)
		}
		if err := checkPart(basis, list); err != nil {
			return nil, fmt.Errorf("gave a basis %w", err)
		}
	}
	next := 0
	for i, set := range q.GetIndependent().All() {
		for range q.GetOutsiders().GetSizes()[i] {
			circuit, outsider := r.circuits.At(next), int(q.GetOutsiders().GetRows()[next])
			next++
			if len(circuit) == 0 {
				continue
			}
			if last := circuit[len(circuit)-1]; last != outsider {
				return nil, fmt.Errorf("gave a circuit for id %d that ends in id %d", outsider, last)
			}
			if err := checkPart(circuit[:len(circuit)-1], set); err != nil {
				return nil, fmt.Errorf("gave a circuit %w", err)
			}
		}
	}
	return r, nil
}

func unpack(dst *framework.Lists, lists *wire.Lists, want int, what string) error {
	if got := len(lists.GetSizes()); got != want {
		return fmt.Errorf("gave %d %s where %d were asked for", got, what, want)
	}
	if !lists.Consistent() {
		return fmt.Errorf("gave %s whose sizes do not add up to their %d rows", what, len(lists.GetRows()))
	}
	dst.Items = wire.Widen(make([]int, 0, len(lists.GetRows())), lists.GetRows())
	dst.Ends = make([]int, want)
	end := 0
	for i, size := range lists.GetSizes() {
		end += int(size)
		dst.Ends[i] = end
	}
	return nil
}

// checkPart checks that part is a subsequence of list, and so in range.
func checkPart(part []int, list []uint32) error {
	rest := list
	for _, row := range part {
		at := slices.Index(rest, uint32(row))
		switch {
		case at >= 0:
			rest = rest[at+1:]
		case slices.Contains(list, uint32(row)):
			return fmt.Errorf("with id %d repeated or out of order", row)
		default:
			return fmt.Errorf("with id %d, which is out of range or was not in the question", row)
		}
	}
	return nil
}
