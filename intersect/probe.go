package intersect

import (
	"context"

	"github.com/mbgm/mbgm-matroid/framework"
)

const (
	// batchItems is about the most elements that one batch of questions, or of
	// answers, holds.
	batchItems = 1 << 16
	// longSet is the size past which sending a set to a remote oracle as a list
	// to grow costs more than a round trip for the plain question.
	longSet = 64
)

// A probe puts the algorithms' questions to one oracle, by the route that suits
// the oracle, and counts them. Once ctx is done its answers are void.
type probe struct {
	ctx    context.Context
	oracle framework.Oracle
	remote bool
	calls  int

	asker        *framework.Asker // of oracle
	finder       *framework.Asker // of oracle, or of the probe if circuits take plain questions
	set          framework.Set
	trial        []int
	lists, found framework.Lists
	waiting      []int // for each of lists, the tag of its last element
	accepted     []int
}

func newProbe(ctx context.Context, o framework.Oracle) *probe {
	return &probe{ctx: ctx, oracle: o, remote: framework.InFlight(o) > 0, asker: framework.NewAsker(o)}
}

func (p *probe) Len() int { return p.oracle.Len() }

// Independent makes the probe an oracle with the plain question alone.
func (p *probe) Independent(set []int) bool {
	p.calls++
	return p.ctx.Err() == nil && p.oracle.Independent(set)
}

// offer asks, for each of tags, whether the independent set stays so with the
// element elements[tag], or with the tag itself if elements is nil. The
// questions may wait for others to fill a batch: collect has the answers.
func (p *probe) offer(independent, tags, elements []int) {
	if len(tags) == 0 || p.ctx.Err() != nil {
		return
	}
	_, grows := p.oracle.(framework.Grower)
	_, batches := p.oracle.(framework.Batcher)
	var accepts func(e int) bool
	switch {
	case grows && !p.remote:
		accepts = p.grow(independent, len(tags)).Accepts
	case !batches || p.remote && len(independent) > longSet:
		p.flush()
		p.trial = append(append(p.trial[:0], independent...), 0)
		accepts = p.acceptsPlainly
	}
	for _, tag := range tags {
		e := tag
		if elements != nil {
			e = elements[tag]
		}
		if accepts == nil {
			p.enqueue(independent, e, tag)
		} else if accepts(e) {
			p.accepted = append(p.accepted, tag)
		}
	}
}

// collect appends to dst the tags that were accepted since it was last called,
// in the order that they were offered.
func (p *probe) collect(dst []int) []int {
	p.flush()
	dst = append(dst, p.accepted...)
	p.accepted = p.accepted[:0]
	return dst
}

func (p *probe) grow(members []int, questions int) framework.Set {
	if p.set == nil {
		p.set = framework.NewSet(p.oracle)
	}
	p.set.Reset()
	for _, member := range members {
		p.set.Add(member)
	}
	p.calls += len(members) + questions
	return p.set
}

func (p *probe) acceptsPlainly(e int) bool {
	p.trial[len(p.trial)-1] = e
	return p.Independent(p.trial)
}

func (p *probe) enqueue(independent []int, e, tag int) {
	p.lists.Items = append(append(p.lists.Items, independent...), e)
	p.lists.End()
	p.waiting = append(p.waiting, tag)
	if len(p.lists.Items) >= batchItems {
		p.flush()
	}
}

func (p *probe) flush() {
	if len(p.waiting) > 0 && p.ctx.Err() == nil {
		p.calls += len(p.waiting)
		bases := p.greedyBases(&p.lists, len(p.lists.Items))
		for i, tag := range p.waiting {
			if len(bases.At(i)) == len(p.lists.At(i)) {
				p.accepted = append(p.accepted, tag)
			}
		}
	}
	p.lists.Reset()
	p.waiting = p.waiting[:0]
}

// greedyBases returns one basis for each of lists, good until the next question.
func (p *probe) greedyBases(lists *framework.Lists, limit int) *framework.Lists {
	p.found.Reset()
	p.asker.GreedyBases(&p.found, lists, limit)
	return p.padded(lists.Len())
}

// circuits calls visit with the index of each of elements and the circuit that
// it closes in independent, as [framework.CircuitFinder] defines it. The probe
// must not be used during a visit.
func (p *probe) circuits(independent, elements []int, visit func(i int, circuit []int)) {
	_, finds := p.oracle.(framework.CircuitFinder)
	if finds {
		p.finder = p.asker
		p.calls += len(elements)
	} else if p.finder == nil {
		p.finder = framework.NewAsker(p)
	}
	const leastBatch = 256 // enough to pay for reading independent
	batch := max(leastBatch, batchItems/(len(independent)+1))
	for start := 0; start < len(elements) && p.ctx.Err() == nil; start += batch {
		asked := elements[start:min(start+batch, len(elements))]
		p.found.Reset()
		p.finder.Circuits(&p.found, independent, asked)
		found := p.padded(len(asked))
		for i := range asked {
			visit(start+i, found.At(i))
		}
	}
}

// padded makes up with empty lists for answers that a faulty oracle left out.
func (p *probe) padded(want int) *framework.Lists {
	for p.found.Len() < want {
		p.found.End()
	}
	return &p.found
}

// matching appends to dst the tags of those elements that are in picked, which
// has them in the same order. Anything else in picked is ignored.
func matching(dst, tags, elements, picked []int) []int {
	for i, e := range elements {
		if len(picked) > 0 && picked[0] == e {
			dst, picked = append(dst, tags[i]), picked[1:]
		}
	}
	return dst
}
