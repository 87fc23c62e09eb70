package oracletest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
)

// TestRule runs [CheckRule] with the default options, and fails t with what it finds.
func TestRule(t TB, r framework.Rule) {
	t.Helper()
	if err := CheckRule(context.Background(), r, Options{}); err != nil {
		t.Fatalf("oracletest: %v", err)
	}
}

// CheckRule is [Check] for a rule: it tests that a set that is enough stays so when
// elements are added, that r keeps to its answers, and that its capabilities agree
// with the plain question.
func CheckRule(ctx context.Context, r framework.Rule, opts Options) error {
	return check(&checker{ctx: ctx, oracle: ruleOracle{r}, rule: r}, opts)
}

// A ruleOracle puts a rule's plain question in the place of a matroid's.
type ruleOracle struct{ framework.Rule }

func (r ruleOracle) Independent(set []int) bool { return r.Enough(set) }
func (r ruleOracle) Err() error                 { return framework.RuleErr(r.Rule) }
func (r ruleOracle) InFlight() int              { return framework.RuleInFlight(r.Rule) }

// monotony is the law that if a is enough and b holds it, so is b.
func monotony(c *checker, a, b []int) *Counterexample {
	if len(without(a, b)) > 0 || !c.ask(a) || c.ask(b) {
		return nil
	}
	if c.ceiling() != nil {
		return broken(Heredity, "A fits, but its subset B does not", b, a)
	}
	return broken(Monotonicity, "A is enough, but B, which holds all of A, is not", a, b)
}

// ruleBreach looks for a set that is enough and lacks one element of mask, while
// mask is not enough. If there is none for any mask, the rule is monotone.
func (m *minor) ruleBreach(mask int) (l law, a, b []int) {
	for xs := mask; xs != 0 && !m.independent[mask]; xs &= xs - 1 {
		if x := xs & -xs; m.independent[mask^x] {
			return monotony, m.set(mask ^ x), m.set(mask)
		}
	}
	return nil, nil, nil
}

// minimal returns the minimal subset of list, by the plain question.
func (c *checker) minimal(list []int) []int {
	var lists, found framework.Lists
	lists.Append(list)
	framework.Reduce(framework.RuleFunc(c.oracle.Len(), func(set []int) bool { return c.ask(set) }), &found, &lists)
	return found.Items
}

// sampleRule checks every law of a rule on one random list.
func (c *checker) sampleRule(round int) *failure {
	n := c.oracle.Len()
	list := c.draw(min(sampleSize(round), n))
	// A rule may need more elements than a sample has, and may turn down only
	// sets of that size. So some rounds take a long list from all over the table.
	const roundsPerLong = 16
	if round%roundsPerLong == 1 && round < longestSample {
		list = c.random.Perm(min(n, longestRuleSample))
		for i := range list {
			list[i] = list[i]*(n/len(list)) + round%(n/len(list))
		}
	}
	var enough []int // the shortest prefix tried that is enough
	for size := 0; size < len(list); {
		size = min(len(list), size+1+size/shortestSample*(1+size/longestSample))
		if met := c.ask(list[:size]); met && enough == nil {
			enough = list[:size]
		} else if !met && enough != nil {
			return c.repeat(monotony, enough, list[:size])
		}
		if c.ceiling() != nil && enough != nil && size >= max(longestSample, 2*len(enough)) {
			break // a ceiling's test may be slow on sets far larger than any block
		}
	}
	sets := [][]int{head(list, shortestSample)}
	if len(enough) > longestSample && c.ceiling() != nil {
		sets = append(sets, enough) // so that large bins are tested too
	}
	if enough != nil && len(enough) <= longestSample {
		// Faults gather where sets become enough. So fix all of a minimal set but a
		// few members, and try every way to fill their places.
		least := c.shuffled(c.minimal(enough))
		loose := head(least, 1+c.random.IntN(3))
		others := head(without(c.draw(min(n, len(least)+6)), least), 6-len(loose))
		if failed := c.checkAxioms(c.tabulate(least[len(loose):], slices.Concat(loose, others))); failed != nil {
			return failed
		}
		sets = append(sets, least, least[len(loose):], enough)
	}
	for _, set := range sets {
		if failed := c.try(steadiness, set, nil); failed != nil {
			return failed
		}
		c.history = append(c.history, answer{set, c.ask(set)})
	}
	return c.tryCapabilities(sets[len(sets)-1], sets[0])
}

