package solve

import (
	"slices"
	"time"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve/internal/meter"
)

// A Stage is what one stage of a solve cost, over all its turns.
type Stage struct {
	// Name is a word for people. The stage "before" holds the questions that an oracle
	// had counted when the solve began, such as those of a check of its axioms.
	Name string
	Time time.Duration
	// Questions are those that reached the oracle, the rule and the ceiling. Class quotas
	// and sums are counted by the solver itself, which then asks almost nothing.
	Questions framework.Questions
}

// A Move says how often the local searches tried one kind of change to the blocks, and how
// often they kept it.
type Move struct {
	Name        string
	Tried, Kept int64
}

// A profile adds up the stages of a solve. Nil records nothing.
type profile struct {
	problem *Problem
	stages  []Stage
	since   time.Time
	asked   framework.Questions
}

// newProfile makes the constraints of p count their questions.
func newProfile(p *Problem) *profile {
	p.Oracle, p.Rule = meter.Oracle(p.Oracle), meter.Rule(p.Rule)
	p.Ceiling = meter.Ceiling(p.Ceiling)
	pr := &profile{problem: p, since: time.Now()}
	pr.asked = pr.count()
	if pr.asked != (framework.Questions{}) {
		pr.stages = []Stage{{Name: "before", Questions: pr.asked}}
	}
	return pr
}

func (p *profile) count() framework.Questions {
	total, _ := framework.Asked(p.problem.Oracle, p.problem.Rule)
	for _, c := range framework.CeilingsOf(p.problem.Ceiling) {
		if counter, ok := c.(framework.Counter); ok {
			total = total.Plus(counter.Asked())
		}
	}
	return total
}

// end charges all since the last call to the named stage.
func (p *profile) end(name string) {
	if p == nil {
		return
	}
	at := slices.IndexFunc(p.stages, func(s Stage) bool { return s.Name == name })
	if at < 0 {
		at, p.stages = len(p.stages), append(p.stages, Stage{Name: name})
	}
	stage, now := &p.stages[at], time.Now()
	asked := p.count()
	stage.Time, stage.Questions = stage.Time+now.Sub(p.since), stage.Questions.Plus(asked.Minus(p.asked))
	p.since, p.asked = now, asked
}
