package host

import (
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// A remote is what an [Oracle], a [Rule] and a [Ceiling] share: a loaded plugin, and
// the way to put plain questions to it.
type remote struct {
	plugin *Plugin
	rows   int
	offers *wire.Loaded // nil in a direct view
	queue  *queue
	cache  *cache.Cache // nil if the plugin is to be asked always
}

// Len returns the number of rows.
func (r *remote) Len() int { return r.rows }

// Err returns the plugin's first failure, or nil. After one, every call returns
// at once, and finds no set independent, enough or fitting.
func (r *remote) Err() error { return r.plugin.err() }

// InFlight implements [framework.Remote] and its like for rules and ceilings. It is
// lower for a plugin that has proved slow.
func (r *remote) InFlight() int { return r.queue.inFlight() }

// Traffic counts what a plugin has answered.
type Traffic struct {
	RoundTrips int64
	Questions  int64 // sets tested, and bases, circuits and minimal subsets found
}

// Traffic returns the counts so far.
func (r *remote) Traffic() Traffic {
	r.queue.mu.Lock()
	defer r.queue.mu.Unlock()
	return r.queue.traffic
}

// Asked implements [framework.Counter]. Tests equals Plain for a plugin that does
// not report its tests.
func (r *remote) Asked() framework.Questions {
	r.queue.mu.Lock()
	defer r.queue.mu.Unlock()
	return r.queue.asked
}

// uncached returns a view that sends every question.
func (r remote) uncached() remote {
	r.cache = nil
	return r
}

// direct returns a view that sends every question as plain ones.
func (r remote) direct() remote {
	r.cache, r.offers = nil, nil
	return r
}

// remembers reports whether the cache may answer.
func (r *remote) remembers() bool { return r.cache != nil && r.Err() == nil }

// test puts the plain question to the plugin.
func (r *remote) test(set []int) bool {
	defer r.queue.pool.finished()
	var at int
	got := r.queue.ask(len(set)+1, func(q *wire.Questions) { at = add(&q.Sets, set) })
	return got != nil && got.independent[at]
}

// recall is test, unless the cache has the answer.
func (r *remote) recall(set []int) bool {
	if !r.remembers() {
		return r.test(set)
	}
	key := r.cache.KeyOf(set)
	verdict, known := r.cache.Get(key)
	if !known {
		verdict = r.test(set)
		r.cache.Put(key, verdict)
	}
	return verdict
}

// testAll puts the plain question about each of count sets. The function appends
// set i to dst.
func (r *remote) testAll(count int, set func(dst []int, i int) []int) []bool {
	verdicts := make([]bool, count)
	var sets framework.Lists
	for start := 0; start < count; start += sets.Len() {
		sets.Reset()
		for room := r.queue.room(); start+sets.Len() < count && len(sets.Items)+sets.Len() < room; {
			sets.Items = set(sets.Items, start+sets.Len())
			sets.End()
		}
		var first int
		got := r.queue.ask(len(sets.Items)+sets.Len(), func(q *wire.Questions) {
			first = len(q.GetSets().GetSizes())
			for i := range sets.Len() {
				add(&q.Sets, sets.At(i))
			}
		})
		if got == nil {
			break
		}
		if r.offers == nil {
			r.queue.pool.finished() // a recheck goes on after an interrupt, however long it is
		}
		copy(verdicts[start:], got.independent[first:first+sets.Len()])
	}
	return verdicts
}

// add appends list to a field of a message, and returns its index there.
func add(field **wire.Lists, list []int) int {
	if *field == nil {
		*field = &wire.Lists{}
	}
	(*field).Append(list)
	return len((*field).Sizes) - 1
}

// stretch returns the end of the run of lists, from start, that fills a message,
// and the work in it. The run has at least one list.
func stretch(lists *framework.Lists, start, room int) (end, work int) {
	for end = start; end < lists.Len(); end++ {
		size := len(lists.At(end)) + 1
		if end > start && work+size > room {
			break
		}
		work += size
	}
	return end, work
}

// answerEach appends one list to dst for each of lists. It takes those that recall
// can append, and has ask find the others in one batch.
func answerEach(dst, lists *framework.Lists, recall func(dst *framework.Lists, list []int) bool, ask func(dst, missed *framework.Lists)) {
	first := 0
	for first < lists.Len() && recall(dst, lists.At(first)) {
		first++
	}
	switch {
	case first == lists.Len():
		return
	case lists.Len() == 1:
		ask(dst, lists)
		return
	}
	var known, missed, asked framework.Lists
	hit := make([]bool, lists.Len()-first)
	for i := range hit {
		list := lists.At(first + i)
		hit[i] = i > 0 && recall(&known, list)
		if !hit[i] {
			missed.Append(list)
		}
	}
	ask(&asked, &missed)
	hits := 0
	for i := range hit {
		if hit[i] {
			dst.Append(known.At(hits))
			hits++
		} else {
			dst.Append(asked.At(i - hits))
		}
	}
}
