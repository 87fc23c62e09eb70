package solve

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

func TestBadProblems(t *testing.T) {
	space := line(0, 1, 2)
	for want, problem := range map[string]Problem{
		"has no units":          {},
		"oracle has 2 elements": {Space: space, Oracle: core.RankZero(2)},
		"cannot be negative":    {Space: space, MinSize: -1},
		"only 3 in all":         {Space: space, MinSize: 4},
		"2 strata for 3 units":  {Space: space, Strata: []int{0, 0}},
		"stratum is out of":     {Space: space, Strata: []int{0, -1, 0}},
		"no unit is required":   {Space: space, Required: make([]bool, 3)},
		"caliper is NaN":        {Space: space, Caliper: math.NaN()},
		"units 0 and 1 is NaN":  {Space: metric.FromFunc(2, func(int, int) float64 { return math.NaN() })},
		"stratum 1 has rank 1":  {Space: space, MinSize: 2, Strata: []int{0, 1, 0}},
	} {
		if _, err := Solve(t.Context(), problem, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestStoppingEarly(t *testing.T) {
	s := study(3000, 0.2)
	for _, method := range methods {
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Solve(ended, s.Problem, Options{Method: method}); !errors.Is(err, context.Canceled) {
			t.Errorf("method %d, cancelled before an answer: error = %v", method, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		onAnswer := func(p Progress) {
			if p.Answered {
				cancel()
			}
		}
		for _, result := range []*Result{
			must(Solve(t.Context(), s.Problem, Options{Method: method, TimeLimit: time.Nanosecond})),
			must(Solve(ctx, s.Problem, Options{Method: method, Progress: onAnswer})),
		} {
			if s.check(t, result); !result.Stopped || !result.Guaranteed {
				t.Errorf("method %d: stopped %v, guaranteed %v", method, result.Stopped, result.Guaranteed)
			}
		}
	}
}

func TestOraclesThatAreNoMatroid(t *testing.T) {
	t.Parallel()
	caught := 0
	eachSample(t, 400, 30, func(s sample, random *rand.Rand) {
		// Half of these lie at random; the others keep to a family that is no matroid.
		var calls atomic.Uint64
		salt, fickle := random.Uint64(), random.IntN(2) == 0
		s.Oracle = framework.Func(s.Space.Len(), func(set []int) bool {
			hash := salt
			for _, e := range set {
				hash += rand.NewPCG(uint64(e), salt).Uint64()
			}
			if fickle {
				hash += calls.Add(1)
			}
			return len(set) <= 4 && rand.NewPCG(hash, 1).Uint64()%3 > 0
		})
		for _, method := range methods {
			result, err := Solve(t.Context(), s.Problem, Options{Method: method, Threads: 1})
			switch {
			case errors.Is(err, ErrNotMatroid):
				caught++
			case err != nil:
				t.Fatalf("method %d: %v", method, err)
			case result.LowerBound > result.Cost:
				t.Fatalf("method %d: %+v", method, result)
			}
		}
	})
	if caught < 300 {
		t.Errorf("only %d solves caught their oracle out", caught)
	}
}

// failing is a remote oracle that fails after some questions.
type failing struct {
	framework.Oracle
	left atomic.Int64
}

var errGone = errors.New("the oracle is gone")

func (f *failing) Independent(set []int) bool {
	return f.left.Add(-1) >= 0 && f.Oracle.Independent(set)
}
func (*failing) InFlight() int { return 4 }

func (f *failing) Err() error {
	if f.left.Load() < 0 {
		return errGone
	}
	return nil
}

func TestOracleThatFailsAtAnyPoint(t *testing.T) {
	t.Parallel()
	s := study(100, 0.2)
	for _, method := range methods {
		for questions := int64(0); ; questions += 1 + questions/3 {
			problem, oracle := s.Problem, &failing{Oracle: s.Oracle}
			oracle.left.Store(questions)
			problem.Oracle = oracle
			result, err := Solve(t.Context(), problem, Options{Method: method})
			if oracle.Err() == nil {
				s.check(t, must(result, err))
				break
			}
			if !errors.Is(err, errGone) {
				t.Fatalf("method %d, failure after %d questions: error = %v", method, questions, err)
			}
		}
	}
}
