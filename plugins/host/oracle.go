package host

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// An Oracle is the matroid of a loaded plugin. It is a [framework.Remote], a
// [framework.Batcher], a [framework.CircuitFinder] and a
// [framework.QuotaHolder], whatever the plugin itself can answer. Check
// [Oracle.Err] before trusting its answers.
type Oracle struct {
	plugin *Plugin
	rows   int
	offers *wire.Loaded
	quotas *framework.Quotas
	line   *line
	flats  *lattice // nil unless it can spare the plugin questions
	memo   *memo    // nil if the plugin is to be asked always
}

// Len returns the number of rows.
func (o *Oracle) Len() int { return o.rows }

// Err returns the plugin's first failure, or nil. After one, every call returns
// at once and treats each row as dependent.
func (o *Oracle) Err() error { return o.plugin.err() }

// InFlight implements [framework.Remote].
func (o *Oracle) InFlight() int { return inFlight }

// Quotas returns the quotas that the plugin gave, if any.
func (o *Oracle) Quotas() (framework.Quotas, bool) {
	if o.quotas == nil {
		return framework.Quotas{}, false
	}
	return *o.quotas, true
}

// Traffic counts what a plugin has answered.
type Traffic struct {
	RoundTrips int64
	Questions  int64 // sets tested, bases found and circuits found
}

// Traffic returns the counts so far.
func (o *Oracle) Traffic() Traffic {
	return Traffic{o.line.roundTrips.Load(), o.line.questions.Load()}
}

// Independent reports whether set is independent. It always asks the plugin.
func (o *Oracle) Independent(set []int) bool {
	var at int
	r := o.line.ask(len(set)+1, func(q *wire.Questions) { at = add(&q.Sets, set) })
	return r != nil && r.independent[at]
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
func stretch(lists *framework.Lists, start int) (end, work int) {
	for end = start; end < lists.Len(); end++ {
		size := len(lists.At(end)) + 1
		if end > start && work+size > messageWork {
			break
		}
		work += size
	}
	return end, work
}

// GreedyBases implements [framework.Batcher].
func (o *Oracle) GreedyBases(dst, lists *framework.Lists, limit int) {
	limit = min(max(limit, 0), o.rows)
	if o.flats != nil && o.Err() == nil {
		o.flats.greedyBases(dst, lists, limit)
	} else {
		o.recallGreedy(dst, lists, limit)
	}
}

func (o *Oracle) recallGreedy(dst, lists *framework.Lists, limit int) {
	if o.memo != nil && lists.Len() == 1 && len(lists.At(0)) <= longestMemo && o.Err() == nil {
		o.memo.greedy(o, dst, lists, limit)
	} else {
		o.askGreedy(dst, lists, limit)
	}
}

func (o *Oracle) askGreedy(dst, lists *framework.Lists, limit int) {
	if !o.offers.GetGreedy() {
		o.greedyByPlain(dst, lists, limit)
		return
	}
	for start := 0; start < lists.Len(); {
		end, work := stretch(lists, start)
		if work > messageWork {
			o.greedyOfLong(dst, lists.At(start), limit)
		} else {
			o.greedyMessage(dst, lists, start, end, work, limit)
		}
		start = end
	}
}

func (o *Oracle) greedyMessage(dst, lists *framework.Lists, start, end, work, limit int) {
	var first int
	r := o.line.ask(work, func(q *wire.Questions) {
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
	for len(list) > 0 && len(basis.Items) < limit {
		size := min(len(list), max(messageWork, len(basis.Items)))
		part.Reset()
		part.Items = append(part.Items, basis.Items...)
		part.Append(list[:size])
		list = list[size:]
		basis.Reset()
		o.greedyMessage(&basis, &part, 0, 1, len(part.Items), limit)
	}
	dst.Append(basis.Items)
}

// Circuits implements [framework.CircuitFinder].
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	// A circuit can cost a plain question for each member. Some outsiders go
	// together whatever the set's size, since each message repeats the set.
	const fewest = 16
	each := len(independent) + 1
	for outsiders := range slices.Chunk(elements, max(fewest, messageWork/each)) {
		if !o.offers.GetCircuits() {
			o.circuitsByPlain(dst, independent, outsiders)
			continue
		}
		var first int
		r := o.line.ask(each*len(outsiders), func(q *wire.Questions) {
			first = len(q.GetOutsiders().GetRows())
			add(&q.Independent, independent)
			add(&q.Outsiders, outsiders)
		})
		for i, outsider := range outsiders {
			if r == nil {
				dst.Append([]int{outsider})
			} else {
				dst.Append(r.circuits.At(first + i))
			}
		}
	}
}