// sweepSizes looks for a set that is enough, if all elements together are not. Any
// such set breaks the axiom. A rule with an upper limit may accept only a few sizes,
// which samples would step over, so this tries every prefix of one random order.
func (c *checker) sweepSizes(seed uint64) *failure {
	n := c.oracle.Len()
	if c.ask(stretch(0, n)) {
		return nil
	}
	// Every size up to 2,048, and then steps of under 1%, make ten million elements in all.
	const everySize, stepsPerDoubling = 2048, 128
	var sizes []int
	for size := 1; size < min(n, longestRuleSample); size++ {
		sizes = append(sizes, size)
		if size > everySize {
			size += size / stepsPerDoubling
		}
	}
	order := rand.New(rand.NewPCG(seed, 0)).Perm(n)
	return c.each(len(sizes), func(c *checker, i int) *failure {
		if !c.ask(order[:sizes[i]]) {
			return nil
		}
		enough, spoilt := sizes[i], n
		for spoilt-enough > 1 {
			if middle := (enough + spoilt) / 2; c.ask(order[:middle]) {
				enough = middle
			} else {
				spoilt = middle
			}
		}
		return c.repeat(monotony, order[:enough], order[:spoilt])
	})
}

// reducing is the law that Reduce finds the minimal subsets of a batch that holds
// a and b.
func reducing(c *checker, a, b []int) *Counterexample {
	reducer, ok := c.rule.(framework.Reducer)
	if !ok {
		return nil
	}
	lists := [][]int{a, nil, b}
	var batch framework.Lists
	for _, list := range lists {
		batch.Append(list)
	}
	c.charge(len(batch.Items))
	got, fault := appended(len(lists), func(dst *framework.Lists) { reducer.Reduce(dst, &batch) })
	if fault != "" {
		return broken(Capability, "Reduce, given A, an empty list and B, "+fault, a, b)
	}
	if !slices.Equal(batch.Items, slices.Concat(a, b)) {
		return broken(Arguments, "Reduce changed its lists A and B", a, b)
	}
	for i, list := range lists {
		if want := c.minimal(list); !slices.Equal(got[i], want) {
			return broken(Capability, "Reduce of A gave B, where the plain question gives C", list, got[i], want)
		}
	}
	return nil
}

// summing is the law that the amounts and the plain question agree on a, and on a
// without its last element.
func summing(c *checker, a, _ []int) *Counterexample {
	holder, ok := c.rule.(framework.SumHolder)
	if !ok {
		return nil
	}
	amounts, least, ok := holder.Sum()
	if !ok {
		return nil
	}
	if len(amounts) != c.rule.Len() {
		return broken(Capability, fmt.Sprintf("the Sum gives an amount for %d elements of %d", len(amounts), c.rule.Len()))
	}
	for _, set := range [][]int{a, head(a, max(0, len(a)-1))} {
		var total int64
		for _, e := range set {
			if amounts[e] < 0 || amounts[e] > least {
				return broken(Capability, fmt.Sprintf("the Sum gives A the amount %d, which is not from 0 to %d", amounts[e], least), []int{e})
			}
			total = min(total+amounts[e], least)
		}
		if met := c.ask(set); met != (total >= least) {
			return broken(Capability, fmt.Sprintf("A is %s by the Sum, but %s by the plain question", c.verdict(!met), c.verdict(met)), set)
		}
	}
	return nil
}
