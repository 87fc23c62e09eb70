package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// Solve returns a feasible partition, a lower bound on the cost of any other,
// and the certificate of that bound. The same problem and method give the same
// result, unless the work is stopped early.
//
// If ctx ends once there is an answer, Solve returns that answer, marked
// Stopped. Before that it returns the context's error. If no partition exists,
// the error matches [framework.ErrInfeasible]. Every block of a result has been
// checked with the oracle's plain question.
func Solve(ctx context.Context, problem Problem, options Options) (*Result, error) {
	switch {
	case options.Method < Best || options.Method > Paper:
		return nil, fmt.Errorf("there is no method %d", options.Method)
	case options.Method == Paper && problem.Caliper > 0:
		return nil, errors.New("the paper's algorithm has no caliper: use the best or the fast method")
	}
	s := &solver{options: options, log: options.Logger, started: time.Now()}
	if s.log == nil {
		s.log = hclog.NewNullLogger()
	}
	s.report("indexing", 0)
	var err error
	if s.instance, err = newInstance(problem, parallel.Workers(options.Threads)); err != nil {
		return nil, err
	}
	if err := s.checkStrata(); err != nil {
		return nil, err
	}
	s.log.Debug("indexed", "units", s.Len(), "rank", s.Rank, "elapsed", time.Since(s.started))
	s.ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	err = s.run()
	if s.timer != nil {
		s.timer.Stop()
	}
	return s.finish(err)
}

// A solver is one call of [Solve].
type solver struct {
	*instance
	options Options
	log     hclog.Logger
	started time.Time

	// ctx ends with the caller's, or at the time limit once there is an answer.
	ctx   context.Context
	stop  context.CancelFunc
	timer *time.Timer

	part     *core.Partition
	bound    *core.Bound
	cost     float64 // of part, when it was last noted
	answered bool
}

func (s *solver) run() error {
	s.bound = new(core.Bound)
	if err := s.ctx.Err(); err != nil {
		return err
	}
	switch {
	case s.Rank == 0:
		s.part = core.NewPartition(s.Len())
		for u := range int32(s.Len()) {
			s.part.Store([]int32{u}, 0)
		}
		return nil
	case s.options.Method == Paper:
		return s.runPaper()
	default:
		return s.runRefined()
	}
}

// runPaper runs the paper's algorithm, and takes its partition if that is better.
// In the service of another method it ends as soon as there is an answer.
func (s *solver) runPaper() error {
	s.report("searching", 0)
	return searchRadius(s.ctx, s.Instance, s.bound, func(best *core.Partition) bool {
		if best != nil && (s.part == nil || best.Cost() < s.part.Cost()) {
			s.part = best
		}
		s.note("searching")
		return s.answered && s.options.Method != Paper
	})
}

// note records what a stage has found. A partition counts as an answer once it
// is within the guarantee, and only then does the time limit apply.
func (s *solver) note(stage string) {
	if s.part != nil {
		s.cost = s.part.Cost()
		if s.log.IsDebug() {
			s.log.Debug(stage, "cost", s.cost, "bound", s.bound.Value, "mean", s.part.Total()/float64(s.Len()),
				"elapsed", time.Since(s.started))
		}
		if !s.answered && withinTwice(s.cost, s.bound.Value) && s.cost <= s.Limit {
			s.answer()
		}
	}
	s.report(stage, 0)
}

func (s *solver) answer() {
	s.answered = true
	if s.options.TimeLimit <= 0 {
		return
	}
	if left := s.options.TimeLimit - time.Since(s.started); left > 0 {
		s.timer = time.AfterFunc(left, s.stop)
	} else {
		s.stop()
	}
}

func withinTwice(cost, bound float64) bool {
	const rounding = 1 + 1e-9
	return cost <= 2*bound*rounding
}

func (s *solver) report(stage string, done float64) {
	if s.options.Progress == nil {
		return
	}
	progress := Progress{Stage: stage, Done: done, Answered: s.answered}
	if s.answered {
		progress.Cost, progress.LowerBound = s.cost, s.bound.Value
	}
	s.options.Progress(progress)
}

// finish rechecks the answer of a run that ended with err, and reports it.
func (s *solver) finish(err error) (*Result, error) {
	stopped := s.ctx.Err() != nil
	if stopped && s.answered && errors.Is(err, s.ctx.Err()) {
		err = nil
	}
	if err == nil {
		s.report("checking", 0)
		if fault := s.checkSpanning(s.part); fault != nil {
			err = fmt.Errorf("%w: on a second look, %s", ErrNotMatroid, fault.Error())
		}
	}
	if failure := framework.Err(s.Oracle); failure != nil {
		return nil, failure
	}
	if err != nil {
		return nil, err
	}
	result, err := s.describe(s.part)
	if err != nil {
		return nil, err
	}
	if s.bound.Value > result.Cost {
		return nil, fmt.Errorf("%w: it denied that any blocks could be as narrow as those it accepted", ErrNotMatroid)
	}
	result.LowerBound, result.Certificate = s.bound.Value, s.certificate(*s.bound)
	result.Optimal = result.Cost == result.LowerBound
	result.Guaranteed = withinTwice(result.Cost, result.LowerBound)
	result.Stopped = stopped
	s.log.Debug("solved", "blocks", len(result.Diameters), "elapsed", time.Since(s.started))
	return result, nil
}
