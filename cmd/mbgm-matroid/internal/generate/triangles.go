package generate

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
)

// mostMatrixRows is the size of the largest distance matrix that solve reads.
const mostMatrixRows = 20_000

// Triangles returns the distance matrix of a graph that splits into triangles:
// neighbours are 1 apart, and other units 2. Blocks of three or more cost 1 only if
// they are such a split, so finding one is NP-hard, and any factor below 2 would find it.
//
// The graph has three colours and no edge within a colour, so no four units are all
// neighbours. Beside the hidden triangles it has decoys times as many random ones.
// If spoiled, one unit changes colour. Every unit is still in a triangle, but the
// colours differ in size, so there is no split and the optimum is 2.
func Triangles(units, decoys int, spoiled bool, seed uint64) (*Instance, error) {
	const mostDecoys = 1000
	if err := cmp.Or(checkRange("--units", units, 6, mostMatrixRows), checkRange("--decoys", decoys, 0, mostDecoys)); err != nil {
		return nil, err
	}
	if units%3 != 0 {
		return nil, fmt.Errorf("--units is %d, but triangles need a multiple of 3, such as %d", units, units/3*3)
	}
	random := newRandom(seed)
	in := &Instance{Flags: []string{"--min-size", "3"}, Optimum: 1, Solution: make([]int, units)}
	neighbours := make([][]int, units)
	join := func(triangle ...int) {
		for _, u := range triangle {
			neighbours[u] = append(neighbours[u], triangle...)
		}
	}
	var colours [3][]int
	for at, triangle := range slices.Collect(slices.Chunk(random.Perm(units), 3)) {
		for colour, u := range triangle {
			in.Solution[u] = at + 1
			if spoiled && at == units/3-1 {
				colour = min(colour, 1)
				join(u, colours[1-colour][random.IntN(at)], colours[2][random.IntN(at)])
				in.Optimum = 2
			}
			colours[colour] = append(colours[colour], u)
		}
		if in.Optimum == 1 {
			join(triangle...)
		}
	}
	pick := func(colour int) int { return colours[colour][random.IntN(len(colours[colour]))] }
	for range decoys * units / 3 {
		join(pick(0), pick(1), pick(2))
	}
	in.Write = func(w io.Writer) error { return writeMatrix(w, neighbours) }
	return in, nil
}

// writeMatrix writes the distances under a header, and after a column of names, so
// that the file is also a table of the units.
func writeMatrix(w io.Writer, neighbours [][]int) error {
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "id")
	for u := range neighbours {
		fmt.Fprintf(out, ",u%d", u+1)
	}
	for u, near := range neighbours {
		row := slices.Repeat([]byte(",2"), len(neighbours))
		for _, v := range near {
			row[2*v+1] = '1'
		}
		row[2*u+1] = '0'
		if _, err := fmt.Fprintf(out, "\nu%d%s", u+1, row); err != nil {
			return err
		}
	}
	fmt.Fprintln(out)
	return out.Flush()
}
