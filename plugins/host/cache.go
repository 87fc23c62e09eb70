package host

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
	// longestCached is the longest list whose answer is taken apart into verdicts.
	// Longer lists seldom come again, and would crowd the others out.
	longestCached = 256
)

// A cache keeps recent verdicts on sets, whatever the order of their rows. A
// basis, a circuit or a minimal subset is kept as the verdicts that it implies, so
// it answers other questions than the one that was asked.
//
// A set is known by a 128-bit sum of its rows' hashes (Zobrist hashing), so one
// more row costs one addition. Two sets that meet in a slot are mistaken for each
// other with a chance of 2⁻⁶³, and the final recheck does not use the cache.
type cache struct {
	slots []atomic.Uint64 // a key's tag, with the verdict in the lowest bit
	shift int
	kind  []int32 // if not nil, rows of one kind are interchangeable
}

type key struct{ slot, tag uint64 }

// emptyKey is that of the empty set. Its tag is not that of an unused slot.
var emptyKey = key{tag: 1 << 63}

func newCache(rows int, kind []int32) *cache {
	size := min(max(bits.Len(uint(rows)*slotsPerRow), fewestSlotBits), mostSlotBits)
	return &cache{slots: make([]atomic.Uint64, 1<<size), shift: 64 - size, kind: kind}
}

// mix is the output function of Steele, Lea and Flood's SplitMix64.
func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (c *cache) with(k key, row int) key {
	if c.kind != nil {
		row = int(c.kind[row])
	}
	return key{k.slot + mix(2*uint64(row)+1), k.tag + mix(2*uint64(row)+2)}
}

func (c *cache) without(k key, row int) key {
	own := c.with(key{}, row)
	return key{k.slot - own.slot, k.tag - own.tag}
}

func (c *cache) keyOf(set []int) key {
	k := emptyKey
	for _, row := range set {
		k = c.with(k, row)
	}
	return k
}

func (c *cache) get(k key) (verdict, known bool) {
	kept := c.slots[k.slot>>c.shift].Load()
	return kept&1 == 1, kept|1 == k.tag|1
}

func (c *cache) put(k key, verdict bool) {
	kept := k.tag &^ 1
	if verdict {
		kept |= 1
	}
	c.slots[k.slot>>c.shift].Store(kept)
}

// greedy appends the greedy basis of list to dst, if the verdicts settle it.
func (c *cache) greedy(dst *framework.Lists, list []int, limit int) bool {
	first := list[:min(limit, len(list))]
	if independent, known := c.get(c.keyOf(first)); known && independent {
		dst.Append(first)
		return true
	}
	kept, items := emptyKey, dst.Items
	for i := 0; i < len(list) && len(items)-len(dst.Items) < limit; i++ {
		trial := c.with(kept, list[i])
		independent, known := c.get(trial)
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

// putGreedy keeps the verdicts that lead from list to its greedy basis.
func (c *cache) putGreedy(list, basis []int, limit int) {
	kept, size := emptyKey, 0
	for _, row := range list[:min(len(list), longestCached)] {
		if size == limit {
			break
		}
		trial, fits := c.with(kept, row), size < len(basis) && basis[size] == row
		if c.put(trial, fits); fits {
			kept, size = trial, size+1
		}
	}
}

// circuit appends the circuit that outsider closes with an independent set, whose
// key is k, if the verdicts settle it.
func (c *cache) circuit(dst *framework.Lists, k key, independent []int, outsider int) bool {
	k = c.with(k, outsider)
	free, known := c.get(k)
	items := dst.Items
	for i := 0; known && !free && i < len(independent); i++ {
		var replaces bool
		if replaces, known = c.get(c.without(k, independent[i])); replaces {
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

// putCircuit keeps the verdicts that a circuit implies.
func (c *cache) putCircuit(k key, independent []int, outsider int, circuit []int) {
	k = c.with(k, outsider)
	if c.put(k, len(circuit) == 0); len(circuit) == 0 {
		return
	}
	for _, member := range independent {
		replaces := circuit[0] == member
		if c.put(c.without(k, member), replaces); replaces {
			circuit = circuit[1:]
		}
	}
}
