package seed

import (
	"math"
	"slices"
)

// sortKey packs a distance and a number into a key that sorts by distance.
func sortKey(distance float64, number int) uint64 {
	return math.Float64bits(distance)&^math.MaxUint32 | uint64(number)
}

// A sorter is the scratch memory of a radix sort.
type sorter struct{ spare []uint64 }

// sort sorts keys that are in the order of their numbers. On a tile's keys it takes a
// fifth of the time of a sort that compares.
func (s *sorter) sort(keys []uint64) {
	const fewest = 256 // keys for which the passes over the counts pay
	if len(keys) < fewest {
		slices.Sort(keys)
		return
	}
	s.spare = slices.Grow(s.spare[:0], len(keys))
	from, to := keys, s.spare[:len(keys)]
	for shift := 32; shift < 64; shift += 8 { // an even number of passes, so they end in keys
		var starts [256]int
		for _, key := range from {
			starts[byte(key>>shift)]++
		}
		sum := 0
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for _, key := range from {
			to[starts[byte(key>>shift)]] = key
			starts[byte(key>>shift)]++
		}
		from, to = to, from
	}
}
