// Package oracletest checks that an oracle is a matroid, that it keeps to its
// answers, and that each of its capabilities agrees with the plain question.
// [CheckRule] does the same for a rule, which must stay met as elements are added, and
// [CheckCeiling] for a ceiling, which must stay met as they leave.
//
// An oracle of up to 12 elements is checked on every subset, which proves the
// axioms, and a counterexample then has as few elements as any. A larger oracle
// is checked on seeded samples of up to 1,024 elements, and a counterexample is
// shrunk until no element can go. Sampling can miss a rare fault, so test a new
// family on many small instances too.
package oracletest

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/mbgm/mbgm-matroid/framework"
)

// TB is the part of [testing.TB] that [Test] uses.
type TB interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Test runs [Check] with the default options, and fails t with what it finds.
func Test(t TB, o framework.Oracle) {
	t.Helper()
	if err := Check(context.Background(), o, Options{}); err != nil {
		t.Fatalf("oracletest: %v", err)
	}
}

// Options tune a check. The zero value is a good default.
type Options struct {
	// Seed chooses the samples.
	Seed uint64
	// Questions is about how many questions to spend on samples, where a long
	// question counts as several. Zero means 50,000. Shrinking a counterexample
	// may take as many again.
	Questions int
}

const defaultQuestions = 50_000

// Check tests o. It returns a [*Counterexample] if o breaks a rule, the oracle's
// own error if a [framework.Remote] fails, and the context's error if that ends
// first. The same oracle and options give the same result.
func Check(ctx context.Context, o framework.Oracle, opts Options) error {
	return check(&checker{ctx: ctx, oracle: o}, opts)
}

func check(c *checker, opts Options) error {
	if opts.Questions <= 0 {
		opts.Questions = defaultQuestions
	}
	found := c.run(opts)
	if err := framework.Err(c.oracle); err != nil {
		return err
	}
	if found != nil {
		return found
	}
	return c.ctx.Err()
}

// roundsPerWave is how many samples of a remote oracle are checked at once.
const roundsPerWave = 16

// checkBasics tests what the other laws take for granted.
func (c *checker) checkBasics() *Counterexample {
	switch {
	case c.ceiling() != nil:
		return cmp.Or(c.checkEmptyFits(), c.checkBinRanges())
	case c.rule != nil:
		return nil
	}
	return cmp.Or(c.checkEmpty(), c.checkQuotaRanges())
}

func (c *checker) run(opts Options) *Counterexample {
	if found := c.valid(c.checkBasics()); found != nil {
		return found
	}
	n, sampling := c.oracle.Len(), opts.Questions
	if n <= exhaustiveLimit {
		if found := c.exhaust(stretch(0, n)); found != nil {
			return found
		}
		// Samples now add only other orders of the same sets.
		sampling = min(sampling, 1<<n)
	}
	limit, wave := c.spent+sampling, 1
	if c.remote() {
		wave = roundsPerWave
	}
	for first := 1; c.spent < limit && c.interrupted() == nil; first += wave {
		failed := c.each(wave, func(c *checker, i int) *failure {
			c.random = rand.New(rand.NewPCG(opts.Seed, uint64(first+i)))
			if c.rule != nil {
				return c.sampleRule(first + i)
			}
			return c.sample(first + i)
		})
		if failed != nil {
			return c.smallest(failed, opts.Questions)
		}
		c.history = c.history[:min(len(c.history), historyLimit)]
	}
	if c.rule != nil && c.ceiling() == nil && n > exhaustiveLimit {
		if failed := c.sweepSizes(opts.Seed); failed != nil {
			return c.smallest(failed, opts.Questions)
		}
	}
	return c.valid(c.replay())
}
