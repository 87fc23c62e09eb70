package framework

import (
	"fmt"
	"slices"
	"sync"
)

// Spanning returns the rule that a set spans o. Every matroid is a rule in this way.
func Spanning(o Oracle) Rule {
	s := &spanRule{oracle: o, rank: sync.OnceValue(func() int { return Rank(o) })}
	s.askers.New = func() any { return NewAsker(o) }
	return s
}

// MatroidOf returns the matroid that r asks a set to span, if [Spanning] made r.
func MatroidOf(r Rule) (Oracle, bool) {
	if s, ok := r.(*spanRule); ok {
		return s.oracle, true
	}
	return nil, false
}

type spanRule struct {
	oracle Oracle
	rank   func() int
	askers sync.Pool
}

func (s *spanRule) Len() int      { return s.oracle.Len() }
func (s *spanRule) Err() error    { return Err(s.oracle) }
func (s *spanRule) InFlight() int { return InFlight(s.oracle) }

func (s *spanRule) Enough(set []int) bool {
	rank := s.rank()
	if len(set) < rank {
		return false
	}
	asker := s.askers.Get().(*Asker)
	defer s.askers.Put(asker)
	return len(asker.Greedy(nil, set, rank)) == rank
}

func (s *spanRule) Reduce(dst, lists *Lists) {
	asker := s.askers.Get().(*Asker)
	defer s.askers.Put(asker)
	var bases Lists
	asker.GreedyBases(&bases, lists, s.rank())
	for i := range bases.Len() {
		if basis := bases.At(i); len(basis) == s.rank() {
			dst.Items = append(dst.Items, basis...)
		}
		dst.End()
	}
}

// All returns the rule that a set meets every one of the given rules, which must
// have the same elements.
func All(first Rule, rest ...Rule) Rule { return allOf{join(first, rest)} }

// Any returns the rule that a set meets at least one of the given rules, which
// must have the same elements.
func Any(first Rule, rest ...Rule) Rule { return anyOf{join(first, rest)} }

// PartsOf returns the rules that r asks for together: those given to [All], at any
// depth, or else r alone.
func PartsOf(r Rule) []Rule {
	all, ok := r.(allOf)
	if !ok {
		return []Rule{r}
	}
	var parts []Rule
	for _, part := range all.parts {
		parts = append(parts, PartsOf(part)...)
	}
	return parts
}

// joined is what "and" and "or" share.
type joined struct{ parts []Rule }

func join(first Rule, rest []Rule) *joined { return &joined{append([]Rule{first}, rest...)} }

func (j *joined) Len() int { return j.parts[0].Len() }

func (j *joined) Err() error {
	for _, part := range j.parts {
		if part.Len() != j.Len() {
			return fmt.Errorf("rules on %d and on %d elements cannot be combined", j.Len(), part.Len())
		}
		if err := RuleErr(part); err != nil {
			return err
		}
	}
	return nil
}

func (j *joined) InFlight() (most int) {
	for _, part := range j.parts {
		most = max(most, RuleInFlight(part))
	}
	return most
}

type allOf struct{ *joined }

func (a allOf) Enough(set []int) bool {
	return !slices.ContainsFunc(a.parts, func(part Rule) bool { return !part.Enough(set) })
}

type anyOf struct{ *joined }

func (a anyOf) Enough(set []int) bool {
	return slices.ContainsFunc(a.parts, func(part Rule) bool { return part.Enough(set) })
}
