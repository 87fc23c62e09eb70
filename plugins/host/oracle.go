package host

import (
	"sync"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/learn"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// An Oracle is the matroid of a loaded plugin. It is a [framework.Remote], a
// [framework.Proxy] and a [framework.Counter], and has every capability of an
// oracle, whatever the plugin itself can answer. Check its Err before trusting its
// answers.
type Oracle struct {
	remote
	quotas  *framework.Quotas
	flats   *learn.Lattice // nil unless it can spare the plugin questions
	learns  bool           // whether there would be flats, were the plugin not to be asked always
	rank    *lazyRank      // nil if the plugin is to be asked always
	largest atomic.Int64   // the size of the largest basis that greedyByPlain found
}

type lazyRank struct {
	once  sync.Once
	value int
}

// Direct implements [framework.Proxy]. Its view uses neither what the host
// remembers nor the plugin's own bases, circuits and quotas.
func (o *Oracle) Direct() framework.Oracle { return &Oracle{remote: o.direct()} }

// Unaided returns a view of o for testing the plugin. It sends every question, and
// has only the capabilities that the plugin's author may have written.
func (o *Oracle) Unaided() framework.Oracle {
	type plain interface {
		framework.Remote
		framework.QuotaHolder
	}
	type capable interface {
		plain
		framework.Batcher
		framework.CircuitFinder
	}
	view := &Oracle{remote: o.uncached(), quotas: o.quotas}
	if o.offers.GetDerived() || !o.offers.GetGreedy() && !o.offers.GetCircuits() {
		return struct{ plain }{view}
	}
	return struct{ capable }{view}
}

// Learns reports whether the host learns the matroid's flats, so that most questions
// cost no more than in this process. It depends on the plugin and the table alone,
// so that [Config.AskAlways] does not change a solver's result.
func (o *Oracle) Learns() bool { return o.learns }

// Quotas returns the quotas that the plugin gave, if any.
func (o *Oracle) Quotas() (framework.Quotas, bool) {
	if o.quotas == nil {
		return framework.Quotas{}, false
	}
	return *o.quotas, true
}

// Independent reports whether set is independent. It always asks the plugin.
func (o *Oracle) Independent(set []int) bool { return o.test(set) }

// mostKept returns a size that no independent set exceeds. It reads all rows once
// for the rank, after which no list is read past a full basis.
func (o *Oracle) mostKept() int {
	if o.rank == nil {
		return o.rows
	}
	o.rank.once.Do(func() { o.rank.value = framework.Rank(&Oracle{remote: o.remote, flats: o.flats}) })
	return o.rank.value
}

// GreedyBases implements [framework.Batcher]. It tries the learnt flats, then the
// cache, and then asks the plugin.
func (o *Oracle) GreedyBases(dst, lists *framework.Lists, limit int) {
	defer o.queue.pool.finished()
	limit = min(max(limit, 0), o.mostKept())
	if !o.remembers() {
		o.askGreedy(dst, lists, limit)
		return
	}
	answerEach(dst, lists, func(dst *framework.Lists, list []int) bool {
		return o.flats != nil && o.flats.Greedy(dst, list, limit) || o.cache.Greedy(dst, list, limit)
	}, func(dst, missed *framework.Lists) {
		if o.flats != nil {
			o.flats.Earn(len(missed.Items))
		}
		first := dst.Len()
		o.askGreedy(dst, missed, limit)
		for i := range missed.Len() {
			o.cache.PutGreedy(missed.At(i), dst.At(first+i), limit)
		}
	})
}

func (o *Oracle) askGreedy(dst, lists *framework.Lists, limit int) {
	if !o.offers.GetGreedy() {
		o.greedyByPlain(dst, lists, limit)
		return
	}
	for start := 0; start < lists.Len(); {
		room := o.queue.room()
		end, work := stretch(lists, start, room)
		if work > room {
			o.greedyOfLong(dst, lists.At(start), limit)
		} else {
			o.greedyMessage(dst, lists, start, end, work, limit)
		}
		start = end
	}
}

func (o *Oracle) greedyMessage(dst, lists *framework.Lists, start, end, work, limit int) {
	var first int
	r := o.queue.ask(work, func(q *wire.Questions) {
		first = len(q.Limits)
		for i := start; i < end; i++ {
			add(&q.Greedy, lists.At(i))
			q.Limits = append(q.Limits, uint32(limit))
		}
	})
	for i := range end - start {
		if r != nil {
			dst.Items = append(dst.Items, r.bases.At(first+i)...)
		}
		dst.End()
	}
}

// greedyOfLong sends a list that fills several messages a part at a time, each
// behind the basis so far.
func (o *Oracle) greedyOfLong(dst *framework.Lists, list []int, limit int) {
	var part, basis framework.Lists
	for len(list) > 0 && len(basis.Items) < limit && o.Err() == nil {
		size := min(len(list), max(o.queue.room(), len(basis.Items)))
		part.Reset()
		part.Items = append(part.Items, basis.Items...)
		part.Append(list[:size])
		list = list[size:]
		basis.Reset()
		o.greedyMessage(&basis, &part, 0, 1, len(part.Items), limit)
	}
	dst.Append(basis.Items)
}

// NewSet implements [framework.Grower].
func (o *Oracle) NewSet() framework.Set {
	s := &set{oracle: o}
	s.Reset()
	return s
}

// A set asks the plugin only what neither the rank, the flats nor the cache tell.
type set struct {
	oracle  *Oracle
	members []int
	flat    *learn.Flat // that the members span, or nil if it is not known
}

func (s *set) Accepts(e int) bool {
	o := s.oracle
	switch {
	case len(s.members) >= o.mostKept() || o.Err() != nil:
		return false
	case s.flat != nil:
		return !o.flats.Spans(s.flat, e)
	}
	trial := append(s.members, e)
	s.members = trial[:len(s.members)]
	return o.recall(trial)
}

func (s *set) Add(e int) bool {
	if !s.Accepts(e) {
		return false
	}
	s.members = append(s.members, e)
	if s.flat != nil {
		s.flat = s.oracle.flats.Above(s.flat, e)
	}
	return true
}

func (s *set) Reset() {
	s.members = s.members[:0]
	if s.oracle.flats != nil {
		s.flat = s.oracle.flats.Bottom()
	}
}
