package host

import (
	"slices"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/internal/wire"
)

// These bound the memory of a memo to 64 MB. Short lists take a tenth of that.
const (
	memoBits    = 15
	longestMemo = 256
)

// A memo keeps the greedy bases of recent lists, each in the slot that its hash
// picks. On a small table, where every question costs a round trip of its own,
// the solver repeats about a third of them.
type memo [1 << memoBits]atomic.Pointer[remembered]

type remembered struct {
	list, basis []uint32
	limit       int
}

// greedy appends the basis of the only list in lists to dst.
func (m *memo) greedy(o *Oracle, dst, lists *framework.Lists, limit int) {
	list := lists.At(0)
	hash := uint64(limit)
	for _, row := range list {
		const goldenRatio = 0x9e3779b97f4a7c15
		hash = (hash + uint64(row) + 1) * goldenRatio
	}
	slot := &m[hash>>(64-memoBits)]
	if r := slot.Load(); r != nil && r.limit == limit && slices.EqualFunc(r.list, list, func(a uint32, b int) bool { return int(a) == b }) {
		dst.Items = wire.Widen(dst.Items, r.basis)
		dst.End()
		return
	}
	o.askGreedy(dst, lists, limit)
	basis := dst.At(dst.Len() - 1)
	both := wire.Narrow(wire.Narrow(make([]uint32, 0, len(list)+len(basis)), list), basis)
	slot.Store(&remembered{list: both[:len(list)], basis: both[len(list):], limit: limit})
}
