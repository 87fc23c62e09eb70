// Package plugincheck tests a plugin on a user's table: the protocol, the matroid
// axioms, determinism, and the promise of interchangeable rows.
package plugincheck

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// Interchange is the rule that a plugin takes on by declaring that rows with
// equal cells are interchangeable.
const Interchange oracletest.Rule = "interchangeable rows"

// A Subject is a plugin to test. Its Config should have AskAlways set.
type Subject struct {
	Config host.Config
	Plugin *host.Plugin // started from Config, and not yet loaded
	Rows   int
	Cells  map[string][]string
}

// Run tests s, and calls passed with a line for each test that it passes. A rule
// that is broken is an [*oracletest.Counterexample]. Other errors are the
// plugin's failures, or the context's.
func Run(ctx context.Context, s Subject, options oracletest.Options, passed func(string)) error {
	oracle, err := s.Plugin.Load(s.Rows, s.Cells)
	if err != nil {
		return err
	}
	passed(fmt.Sprintf("protocol: it starts, describes itself and loads %d rows", s.Rows))
	if err := oracletest.Check(ctx, oracle, options); err != nil {
		return err
	}
	rank := framework.Rank(oracle)
	if err := oracle.Err(); err != nil {
		return err
	}
	passed(fmt.Sprintf("axioms: no counterexample found; the rank is %d", rank))

	random := rand.New(rand.NewPCG(options.Seed, 1))
	sets := sample(ctx, oracle, rank, random)
	if err := s.checkRestart(ctx, oracle, sets); err != nil {
		return err
	}
	passed("determinism: the answers hold in any order, and in a second process")
	if !s.Plugin.InterchangeableRows() {
		return nil
	}
	if err := verdict(ctx, checkInterchange(ctx, oracle, s.twins(), sets, random), oracle); err != nil {
		return err
	}
	passed("interchangeable rows: swapping rows with equal cells changes no answer")
	return nil
}

// verdict returns what was found, unless a failure makes it worthless.
func verdict(ctx context.Context, found *oracletest.Counterexample, oracles ...*host.Oracle) error {
	for _, o := range oracles {
		if err := o.Err(); err != nil {
			return err
		}
	}
	if ctx.Err() != nil || found == nil {
		return ctx.Err()
	}
	return found
}

// sample returns sets at the edge of independence, where a fault shows soonest:
// the greedy basis of a random list, alone and with another row of that list.
func sample(ctx context.Context, o *host.Oracle, rank int, random *rand.Rand) [][]int {
	const lists, longest = 500, 200
	var sets [][]int
	asker := framework.NewAsker(o)
	for i := 0; i < lists && o.Len() > 0 && ctx.Err() == nil; i++ {
		var list []int
		for range 1 + random.IntN(min(3*rank+2, longest)) {
			if row := random.IntN(o.Len()); !slices.Contains(list, row) {
				list = append(list, row)
			}
		}
		basis := asker.Greedy(nil, list, rank)
		sets = append(sets, basis)
		if at := slices.IndexFunc(list, func(row int) bool { return !slices.Contains(basis, row) }); at >= 0 {
			sets = append(sets, append(slices.Clone(basis), list[at]))
		}
	}
	return sets
}

// shrink drops rows of set for as long as the fault shows.
func shrink(set []int, shows func([]int) bool) []int {
	for at := 0; at < len(set); at++ {
		if smaller := slices.Delete(slices.Clone(set), at, at+1); shows(smaller) {
			set, at = smaller, -1
		}
	}
	return set
}

// checkRestart catches a set-up that depends on the clock, on chance, or on the
// order of a hash table.
func (s Subject) checkRestart(ctx context.Context, first *host.Oracle, sets [][]int) error {
	plugin, err := host.Start(ctx, s.Config)
	if err != nil {
		return err
	}
	defer plugin.Close()
	second, err := plugin.Load(s.Rows, s.Cells)
	if err != nil {
		return err
	}
	differs := func(set []int) bool { return ctx.Err() == nil && first.Independent(set) != second.Independent(set) }
	var found *oracletest.Counterexample
	if at := slices.IndexFunc(sets, differs); at >= 0 {
		found = &oracletest.Counterexample{
			Rule:   oracletest.Determinism,
			Reason: "A is independent in one run of the plugin and dependent in another",
			Sets:   []oracletest.Set{{Name: "A", Elements: shrink(sets[at], differs)}},
		}
	}
	return verdict(ctx, found, first, second)
}
