package solve

import (
	"cmp"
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
// checked with plain questions, by code that shares nothing with the search.
func Solve(ctx context.Context, problem Problem, options Options) (*Result, error) {
	if err := options.validate(problem); err != nil {
		return nil, err
	}
	s := &solver{problem: problem, options: options, log: options.Logger, started: time.Now()}
	if s.log == nil {
		s.log = hclog.NewNullLogger()
	}
	if options.Profile {
		s.profile = newProfile(&s.problem)
	}
	s.report("indexing", 0)
	var err error
	if s.instance, err = newInstance(s.problem, parallel.Workers(options.Threads)); err != nil {
		return nil, err
	}
	if options.Method == Paper && s.factor != matroidFactor {
		return nil, errors.New("the paper's algorithm needs one matroid, with no largest size or adjacency: use the best or the fast method")
	}
	if _, balanced := options.Prefer.(Balance); balanced && s.Rank < 2 {
		err = errors.New("balance needs a constraint that puts every arm in every block")
	} else if options.Prefer != nil {
		err = options.Prefer.validate(problem)
	}
	if err := cmp.Or(err, s.checkFeasible()); err != nil {
		return nil, err
	}
	s.profile.end("indexing")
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
	problem Problem
	options Options
	effort  effort
	log     hclog.Logger
	profile *profile
	started time.Time

	// ctx ends with the caller's, or at the time limit once there is an answer.
	ctx   context.Context
	stop  context.CancelFunc
	timer *time.Timer

	part     *core.Partition
	bound    *core.Bound
	cost     float64 // of part, when it was last noted
	loss     float64 // of Options.Prefer, at the end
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
		return s.runGuaranteed()
	default:
		return s.runRefined()
	}
}

// runGuaranteed runs the paper's algorithm, or its counterpart for a rule, and takes
// its partition if that is better. In the service of another method it ends as soon
// as there is an answer.
func (s *solver) runGuaranteed() error {
	s.report("searching", 0)
	take := func(best *core.Partition) (done bool) {
		if best != nil && (s.part == nil || best.Cost() < s.part.Cost()) {
			s.part = best
		}
		s.note("searching")
		return s.answered && s.options.Method != Paper
	}
	if s.Oracle != nil {
		return searchRadius(s.ctx, s.Instance, s.bound, take)
	}
	part, err := spreadCentres(s.ctx, s.Instance, s.bound)
	take(part)
	return err
}

// note records what a stage has found. A partition counts as an answer once it
// is within the guarantee, and only then does the time limit apply.
func (s *solver) note(stage string) {
	s.profile.end(stage)
	if s.part != nil {
		s.cost = s.part.Cost()
		if s.log.IsDebug() {
			s.log.Debug(stage, "cost", s.cost, "bound", s.bound.Value, "mean", s.part.Total()/float64(s.Len()),
				"elapsed", time.Since(s.started))
		}
		if !s.answered && within(s.factor, s.cost, s.bound.Value) && s.cost <= s.Limit {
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

// within reports whether cost keeps the promise of factor times bound, if there is one.
func within(factor int, cost, bound float64) bool {
	const rounding = 1 + 1e-9 // in the triangle inequality
	return factor == 0 || cost <= float64(factor)*bound*rounding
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
	if err := cmp.Or(s.Err(), err); err != nil {
		return nil, err
	}
	s.report("checking", 0)
	result, err := s.describe(s.part)
	if err != nil {
		return nil, err
	}
	result.LowerBound, result.Certificate = s.bound.Value, s.certificate(*s.bound)
	if err := recheck(s.ctx, s.problem, result, s.Threads); err != nil {
		return nil, err
	}
	if result.LowerBound > result.Cost {
		broken := framework.ErrNotRule
		if s.Oracle != nil {
			broken = ErrNotMatroid
		}
		return nil, fmt.Errorf("%w: it denied that any blocks could be as narrow as those it accepted", broken)
	}
	result.Optimal, result.Stopped, result.Loss = result.Cost == result.LowerBound, stopped, s.loss
	if s.options.Prefer == nil {
		result.Loss = result.MeanDiameter
	}
	if within(s.factor, result.Cost, result.LowerBound) {
		result.Guarantee = s.factor
	}
	result.Guaranteed = result.Guarantee == matroidFactor
	if s.profile.end("checking"); s.profile != nil {
		result.Stages = s.profile.stages
	}
	s.log.Debug("solved", "blocks", len(result.Diameters), "elapsed", time.Since(s.started))
	return result, nil
}
