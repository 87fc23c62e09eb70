package geometry

import "slices"

// A Neighbour is a unit and its distance from another.
type Neighbour struct {
	Unit     int32
	Distance float64
}

// insertionUpTo is the longest list for which an insertion sort is the faster.
const insertionUpTo = 32

// SortNeighbours sorts by distance, then by unit.
func SortNeighbours(list []Neighbour) {
	if len(list) > insertionUpTo {
		slices.SortFunc(list, func(a, b Neighbour) int {
			switch {
			case a.Distance < b.Distance:
				return -1
			case a.Distance > b.Distance:
				return 1
			}
			return int(a.Unit - b.Unit)
		})
		return
	}
	for i := 1; i < len(list); i++ {
		next, at := list[i], i
		for ; at > 0 && (list[at-1].Distance > next.Distance ||
			list[at-1].Distance == next.Distance && list[at-1].Unit > next.Unit); at-- {
			list[at] = list[at-1]
		}
		list[at] = next
	}
}
