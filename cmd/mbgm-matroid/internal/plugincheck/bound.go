package plugincheck

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/solve"
)

const (
	// mostExhausted is the most rows of which every subset is tried. It is as many as
	// oracletest exhausts, and takes 4,096 questions.
	mostExhausted = 12
	// mostVaried limits the rows in all the sets that one variation of a ball makes. It
	// lets a ball of 1,000 rows lose each of them in turn.
	mostVaried = 1 << 20
)

// Bound tests plugins on the rows that the result's lower bound rests on.
// One odd row in a large table escapes the samples of [Quick], but can make a bound
// false only if it lies near the certificate's units. A counterexample is a [*Fault].
// If ctx ends first, nothing is found. A result with a profile gets one more stage.
func Bound(ctx context.Context, subjects []*Subject, p solve.Problem, result *solve.Result) error {
	if len(subjects) == 0 || result.LowerBound == 0 {
		return nil
	}
	began := time.Now()
	before := asked(p, subjects)
	err := testAll(ctx, subjects, len(result.Block), certificateBalls(p, result))
	if result.Stages != nil {
		result.Stages = append(result.Stages, solve.Stage{Name: "after", Time: time.Since(began), Questions: asked(p, subjects).Minus(before)})
	}
	return err
}

// asked returns the questions so far to the problem's floors and the subjects' ceilings.
func asked(p solve.Problem, subjects []*Subject) framework.Questions {
	total, _ := framework.Asked(p.Oracle, p.Rule)
	for _, s := range subjects {
		if s.Ceiling != nil {
			total = total.Plus(s.Ceiling.Asked())
		}
	}
	return total
}

func testAll(ctx context.Context, subjects []*Subject, units int, balls [][]int) error {
	for _, s := range subjects {
		// Within an expression, a plugin may have elements that are not the table's rows.
		if s.exhausted || s.Rows != units {
			continue
		}
		limited, cancel := context.WithTimeout(ctx, quickTime)
		found := s.testBalls(limited, balls)
		err := verdict(limited, found, s)
		ended := limited.Err() != nil
		cancel()
		if err != nil && !ended {
			return s.explain(err)
		}
	}
	return nil
}

// testBalls tries every subset of the balls' rows if they are few. Otherwise it tries
// every subset of each ball's nearest rows, varies each ball, and samples them all.
func (s *Subject) testBalls(ctx context.Context, balls [][]int) *oracletest.Counterexample {
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(balls...))))
	if len(all) <= mostExhausted {
		return s.exhaust(ctx, all)
	}
	nearest := mostExhausted
	for len(balls)<<nearest > 1<<mostExhausted {
		nearest--
	}
	for _, ball := range balls {
		found := s.exhaust(ctx, ball[:min(len(ball), nearest)])
		if found == nil && s.Oracle == nil && len(ball) > nearest {
			found = s.vary(ctx, ball, fewestQuestions/len(balls))
		}
		if found != nil {
			return found
		}
	}
	return s.checkAmong(ctx, restriction{s.tester(), all})
}

// exhaust asks once about each subset of rows, and checks the axioms on those answers.
func (s *Subject) exhaust(ctx context.Context, rows []int) *oracletest.Counterexample {
	t, answers := s.tester(), make([]bool, 1<<len(rows))
	t.first(ctx, len(answers), func(mask int) bool {
		var set []int
		for at, row := range rows {
			if mask>>at&1 == 1 {
				set = append(set, row)
			}
		}
		answers[mask] = t.test(set)
		return false
	})
	lookUp := func(set []int) bool {
		mask := 0
		for _, row := range set {
			mask |= 1 << slices.Index(rows, row)
		}
		return answers[mask]
	}
	return s.checkAmong(ctx, restriction{tester{test: lookUp}, rows})
}

// vary looks for rows of a ball that spoil a set which is enough. If the ball is
// enough, it adds each row to a minimal subset. If not, it takes out each row, and then
// each pair. It asks about as many questions as it is given, or one for each row.
// For a ceiling, to be enough is not to fit: see [tester].
func (s *Subject) vary(ctx context.Context, ball []int, questions int) *oracletest.Counterexample {
	t := s.tester()
	if minimal, _ := s.edge(ball); minimal != nil {
		others := without(ball, minimal)
		count := min(len(others), fewestQuestions, mostVaried/len(minimal))
		if at := t.first(ctx, count, func(i int) bool { return !t.test(with(minimal, others[i])) }); at >= 0 {
			return s.spoiled(minimal, others[at:at+1])
		}
		return nil
	}
	if t.test(ball) {
		return nil // the empty set is enough
	}
	var removals [][]int
	for _, row := range ball {
		removals = append(removals, []int{row})
	}
	for second := 1; second < len(ball) && len(removals) < questions; second++ {
		for _, row := range ball[:second] {
			removals = append(removals, []int{row, ball[second]})
		}
	}
	count := min(len(removals), mostVaried/len(ball))
	if at := t.first(ctx, count, func(i int) bool { return t.test(without(ball, removals[i])) }); at >= 0 {
		return s.spoiled(without(ball, removals[at]), removals[at])
	}
	return nil
}

// spoiled is the counterexample of a set that is no longer enough with added rows.
// Those come first, so that a message which cuts a long set short still shows them.
func (s *Subject) spoiled(enough, added []int) *oracletest.Counterexample {
	if s.Ceiling != nil {
		return &oracletest.Counterexample{
			Rule:   oracletest.Heredity,
			Reason: "A fits, but its subset B does not",
			Sets:   []oracletest.Set{{Name: "A", Elements: slices.Concat(added, enough)}, {Name: "B", Elements: enough}},
		}
	}
	return &oracletest.Counterexample{
		Rule:   oracletest.Monotonicity,
		Reason: "A is enough, but B, which holds all of A, is not",
		Sets:   []oracletest.Set{{Name: "A", Elements: enough}, {Name: "B", Elements: slices.Concat(added, enough)}},
	}
}

// checkAmong checks the axioms on some rows, and words a counterexample in the table's.
func (s *Subject) checkAmong(ctx context.Context, r restriction) *oracletest.Counterexample {
	var err error
	options := oracletest.Options{Questions: fewestQuestions}
	switch {
	case s.Ceiling != nil:
		err = oracletest.CheckCeiling(ctx, r, options)
	case s.Rule != nil:
		err = oracletest.CheckRule(ctx, r, options)
	default:
		err = oracletest.Check(ctx, r, options)
	}
	found, ok := errors.AsType[*oracletest.Counterexample](err)
	if !ok {
		return nil // or the context has ended, which the caller sees
	}
	for at, set := range found.Sets {
		found.Sets[at].Elements = r.rowsOf(set.Elements)
	}
	return found
}

// A restriction is a plugin's plain question on some of its rows, as a
// [framework.Remote], a [framework.RemoteRule] and a [framework.RemoteCeiling]. Element i
// is rows[i].
type restriction struct {
	tester
	rows []int
}

func (r restriction) Len() int                   { return len(r.rows) }
func (r restriction) Independent(set []int) bool { return r.test(r.rowsOf(set)) }
func (r restriction) Enough(set []int) bool      { return r.test(r.rowsOf(set)) }
func (r restriction) Fits(set []int) bool        { return !r.test(r.rowsOf(set)) }
func (r restriction) InFlight() int              { return r.inFlight }
func (r restriction) Err() error                 { return nil } // verdict asks the plugin

func (r restriction) rowsOf(set []int) []int {
	rows := make([]int, len(set))
	for at, e := range set {
		rows[at] = r.rows[e]
	}
	return rows
}
