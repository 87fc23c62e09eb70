package plugins

import (
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// An answerer puts a message's questions to the author's oracle, rule or ceiling. It
// keeps its scratch memory from one message to the next.
type answerer struct {
	oracle  framework.Oracle // or
	rule    framework.Rule   // or
	ceiling framework.Ceiling

	tests   uint64        // runs of the author's test for this message
	steps   atomic.Uint64 // tests and lists finished; read while answers are in the making
	largest int           // the size of the largest independent set seen

	asker          *framework.Asker // of oracle
	set, outsiders []int
	lists, found   framework.Lists
}

// test is the plain question, counted.
func (a *answerer) test(set []int) (verdict bool) {
	switch {
	case a.ceiling != nil:
		verdict = a.ceiling.Fits(set)
	case a.rule != nil:
		verdict = a.rule.Enough(set)
	default:
		verdict = a.oracle.Independent(set)
	}
	a.tests++
	a.steps.Add(1)
	return verdict
}

func (a *answerer) answer(q *wire.Questions) (*wire.Answers, error) {
	answers := &wire.Answers{Independent: make([]bool, len(q.GetSets().GetSizes()))}
	for i, set := range q.GetSets().All() {
		a.set = wire.Widen(a.set[:0], set)
		answers.Independent[i] = a.test(a.set)
	}
	var err error
	switch {
	case a.ceiling != nil:
		err = framework.CeilingErr(a.ceiling)
	case a.rule != nil:
		answers.Minimal = a.reductions(q)
		err = framework.RuleErr(a.rule)
	default:
		answers.Bases = a.bases(q)
		answers.Circuits = a.circuits(q)
		err = framework.Err(a.oracle)
	}
	answers.Tests, a.tests = a.tests, 0
	return answers, err
}

func (a *answerer) reductions(q *wire.Questions) *wire.Lists {
	rule := a.rule
	if _, ok := rule.(framework.Reducer); !ok {
		rule = framework.RuleFunc(rule.Len(), a.test)
	}
	for _, list := range q.GetReduce().All() {
		a.lists.Reset()
		a.lists.Items = wire.Widen(a.lists.Items, list)
		a.lists.End()
		framework.Reduce(rule, &a.found, &a.lists)
		a.steps.Add(1)
	}
	return a.takeFound()
}

func (a *answerer) bases(q *wire.Questions) *wire.Lists {
	_, grows := a.oracle.(framework.Grower)
	_, batches := a.oracle.(framework.Batcher)
	if a.asker == nil {
		a.asker = framework.NewAsker(a.oracle)
	}
	for i, list := range q.GetGreedy().All() {
		a.set = wire.Widen(a.set[:0], list)
		if limit := int(q.GetLimits()[i]); grows || batches {
			a.found.Items = a.asker.Greedy(a.found.Items, a.set, limit)
		} else {
			a.found.Items = a.greedy(a.found.Items, a.set, limit)
		}
		a.found.End()
		a.steps.Add(1)
	}
	return a.takeFound()
}

// greedy is [framework.Asker.Greedy] in fewer plain questions: the first rows of
// a list are often a basis, which one test can show.
func (a *answerer) greedy(dst, list []int, limit int) []int {
	start := len(dst)
	first := list[:min(len(list), limit, a.largest)]
	if len(first) < 2 {
		first = nil
	} else if a.test(first) {
		dst, list = append(dst, first...), list[len(first):]
	}
	for _, row := range list {
		if len(dst)-start >= limit {
			break
		}
		if trial := append(dst, row); !slices.Equal(trial[start:], first) && a.test(trial[start:]) {
			dst = trial
		}
	}
	a.largest = max(a.largest, len(dst)-start)
	return dst
}

func (a *answerer) circuits(q *wire.Questions) *wire.Lists {
	if q.GetIndependent() == nil {
		return nil
	}
	asker := a.asker
	if _, ok := a.oracle.(framework.CircuitFinder); !ok {
		asker = framework.NewAsker(framework.Func(a.oracle.Len(), a.test))
	}
	outsiders := q.GetOutsiders().GetRows()
	for i, set := range q.GetIndependent().All() {
		count := q.GetOutsiders().GetSizes()[i]
		a.set, a.outsiders = wire.Widen(a.set[:0], set), wire.Widen(a.outsiders[:0], outsiders[:count])
		outsiders = outsiders[count:]
		asker.Circuits(&a.found, a.set, a.outsiders)
		a.steps.Add(1)
	}
	return a.takeFound()
}

func (a *answerer) takeFound() *wire.Lists {
	if a.found.Len() == 0 {
		return nil
	}
	lists := &wire.Lists{Rows: make([]uint32, 0, len(a.found.Items)), Sizes: make([]uint32, 0, a.found.Len())}
	for i := range a.found.Len() {
		lists.Append(a.found.At(i))
	}
	a.found.Reset()
	return lists
}
