// Package intmap maps small integers to small integers, at a cost that follows
// the number of keys in use and not their range.
package intmap

// Absent is the value of a key that was never set.
const Absent = -1

// A Map is an array where keys are dense, and a hash table where they are not.
type Map struct {
	dense  []int // each value plus one
	sparse map[int]int
}

// New returns an empty map for keys from 0 to span-1, which will be consulted
// about uses times. It takes O(uses) time and memory.
func New(span, uses int) Map {
	const slotsPerUse = 8 // clearing this many costs about as much as one hash
	if span <= slotsPerUse*uses {
		return Map{dense: make([]int, span)}
	}
	return Map{sparse: map[int]int{}}
}

// Get returns the value of key, or [Absent].
func (m *Map) Get(key int) int {
	if m.sparse != nil {
		return m.sparse[key] - 1
	}
	return m.dense[key] - 1
}

// Set gives key a value, which may be [Absent].
func (m *Map) Set(key, value int) {
	if m.sparse != nil {
		m.sparse[key] = value + 1
	} else {
		m.dense[key] = value + 1
	}
}
