package instance_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
)

// holdsDisjointBases tries every way to take count bases from the elements of left.
func holdsDisjointBases(bases []int, left, count int) bool {
	for i, basis := range bases {
		if basis&^left == 0 && holdsDisjointBases(bases[i+1:], left&^basis, count-1) {
			return true
		}
	}
	return count <= 0
}

func maskOf(set []int) (mask int) {
	for _, e := range set {
		mask |= 1 << e
	}
	return mask
}

func TestOneMatroidAgainstBruteForce(t *testing.T) {
	const n = 9
	random := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		edges, weights, vertices := make([][2]int, n), make([]int, n), 2+random.IntN(4)
		for e := range edges {
			edges[e], weights[e] = [2]int{random.IntN(vertices), random.IntN(vertices)}, random.IntN(9)-3
		}
		edges[0] = [2]int{0, 1}
		text, _ := json.Marshal(map[string]any{"elements": n, "weights": weights, "matroid": map[string]any{"type": "graphic", "edges": edges}})
		in, m, err := load(t.Context(), string(text))
		if err != nil {
			t.Fatal(err)
		}
		d, err := m.Describe(in.Weights)
		if err == nil {
			err = m.Pack(t.Context(), d)
		}
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		var bases []int
		heaviest := math.MinInt
		for mask := range 1 << n {
			var set []int
			weight := 0
			for e := range n {
				if mask>>e&1 == 1 {
					set, weight = append(set, e), weight+weights[e]
				}
			}
			if m.First.Independent(set) && framework.Spans(m.First, set) {
				bases, heaviest = append(bases, mask), max(heaviest, weight)
			}
		}
		if !slices.Contains(bases, maskOf(d.Basis)) || d.Rank != len(d.Basis) || d.Weight.String() != strconv.Itoa(heaviest) {
			t.Errorf("%s: got %+v, but the heaviest basis weighs %d", text, d, heaviest)
		}
		used := 0
		for _, basis := range d.Bases {
			if !slices.Contains(bases, maskOf(basis)) || used&maskOf(basis) != 0 {
				t.Errorf("%s: %v are no disjoint bases", text, d.Bases)
			}
			used |= maskOf(basis)
		}
		if holdsDisjointBases(bases, 1<<n-1, len(d.Bases)+1) {
			t.Errorf("%s: there are more than %d disjoint bases", text, len(d.Bases))
		}
		for e := range n {
			circuit := m.Circuit(d.Basis, e)
			inEveryBasis := !slices.ContainsFunc(bases, func(basis int) bool { return basis>>e&1 == 0 })
			good := inEveryBasis && len(circuit) == 0 || slices.Contains(circuit, e) && !m.First.Independent(circuit)
			for at := range circuit {
				good = good && m.First.Independent(slices.Concat(circuit[:at], circuit[at+1:]))
			}
			if !good {
				t.Errorf("%s: %v is no circuit of %d", text, circuit, e)
			}
		}
	}
}
