package report

import (
	"cmp"
	"fmt"
	"slices"
)

// blockColours are light enough for borders and marks to show on them. A planar map
// rarely needs more.
var blockColours = []string{"#8fbce6", "#f6bd7a", "#93d3b0", "#d7a9d0", "#f3e48a", "#e79c94", "#a9a4dd", "#c8b79e"}

// mostColours keeps a picture's palette within a byte. Only blocks that are not connected
// can need so many.
const mostColours = 250

// blockColour returns the nth colour. Past blockColours it strides through a 7×6×6 lattice of
// light colours, by a step that visits every one.
func blockColour(n int) string {
	if n < len(blockColours) {
		return blockColours[n]
	}
	at := n * 97 % (7 * 6 * 6)
	return fmt.Sprintf("#%02x%02x%02x", 80+25*(at/36), 90+27*(at/6%6), 80+30*(at%6))
}

// touching returns the pairs of blocks that are neighbours in the problem's graph, or
// that lie side by side on the map.
func (r *report) touching() (pairs [][2]int32) {
	add := func(a, b int) {
		pair := [2]int32{int32(min(a, b)), int32(max(a, b))}
		if a != b && pair[0] >= 0 && (len(pairs) == 0 || pairs[len(pairs)-1] != pair) {
			pairs = append(pairs, pair)
		}
	}
	for _, edge := range r.Adjacency {
		add(r.Result.Block[edge[0]], r.Result.Block[edge[1]])
	}
	if r.ground != nil {
		pixels := r.ground.rasterise(r.wholeView())
		for _, step := range [][2]int{{1, 0}, {0, 1}, {2, 2}, {-2, 2}} { // the long steps cross corners and slivers
			for at, s := range pixels.shapes {
				if other := pixels.shapeAt(at%pixels.width+step[0], at/pixels.width+step[1]); s >= 0 && other != int(s) {
					add(r.blockOf(int(s)), r.blockOf(other))
				}
			}
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int32) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	return slices.Compact(pairs)
}

// colourBlocks gives the two blocks of each pair different colours. It colours greedily,
// those with most neighbours first, and takes the colours in turn so that all are used alike.
func colourBlocks(blocks int, pairs [][2]int32) []string {
	neighbours := make([][]int32, blocks)
	for _, pair := range pairs {
		neighbours[pair[0]] = append(neighbours[pair[0]], pair[1])
		neighbours[pair[1]] = append(neighbours[pair[1]], pair[0])
	}
	order := sample(blocks, blocks)
	slices.SortStableFunc(order, func(a, b int) int { return len(neighbours[b]) - len(neighbours[a]) })
	chosen, colours := slices.Repeat([]int{mostColours}, blocks), make([]string, blocks)
	for turn, block := range order {
		var taken [mostColours + 1]bool
		for _, other := range neighbours[block] {
			taken[chosen[other]] = true
		}
		for try := range mostColours {
			chosen[block] = try
			if try < len(blockColours) {
				chosen[block] = (turn + try) % len(blockColours)
			}
			if !taken[chosen[block]] {
				break
			}
		}
		colours[block] = blockColour(chosen[block])
	}
	return colours
}
