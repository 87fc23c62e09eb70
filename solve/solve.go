package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-hclog"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
	"github.com/mbgm/mbgm-matroid/solve/internal/cluster"
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
	"github.com/mbgm/mbgm-matroid/solve/internal/match"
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
	if err := cmp.Or(options.validate(problem), problem.validate()); err != nil {
		return nil, err
	}
	s := &solver{given: problem, options: options, log: options.Logger, started: time.Now()}
	if s.log == nil {
		s.log = hclog.NewNullLogger()
	}
	if options.Profile {
		s.profile = newProfile(&s.given)
	}
	s.report("indexing", 0)
	var err error
	if s.problem, err = s.given.simplified(); err != nil {
		return nil, err
	}
	if s.instance, err = newInstance(s.problem, parallel.Workers(options.Threads)); err != nil {
		return nil, err
	}
	if options.Method == Paper && s.factor != matroidFactor {
		return nil, ErrNeedsMatroid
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
	given   Problem // as the caller gave it
	problem Problem // the same in fewer parts
	options Options
	log     hclog.Logger
	profile *profile
	started time.Time

	// ctx ends with the caller's, or at the time limit once there is an answer.
	ctx   context.Context
	stop  context.CancelFunc
	timer *time.Timer

	stage      string
	effort     effort
	again      bool                // whether a stage asks for another turn of narrowing and tightening
	matching   *match.Problem      // nil unless a matching can make the blocks
	clustering *cluster.Clustering // nil unless there is a number of blocks
	fallback   *core.Partition     // the fast method's blocks, under the best

	unsound   bool    // whether Part is only a start, whose blocks may not be legal
	leavesOut bool    // whether a caliper leaves required units out
	opened    bool    // whether Part holds every unit that it is going to
	answered  bool    // whether it also keeps the guarantee
	cost      float64 // of Part, when it was last noted
	loss      float64 // of Options.Prefer, at the end
}

func (s *solver) run() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	switch {
	case s.Rank == 0:
		return s.singletons()
	case s.options.Method == Paper:
		s.opened = true
		return s.runStages([]stage{{"searching", always, (*solver).runGuaranteed}})
	default:
		return s.runMethod()
	}
}

// singletons is the answer where the floor asks nothing.
func (s *solver) singletons() error {
	s.Part = core.NewPartition(s.Len())
	w := s.NewWorker()
	for u := range int32(s.Len()) {
		if alone := []int32{u}; w.Fits(alone) {
			s.Part.Store(alone, 0)
		}
	}
	if s.caliper > 0 || s.PlacesAll(s.Part) {
		return nil
	}
	return s.checkMisfits(s.problem.Ceiling)
}

// runGuaranteed runs the paper's algorithm, or its counterpart for a rule, and takes
// its partition if that is better. In the service of another method it ends as soon
// as there is an answer.
func (s *solver) runGuaranteed() error {
	take := func(best *core.Partition) (done bool) {
		if best != nil && (s.Part == nil || best.Cost() < s.Part.Cost()) {
			s.Part = best
		}
		s.note()
		return s.options.Method != Paper && s.Part != nil && within(s.factor, s.cost, s.Bound.Value) && s.cost <= s.Limit
	}
	if s.Oracle != nil {
		return searchRadius(s.ctx, s.Instance, &s.Bound, take)
	}
	part, err := spreadCentres(s.ctx, s.Instance, &s.Bound)
	take(part)
	return err
}

// note records what a stage has found. A partition counts as an answer once it
// is within the guarantee, and only then does the time limit apply.
func (s *solver) note() {
	s.profile.end(s.stage)
	if s.Part != nil {
		s.cost = s.Part.Cost()
		if s.log.IsDebug() {
			s.log.Debug(s.stage, "cost", s.cost, "bound", s.Bound.Value, "mean", s.Part.Total()/float64(s.Len()),
				"elapsed", time.Since(s.started))
		}
		if s.opened && !s.answered && within(s.factor, s.cost, s.Bound.Value) && s.cost <= s.Limit {
			s.answer()
		}
	}
	s.progress(0)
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

func (s *solver) progress(done float64) { s.report(s.stage, done) }

func (s *solver) report(stage string, done float64) {
	if s.options.Progress == nil {
		return
	}
	progress := Progress{Stage: stage, Done: done, Answered: s.answered}
	if s.answered {
		progress.Cost, progress.LowerBound = s.cost, s.Bound.Value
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
	result, err := s.describe(s.Part)
	if err != nil {
		return nil, err
	}
	result.LowerBound, result.Certificate = s.Bound.Value, s.certificate(s.Bound)
	if err := s.recheck(result); err != nil {
		return nil, err
	}
	if result.LowerBound > result.Cost {
		return nil, fmt.Errorf("%w: it denied that any blocks could be as narrow as those it accepted", s.suspect())
	}
	result.Optimal = result.Cost == result.LowerBound && len(result.Diameters) > 0
	result.Stopped, result.Loss, result.ExcusedStrata = stopped, s.loss, s.excused
	if s.options.Prefer == nil {
		result.Loss = result.MeanDiameter
	}
	if within(s.factor, result.Cost, result.LowerBound) {
		result.Guarantee = s.factor
	}
	result.Guaranteed = result.Guarantee == matroidFactor
	s.profile.end("checking")
	if s.profile != nil {
		result.Stages = s.profile.stages
		for _, count := range s.Moves {
			result.Moves = append(result.Moves, Move(count))
		}
	}
	s.log.Debug("solved", "blocks", len(result.Diameters), "elapsed", time.Since(s.started))
	return result, nil
}
