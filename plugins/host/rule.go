package host

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A Rule is the rule of a loaded plugin. It is a [framework.RemoteRule], a
// [framework.Reducer], a [framework.RuleProxy] and a [framework.Counter]. Check
// its Err before trusting its answers.
type Rule struct{ remote }

// Direct implements [framework.RuleProxy].
func (r *Rule) Direct() framework.Rule { return &Rule{r.direct()} }

// Unaided is [Oracle.Unaided] for a rule.
func (r *Rule) Unaided() framework.Rule {
	view := &Rule{r.uncached()}
	if r.offers.GetDerived() || !r.offers.GetReduce() {
		return struct{ framework.RemoteRule }{view}
	}
	return view
}

// Enough reports whether set meets the rule. It may answer from the cache.
func (r *Rule) Enough(set []int) bool { return r.recall(set) }

// Reduce implements [framework.Reducer].
func (r *Rule) Reduce(dst, lists *framework.Lists) {
	defer r.queue.pool.finished()
	switch {
	case !r.offers.GetReduce():
		framework.Reduce(framework.RuleFunc(r.rows, r.Enough), dst, lists)
	case !r.remembers():
		r.askReduce(dst, lists)
	default:
		answerEach(dst, lists, r.recallReduce, func(dst, missed *framework.Lists) {
			first := dst.Len()
			r.askReduce(dst, missed)
			for i := range missed.Len() {
				r.putReduce(missed.At(i), dst.At(first+i))
			}
		})
	}
}

func (r *Rule) askReduce(dst, lists *framework.Lists) {
	for start := 0; start < lists.Len(); {
		end, work := stretch(lists, start, r.queue.room())
		var first int
		got := r.queue.ask(work, func(q *wire.Questions) {
			first = len(q.GetReduce().GetSizes())
			for i := start; i < end; i++ {
				add(&q.Reduce, lists.At(i))
			}
		})
		for i := range end - start {
			if got != nil {
				dst.Items = append(dst.Items, got.minimal.At(first+i)...)
			}
			dst.End()
		}
		start = end
	}
}

// reduceBy appends the minimal subset of list under the given test.
func (r *Rule) reduceBy(dst *framework.Lists, list []int, enough func(set []int) bool) {
	framework.Reduce(framework.RuleFunc(r.rows, enough), dst, &framework.Lists{Items: list, Ends: []int{len(list)}})
}

// recallReduce appends the minimal subset of list, if the cache settles it.
func (r *Rule) recallReduce(dst *framework.Lists, list []int) bool {
	if len(list) > cache.LongestList {
		return false
	}
	items, ends, settled := len(dst.Items), len(dst.Ends), true
	r.reduceBy(dst, list, func(set []int) (enough bool) {
		if settled {
			enough, settled = r.cache.Get(r.cache.KeyOf(set))
		}
		return enough && settled
	})
	if !settled {
		dst.Items, dst.Ends = dst.Items[:items], dst.Ends[:ends]
	}
	return settled
}

// putReduce keeps the verdicts that lead from list to its minimal subset. Of the
// sets that a reduction asks about, just those that hold the result are enough.
func (r *Rule) putReduce(list, minimal []int) {
	if len(list) > cache.LongestList || len(minimal) == 0 && r.Enough(nil) {
		return
	}
	r.reduceBy(&framework.Lists{}, list, func(set []int) bool {
		rest := minimal // in list order, as set is
		for _, row := range set {
			if len(rest) > 0 && rest[0] == row {
				rest = rest[1:]
			}
		}
		enough := len(minimal) > 0 && len(rest) == 0
		r.cache.Put(r.cache.KeyOf(set), enough)
		return enough
	})
	if len(minimal) > 0 {
		r.cache.Put(r.cache.KeyOf(minimal), true)
	}
}
