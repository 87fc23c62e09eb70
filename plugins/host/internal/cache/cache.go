// Package cache remembers a plugin's verdicts on sets, so that the host need not ask again.
package cache

import (
	"math/bits"
	"sync/atomic"

	"github.com/mbgm/mbgm-matroid/framework"
)

const (
	// A cache has about slotsPerRow slots of 8 bytes for each row, and from 512 KB
	// to 32 MB in all.
	slotsPerRow                  = 64
	fewestSlotBits, mostSlotBits = 16, 22
	// LongestList is the longest list whose answer is taken apart into verdicts.
	// Longer lists seldom come again, and would crowd the others out.
	LongestList = 256
)

// A Cache keeps recent verdicts on sets, whatever the order of their rows. A
// basis, a circuit or a minimal subset is kept as the verdicts that it implies, so
// it answers other questions than the one that was asked.
//
// A set is known by a 128-bit sum of its rows' hashes (Zobrist hashing), so one
// more row costs one addition. Two sets that meet in a slot are mistaken for each
// other with a chance of 2⁻⁶³, and the final recheck does not use the cache.
type Cache struct {
	slots []atomic.Uint64 // a key's tag, with the verdict in the lowest bit
	shift int
	Kind  []int32 // if not nil, rows of one kind are interchangeable
}

// A Key is the hash of a set.
type Key struct{ slot, tag uint64 }

// emptyKey is that of the empty set. Its tag is not that of an unused slot.
var emptyKey = Key{tag: 1 << 63}

// New returns an empty cache for a table of so many rows. The kinds may be nil.
func New(rows int, kind []int32) *Cache {
	size := min(max(bits.Len(uint(rows)*slotsPerRow), fewestSlotBits), mostSlotBits)
	return &Cache{slots: make([]atomic.Uint64, 1<<size), shift: 64 - size, Kind: kind}
}

// Mix is the output function of Steele, Lea and Flood's SplitMix64.
func Mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (c *Cache) with(k Key, row int) Key {
	if c.Kind != nil {
		row = int(c.Kind[row])
	}
	return Key{k.slot + Mix(2*uint64(row)+1), k.tag + Mix(2*uint64(row)+2)}
}

func (c *Cache) without(k Key, row int) Key {
	own := c.with(Key{}, row)
	return Key{k.slot - own.slot, k.tag - own.tag}
}

// KeyOf returns the key of set.
func (c *Cache) KeyOf(set []int) Key {
	k := emptyKey
	for _, row := range set {
		k = c.with(k, row)
	}
	return k
}

// Get returns the verdict on a set, if it is known.
func (c *Cache) Get(k Key) (verdict, known bool) {
	kept := c.slots[k.slot>>c.shift].Load()
	return kept&1 == 1, kept|1 == k.tag|1
}

// Put keeps a verdict, in place of whatever was in its slot.
func (c *Cache) Put(k Key, verdict bool) {
	kept := k.tag &^ 1
	if verdict {
		kept |= 1
	}
	c.slots[k.slot>>c.shift].Store(kept)
}

// Greedy appends the greedy basis of list to dst, if the verdicts settle it.
func (c *Cache) Greedy(dst *framework.Lists, list []int, limit int) bool {
	first := list[:min(limit, len(list))]
	if independent, known := c.Get(c.KeyOf(first)); known && independent {
		dst.Append(first)
		return true
	}
	kept, items := emptyKey, dst.Items
	for i := 0; i < len(list) && len(items)-len(dst.Items) < limit; i++ {
		trial := c.with(kept, list[i])
		independent, known := c.Get(trial)
		if !known {
			return false
		}
		if independent {
			kept, items = trial, append(items, list[i])
		}
	}
	dst.Items = items
	dst.End()
	return true
}

// PutGreedy keeps the verdicts that lead from list to its greedy basis.
func (c *Cache) PutGreedy(list, basis []int, limit int) {
	kept, size := emptyKey, 0
	for _, row := range list[:min(len(list), LongestList)] {
		if size == limit {
			break
		}
		trial, fits := c.with(kept, row), size < len(basis) && basis[size] == row
		c.Put(trial, fits)
		if fits {
			kept, size = trial, size+1
		}
	}
}

// Circuit appends the circuit that outsider closes with an independent set, whose
// key is k, if the verdicts settle it.
func (c *Cache) Circuit(dst *framework.Lists, k Key, independent []int, outsider int) bool {
	k = c.with(k, outsider)
	free, known := c.Get(k)
	items := dst.Items
	for i := 0; known && !free && i < len(independent); i++ {
		var replaces bool
		replaces, known = c.Get(c.without(k, independent[i]))
		if replaces {
			items = append(items, independent[i])
		}
	}
	if known {
		if !free {
			dst.Items = append(items, outsider)
		}
		dst.End()
	}
	return known
}

// PutCircuit keeps the verdicts that a circuit implies.
func (c *Cache) PutCircuit(k Key, independent []int, outsider int, circuit []int) {
	k = c.with(k, outsider)
	c.Put(k, len(circuit) == 0)
	if len(circuit) == 0 {
		return
	}
	for _, member := range independent {
		replaces := circuit[0] == member
		c.Put(c.without(k, member), replaces)
		if replaces {
			circuit = circuit[1:]
		}
	}
}
