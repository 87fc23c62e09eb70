// Package generate makes seeded instances whose optimum is known, to test ideas on.
//
// Each instance hides a solution, and is built so that nothing can beat it. The same
// arguments give the same instance.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
)

// MostUnits keeps an instance within memory, and within what intersect reads.
const MostUnits = 1_000_000

// An Instance is a problem with a best solution.
type Instance struct {
	// Write writes the problem: a table as CSV, or JSON for intersect.
	Write func(io.Writer) error
	// Flags are those with which solve reads the table, but for any that name a file.
	Flags []string
	// Matroid is the table's constraint, in the form of intersect's JSON, or nil.
	Matroid map[string]any
	// Optimum is the least cost, or for intersect the largest size.
	Optimum int
	// Solution has each row's block, from 1, or for intersect the elements, from 0.
	Solution []int
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// A unit is a row of a table, and its block in the hidden solution.
type unit struct {
	cells []string
	block int
}

// tableOf returns an instance with the units as rows, after a column of ids.
func tableOf(columns []string, units []unit) *Instance {
	in := &Instance{Write: func(w io.Writer) error {
		out := bufio.NewWriter(w)
		fmt.Fprintf(out, "id,%s\n", strings.Join(columns, ","))
		for at, u := range units {
			fmt.Fprintf(out, "%d,%s\n", at+1, strings.Join(u.cells, ","))
		}
		return out.Flush()
	}}
	for _, u := range units {
		in.Solution = append(in.Solution, u.block+1)
	}
	return in
}

func shuffle[T any](random *rand.Rand, items []T) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

// checkRange returns an error that names the flag, unless least ≤ value ≤ most.
func checkRange(flag string, value, least, most int) error {
	if value < least || value > most {
		return fmt.Errorf("%s is %d: give a number from %d to %d", flag, value, least, most)
	}
	return nil
}
