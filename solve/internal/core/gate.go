package core

import (
	"slices"
)

// The gate is the one place that judges blocks against the floor, the ceiling and the
// topology. Moves propose. A stage that keeps every block legal asks whether a change
// is allowed, and one that may break blocks asks a [Scale] at what price.

// Monotone reports whether a block stays legal, but for its width, whatever units
// join it.
func (in *Instance) Monotone() bool { return !in.Bounded() && in.AlwaysConnected() }

// Legal reports whether units make a block.
func (w *Worker) Legal(units []int32) bool {
	return len(units) >= w.Rank && w.Fits(units) && w.Enough(units) && w.Connected(units)
}

// Extendable reports whether members fit, with room for the units that they still lack.
// If not, no block holds them all.
func (w *Worker) Extendable(members []int32) bool {
	if !w.Fits(members) {
		return false
	}
	if !w.Full(len(members) + w.Rank - 1) {
		return true
	}
	lacking := w.lacking(members)
	return lacking == 0 || !w.Full(len(members)+lacking-1)
}

// Admits reports whether b still fits with unit in and without member out, which may be
// None.
func (w *Worker) Admits(b *Block, in, out int32) bool {
	if w.sizeAlone {
		return out != None || len(b.Members) < w.largest
	}
	return w.Fits(w.changed(b, in, out))
}

// changed lists b with in, last, and without out. Either may be None.
func (w *Worker) changed(b *Block, in, out int32) []int32 {
	w.trial = slices.DeleteFunc(b.Units(w.trial[:0]), func(u int32) bool { return u == out })
	w.Work += int64(len(w.trial) / 2)
	if in != None {
		w.trial = append(w.trial, in)
	}
	return w.trial
}

// Allows reports whether the legal block b stays so with unit in and without member
// out. Either unit may be None, and in must touch the block. Slot gives b's members the
// number at. If out is core, Allows sets basis to a new one, in which in comes last if
// it is needed.
func (w *Worker) Allows(basis *[]int32, b *Block, slot []int32, at, in int32, out Member) bool {
	if in != None && !w.Admits(b, in, out.Unit) {
		return false
	}
	if out.Unit == None {
		return true
	}
	if !w.StaysConnected(slot, at, in, out.Unit) {
		return false
	}
	if !out.Core {
		return true
	}
	*basis = w.Basis((*basis)[:0], w.changed(b, in, out.Unit))
	return len(*basis) > 0
}
