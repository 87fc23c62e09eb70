package learn

import (
	"math/rand/v2"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

// local answers plain questions in this process.
type local struct {
	Plugin
	truth framework.Oracle
}

func (l local) Len() int                   { return l.truth.Len() }
func (l local) Err() error                 { return nil }
func (l local) Independent(set []int) bool { return l.truth.Independent(set) }

func (l local) TestAll(count int, set func(dst []int, i int) []int) (verdicts []bool) {
	for i := range count {
		verdicts = append(verdicts, l.Independent(set(nil, i)))
	}
	return verdicts
}

func TestParallelClassesAreThoseOfTheMatroid(t *testing.T) {
	// On few vertices, edges repeat in either direction, and some are loops.
	for vertices, few := range map[int]bool{1: true, 3: true, 6: true, 12: false, 1000: false} {
		random, edges := rand.New(rand.NewPCG(1, 1)), make([][2]int, 300)
		for e := range edges {
			edges[e] = [2]int{random.IntN(vertices), random.IntN(vertices)}
		}
		truth, err := graphic.New(edges)
		if err != nil {
			t.Fatal(err)
		}
		kinds := parallelClasses(local{truth: truth})
		if (kinds != nil) != few {
			t.Fatalf("%d vertices: got %v", vertices, kinds)
		}
		for a := range kinds {
			for b := range a {
				want := !truth.Independent([]int{a, b}) && truth.Independent([]int{a}) == truth.Independent([]int{b})
				if (kinds[a] == kinds[b]) != want {
					t.Fatalf("%d vertices: rows %d and %d have the kinds %d and %d", vertices, a, b, kinds[a], kinds[b])
				}
			}
		}
	}
}
