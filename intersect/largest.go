package intersect

import (
	"context"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// A Result is a largest set that is independent in two matroids.
type Result struct {
	// Elements is the set, in increasing order.
	Elements []int
	// Certificate is Edmonds' dual set, in increasing order. Its rank in the
	// first matroid, plus the rank of all other elements in the second, is
	// len(Elements), and no common independent set is larger than such a sum.
	Certificate []int
	// Calls counts the questions put to both oracles: one for each plain
	// question, and one for each element or list that a capability is asked about.
	Calls int
	// Phases counts the rounds of shortest augmenting paths that followed the
	// greedy start.
	Phases int
}

// Largest returns a largest set that is independent in both matroids, which must
// have the same number of elements.
//
// It is Cunningham's algorithm. For n elements and an answer of size r it asks
// O(n·r^1.5) plain questions, and keeps O(n) memory. The error is that of ctx,
// of a failed [framework.Remote] oracle, or [ErrNotMatroid].
func Largest(ctx context.Context, first, second framework.Oracle) (*Result, error) {
	if err := sameGround(first, second); err != nil {
		return nil, err
	}
	n := first.Len()
	whole := newCopies(newProbe(ctx, first), n, &framework.Lists{Items: upTo(n), Ends: []int{n}})
	other := &oracleRival{probe: newProbe(ctx, second), members: &whole.members[0]}
	result := &Result{}

	firstSet, secondSet := framework.NewSet(first), framework.NewSet(second)
	for e := 0; e < n && ctx.Err() == nil; e++ {
		result.Calls++
		if !firstSet.Accepts(e) {
			continue
		}
		result.Calls++
		if secondSet.Add(e) {
			result.Calls++
			firstSet.Add(e)
			whole.flip(e)
		}
	}

	s := search{first: whole, second: other, stop: func() error { return interrupted(ctx, first, second) }}
	if err := s.run(); err != nil {
		return nil, err
	}
	result.Elements, result.Phases = whole.members[0], s.phases
	common := whole.probe.Independent(result.Elements) && other.probe.Independent(result.Elements)
	if err := s.stop(); err != nil {
		return nil, err
	}
	if !common {
		return nil, ErrNotMatroid
	}
	result.Calls += whole.probe.calls + other.probe.calls
	result.Certificate = []int{}
	for e, label := range s.label {
		if label == 0 {
			result.Certificate = append(result.Certificate, e)
		}
	}
	return result, nil
}

// Check returns nil if Elements is independent in both matroids and Certificate
// proves that no larger set is. It trusts nothing but the oracles. Otherwise the
// error matches [ErrCertificate], or is that of a failed oracle.
func (r *Result) Check(first, second framework.Oracle) error {
	return blame(r.check(first, second), first, second)
}

func (r *Result) check(first, second framework.Oracle) error {
	if err := checkCommon(first, second, r.Elements); err != nil {
		return err
	}
	rest, err := complement(first.Len(), r.Certificate)
	if err != nil {
		return err
	}
	if bound := framework.RankOf(first, r.Certificate) + framework.RankOf(second, rest); bound != len(r.Elements) {
		return refuted("it allows %d elements, but the set has %d", bound, len(r.Elements))
	}
	return nil
}

func checkCommon(first, second framework.Oracle, set []int) error {
	if err := sameGround(first, second); err != nil {
		return refuted("%v", err)
	}
	if _, err := complement(first.Len(), set); err != nil {
		return err
	}
	if !first.Independent(set) {
		return refuted("the set is dependent in the first matroid")
	}
	if !second.Independent(set) {
		return refuted("the set is dependent in the second matroid")
	}
	return nil
}

// complement returns the elements below n that are not in set, if set is one.
func complement(n int, set []int) ([]int, error) {
	in := make([]bool, n)
	for _, e := range set {
		if e < 0 || e >= n || in[e] {
			return nil, refuted("element %d is repeated, or is not one of the %d elements", e, n)
		}
		in[e] = true
	}
	rest := make([]int, 0, n-len(set))
	for e := range n {
		if !in[e] {
			rest = append(rest, e)
		}
	}
	return rest, nil
}

func upTo(n int) []int {
	all := make([]int, n)
	for e := range all {
		all[e] = e
	}
	return all
}

// An oracleRival is any oracle as the second matroid of a search with one pool,
// in which each element is its own copy.
type oracleRival struct {
	probe   *probe
	members *[]int // the search's set

	kept, offered []int // scratch
}

func (r *oracleRival) accepted(dst, outsiders []int) []int {
	r.probe.offer(*r.members, outsiders, nil)
	return r.probe.collect(dst)
}

func (r *oracleRival) displaced(dst, outsiders []int, fresh func(int) bool) []int {
	r.probe.circuits(*r.members, outsiders, func(_ int, circuit []int) {
		r.kept = among(r.kept[:0], *r.members, circuit)
		for _, member := range r.kept {
			if fresh(member) {
				dst = append(dst, member)
			}
		}
	})
	return dst
}

func (r *oracleRival) replacing(dst []int, member int, layer []int, live func(int) bool) []int {
	r.kept, r.offered = r.kept[:0], r.offered[:0]
	for _, y := range *r.members {
		if y != member {
			r.kept = append(r.kept, y)
		}
	}
	for _, x := range layer {
		if live(x) {
			r.offered = append(r.offered, x)
		}
	}
	r.probe.offer(r.kept, r.offered, nil)
	return r.probe.collect(dst)
}

func (*oracleRival) joined(int) {}

// among appends to dst the elements of list that are in sorted.
func among(dst, sorted, list []int) []int {
	for _, e := range list {
		if _, ok := slices.BinarySearch(sorted, e); ok {
			dst = append(dst, e)
		}
	}
	return dst
}
