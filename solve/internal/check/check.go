// Package check tests a partition, and the certificate of a lower bound, against
// the problem as it was stated.
//
// It is written to be read by someone who does not trust the solver, and shares
// no search, index or cache with it. All that it knows comes from the space's
// distances and from the answers of the oracle, the rule and the ceiling.
// Only where it counts blocks does it also read a ceiling's totals.
package check

import (
	"cmp"
	"math"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
)

// Tolerance is the share by which two lengths may differ and still count as
// equal. It is far above what another processor's arithmetic or a file's digits
// can change, and far below any difference that matters to a user.
const Tolerance = 1e-9

// Widen returns the most that a solver should allow under a caliper. It admits
// values that exceed the caliper only by rounding, such as 32.2 - 30.2 under 2,
// and leaves half of the tolerance for the machine that checks.
func Widen(caliper float64) float64 { return caliper * (1 + Tolerance/2) }

// A Problem has the fields of the solver's problem, already validated.
type Problem struct {
	Space            metric.Space
	Oracle           framework.Oracle
	Rule             framework.Rule
	Ceiling          framework.Ceiling
	MinSize, MaxSize int
	Strata           []int
	Required         []bool
	Adjacency        [][2]int
	// Count is the number of blocks that there must be, or 0. With Most, a bound speaks
	// of as many as its partition has.
	Count      int
	Most       bool
	Caliper    float64
	Covariates []Covariate
}

// A Covariate has values that differ by at most Width within a block.
type Covariate struct {
	Values []float64
	Width  float64
}

// A Checker checks answers to one problem.
type Checker struct {
	Problem
	threads  int
	matroids []matroid // never empty: the least size is part of each
	rules    []rule    // the parts of the rule that are no matroid
	ceilings []framework.Ceiling
	largest  int // the size that MaxSize and the ceilings allow
	graph    *framework.Lists
}

// New returns a checker that runs on the given number of threads. It finds each
// matroid's rank by asking about every unit. With trustRanks it lets the oracle
// answer from its quotas or its cache instead, which is much cheaper for a plugin.
func New(p Problem, threads int, trustRanks bool) *Checker {
	c := &Checker{Problem: p, threads: threads}
	if p.Oracle != nil {
		c.matroids = append(c.matroids, newMatroid(p.Oracle, ownOracle, p.MinSize, trustRanks))
	}
	if p.Rule != nil {
		for i, part := range framework.PartsOf(p.Rule) {
			if oracle, ok := framework.MatroidOf(part); ok {
				c.matroids = append(c.matroids, newMatroid(oracle, i, p.MinSize, trustRanks))
			} else {
				c.rules = append(c.rules, rule{framework.DirectRule(part), i})
			}
		}
	}
	if c.matroids == nil {
		nothing := framework.Func(0, func(set []int) bool { return len(set) == 0 })
		c.matroids = []matroid{newMatroid(nothing, ownOracle, p.MinSize, false)}
	}
	c.ceilings, c.largest = framework.CeilingsOf(framework.DirectCeiling(p.Ceiling)), min(math.MaxInt32, cmp.Or(p.MaxSize, math.MaxInt32))
	for _, ceiling := range c.ceilings {
		if bins, ok := framework.BinsOf(ceiling); ok && bins.Amount == nil {
			room := int64(0)
			for _, most := range bins.Most {
				room += min(most, math.MaxInt32)
			}
			c.largest = int(min(int64(c.largest), room))
		}
	}
	if p.Adjacency != nil {
		c.graph = listsBy(p.Space.Len(), func(add func(list, item int)) {
			for _, edge := range p.Adjacency {
				add(edge[0], edge[1])
				add(edge[1], edge[0])
			}
		})
	}
	return c
}

// Err returns the first failure of the oracle, the rule or the ceiling. After one, their
// answers mean nothing, and neither do the checker's.
func (c *Checker) Err() error {
	return cmp.Or(framework.Err(c.Oracle), framework.RuleErr(c.Rule), framework.CeilingErr(c.Ceiling))
}

// inFlight is positive if questions go to another process.
func (c *Checker) inFlight() int {
	return max(framework.InFlight(c.Oracle), framework.RuleInFlight(c.Rule), framework.CeilingInFlight(c.Ceiling))
}

func (c *Checker) required(u int) bool { return c.Required == nil || c.Required[u] }

// leavesOut reports whether even required units may be left out.
func (c *Checker) leavesOut() bool { return c.Caliper > 0 || len(c.Covariates) > 0 }

func (c *Checker) stratum(u int) int {
	if c.Strata == nil {
		return 0
	}
	return c.Strata[u]
}

// listsBy sorts items into n lists. It calls each twice, to count and to fill.
func listsBy(n int, each func(add func(list, item int))) *framework.Lists {
	ends := make([]int, n)
	each(func(list, _ int) { ends[list]++ })
	total := 0
	for list, size := range ends {
		ends[list], total = total, total+size
	}
	items := make([]int, total)
	each(func(list, item int) {
		items[ends[list]] = item
		ends[list]++
	})
	return &framework.Lists{Items: items, Ends: ends}
}

// reach returns the units that start can reach in the graph, in breadth-first
// order. It asks enter before each step, and lists a unit each time it is admitted.
func (c *Checker) reach(start int, enter func(from, to int) bool) []int {
	reached := []int{start}
	for i := 0; i < len(reached); i++ {
		for _, v := range c.graph.At(reached[i]) {
			if v != start && enter(reached[i], v) {
				reached = append(reached, v)
			}
		}
	}
	return reached
}
