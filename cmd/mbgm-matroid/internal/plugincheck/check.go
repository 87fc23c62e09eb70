// Package plugincheck tests a plugin on a user's table: the axioms of a matroid, a
// rule or a ceiling, determinism, and the promise of interchangeable rows.
package plugincheck

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

const (
	// DefaultQuestions is what the command plugin check spends on samples.
	DefaultQuestions = 10_000
	// smallTable is the most rows on which Quick is the whole of Run. Beyond it, a
	// second process and so many questions would be a large share of a solve.
	smallTable = 200
	// fewestQuestions is what Quick spends at least. Faults in the axioms are seldom
	// rare, and most show in the first few hundred.
	fewestQuestions = 2000
	// quickTime ends Quick, and the check of a bound, for a plugin that is very slow.
	quickTime = 10 * time.Second
	// questionsPerSet is how many questions of the budget earn one set for the tests
	// of determinism and of interchangeable rows.
	questionsPerSet = 20
)

// Run tests a loaded plugin, and calls passed with a line for each test that it
// passes. A counterexample is a [*Fault]. Other errors are the plugin's failures, or
// the context's.
func Run(ctx context.Context, s *Subject, options oracletest.Options, passed func(string)) error {
	return s.explain(s.test(ctx, plan{options: options, thorough: true, passed: passed}))
}

// Quick is the seeded check before a solve. On a small table it is [Run] with the
// default options. On a larger one it spends a question for every two rows, within
// limits, and starts no second process. See [Bound] for the check after the solve.
func Quick(ctx context.Context, s *Subject) error {
	p := plan{options: oracletest.Options{Questions: DefaultQuestions}, thorough: s.Rows <= smallTable}
	if !p.thorough {
		p.options.Questions = min(max(s.Rows/2, fewestQuestions), DefaultQuestions)
	}
	limited, cancel := context.WithTimeout(ctx, quickTime)
	defer cancel()
	err := s.explain(s.test(limited, p))
	if errors.Is(err, context.DeadlineExceeded) {
		return ctx.Err()
	}
	s.exhausted = s.Rows <= mostExhausted
	return err
}

type plan struct {
	options  oracletest.Options
	thorough bool
	passed   func(string) // nil in a quick check
}

func (p plan) report(line string) {
	if p.passed != nil {
		p.passed(line)
	}
}

// explain turns a counterexample into a [Fault], and returns other errors as they are.
func (s *Subject) explain(err error) error {
	if found, ok := errors.AsType[*oracletest.Counterexample](err); ok {
		return s.fault(found)
	}
	return err
}

func (s *Subject) test(ctx context.Context, p plan) error {
	var second *secondProcess
	if p.thorough && !host.Attached(s.Path) {
		second = s.startSecond(ctx)
		defer second.close()
	}
	if err := s.checkAxioms(ctx, p); err != nil {
		return err
	}
	if second == nil && !s.Plugin.InterchangeableRows() {
		return nil
	}
	random := rand.New(rand.NewPCG(p.options.Seed, 1))
	sets := s.sample(ctx, min(p.options.Questions, DefaultQuestions)/questionsPerSet, random)
	if second != nil {
		again, err := second.wait()
		if err == nil {
			err = verdict(ctx, checkRestart(ctx, s.tester(), again.tester(), sets), s, again)
		} else if p.passed == nil {
			err = nil // a solve needs only one process
		}
		if err != nil {
			return err
		}
		p.report("determinism: the answers hold in any order, and in a second process")
	}
	if !s.Plugin.InterchangeableRows() {
		return nil
	}
	alone := firstRows(s.Rows)
	if !p.thorough {
		random.Shuffle(len(alone), func(i, j int) { alone[i], alone[j] = alone[j], alone[i] })
		alone = alone[:min(len(alone), p.options.Questions/2)]
	}
	twins := s.twins(append(slices.Concat(sets...), alone...))
	if err := verdict(ctx, checkInterchange(ctx, s.tester(), twins, alone, sets, random), s); err != nil {
		return err
	}
	p.report("interchangeable rows: swapping rows with equal cells changes no answer")
	return nil
}

func (s *Subject) checkAxioms(ctx context.Context, p plan) error {
	var err error
	switch {
	case s.Ceiling != nil:
		err = oracletest.CheckCeiling(ctx, s.Ceiling.Direct(), p.options)
	case s.Rule != nil:
		err = oracletest.CheckRule(ctx, s.Rule.Unaided(), p.options)
	default:
		err = oracletest.Check(ctx, s.Oracle.Unaided(), p.options)
	}
	if err != nil || p.passed == nil {
		return err
	}
	finding := s.finding(ctx)
	if err := verdict(ctx, nil, s); err != nil {
		return err
	}
	p.report(finding)
	return nil
}

// finding is the line for a plugin that has passed the tests of its axioms.
func (s *Subject) finding(ctx context.Context) string {
	switch {
	case s.Ceiling != nil:
		t := s.tester()
		if row := t.first(ctx, s.Rows, func(row int) bool { return t.test([]int{row}) }); row >= 0 {
			return fmt.Sprintf("heredity: no counterexample found; but row %d does not fit even alone", s.tableRow(row))
		}
		return "heredity: no counterexample found; every row fits alone"
	case s.Oracle != nil:
		return fmt.Sprintf("axioms: no counterexample found; the rank is %d", framework.Rank(s.Oracle))
	case s.AllAreEnough():
		return "monotonicity: no counterexample found; the whole table is enough"
	}
	return "monotonicity: no counterexample found; but not even the whole table is enough"
}

// verdict returns what was found, unless a failure makes it worthless.
func verdict(ctx context.Context, found *oracletest.Counterexample, subjects ...*Subject) error {
	for _, s := range subjects {
		if err := s.Err(); err != nil {
			return err
		}
	}
	if ctx.Err() != nil || found == nil {
		return ctx.Err()
	}
	return found
}
