package host

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host/internal/cache"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// Circuits implements [framework.CircuitFinder].
func (o *Oracle) Circuits(dst *framework.Lists, independent, elements []int) {
	defer o.queue.pool.finished()
	if !o.remembers() || len(independent) > cache.LongestList {
		o.askCircuits(dst, independent, elements)
		return
	}
	var outsiders framework.Lists
	for i := range elements {
		outsiders.Append(elements[i : i+1])
	}
	k := o.cache.KeyOf(independent)
	answerEach(dst, &outsiders, func(dst *framework.Lists, outsider []int) bool {
		return o.cache.Circuit(dst, k, independent, outsider[0]) || o.flats != nil && o.flats.Circuit(dst, independent, outsider[0])
	}, func(dst, missed *framework.Lists) {
		first := dst.Len()
		o.askCircuits(dst, independent, missed.Items)
		for i, outsider := range missed.Items {
			o.cache.PutCircuit(k, independent, outsider, dst.At(first+i))
		}
	})
}

func (o *Oracle) askCircuits(dst *framework.Lists, independent, elements []int) {
	// A circuit can cost a plain question for each member. A quick plugin gets some
	// outsiders together whatever the set's size, since each message repeats the set.
	const fewest = 16
	each, room := len(independent)+1, o.queue.room()
	for outsiders := range slices.Chunk(elements, max(1, fewest*room/mostWork, room/each)) {
		if !o.offers.GetCircuits() {
			o.circuitsByPlain(dst, independent, outsiders)
			continue
		}
		var first int
		r := o.queue.ask(each*len(outsiders), func(q *wire.Questions) {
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
