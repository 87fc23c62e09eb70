package narrow

import (
	"github.com/mbgm/mbgm-matroid/solve/internal/core"
)

// An edit changes a few blocks anywhere in the partition. It works on copies,
// so the partition is as it was until commit.
type edit struct {
	*core.Worker
	part *core.Partition
	// slot gives the draft of each unit that the edit has seen, or core.None for a
	// loose one. The units of a block are all seen together.
	slot   []int32
	seen   []bool
	units  []int32 // those seen
	drafts []draft
	loose  []int32 // in no block, outermost first
	width  float64 // what no block may grow beyond

	list, homes []int32
}

type draft struct {
	core.Block
	changed bool
}

func newEdit(s *core.Solution) *edit {
	return &edit{Worker: s.NewWorker(), part: s.Part, slot: s.Slots(), seen: make([]bool, s.Len())}
}

// begin forgets all changes since the last commit.
func (e *edit) begin(width float64) {
	for _, u := range e.units {
		e.seen[u] = false
	}
	e.units, e.drafts, e.loose, e.width = e.units[:0], e.drafts[:0], e.loose[:0], width
}

func (e *edit) commit() {
	for _, u := range e.units {
		if e.slot[u] == core.None {
			e.part.Head[u] = core.None
		}
	}
	for _, d := range e.drafts {
		if d.changed && len(d.Members) > 0 {
			e.list = d.Units(e.list[:0])
			e.part.Store(e.list, d.Width())
		}
	}
}

// draftOf returns the draft that holds u, or core.None.
func (e *edit) draftOf(u int32) int32 {
	if !e.seen[u] {
		start := len(e.units)
		if head := e.part.Head[u]; head == core.None {
			e.units, e.slot[u] = append(e.units, u), core.None
		} else {
			e.units = e.part.Members(e.units, head)
			e.newDraft(e.units[start:], false)
		}
		for _, v := range e.units[start:] {
			e.seen[v] = true
		}
	}
	return e.slot[u]
}

func (e *edit) newDraft(units []int32, changed bool) {
	for _, u := range units {
		e.slot[u] = int32(len(e.drafts))
	}
	e.drafts = append(e.drafts, draft{changed: changed})
	e.Fill(&e.drafts[len(e.drafts)-1].Block, units)
}

// evict makes u loose, with all the others of its block.
func (e *edit) evict(u int32) {
	at := e.draftOf(u)
	if at == core.None {
		e.loose = append(e.loose, u)
		return
	}
	d := &e.drafts[at]
	for _, m := range d.Members {
		e.loose, e.slot[m.Unit] = append(e.loose, m.Unit), core.None
	}
	d.Members = nil
}

// install makes a block of each set, taking its units from the blocks that hold
// them. What is left of such a donor stays as far as it is legal, and else is loose.
func (e *edit) install(sets [][]int32) {
	var donors []int32
	for _, set := range sets {
		for _, u := range set {
			if at := e.draftOf(u); at != core.None {
				d := &e.drafts[at]
				d.Remove(d.Find(u), d.Ends)
				if !d.changed {
					d.changed, donors = true, append(donors, at)
				}
			}
		}
		e.newDraft(set, true)
	}
	for _, at := range donors {
		d := &e.drafts[at]
		e.list = d.Units(e.list[:0])
		connected := e.Connected(e.list)
		if connected && e.Enough(e.list) {
			e.Remeasure(&d.Block)
			continue
		}
		if len(e.list) > 0 {
			e.evict(e.list[0])
		}
		if !connected {
			for _, piece := range e.Pieces(e.list) {
				if e.Enough(piece) {
					e.newDraft(piece, true)
				}
			}
		}
	}
}
