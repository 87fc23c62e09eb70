//go:build unix

package host

import "testing"

func TestParallelClassesAreThoseOfTheMatroid(t *testing.T) {
	// On few vertices, edges repeat in either direction, and some are loops.
	for vertices, few := range map[int]bool{1: true, 3: true, 6: true, 12: false, 1000: false} {
		o, truth := serveFamily(t, "families", "graphic", true, randomTable(300, vertices, 1))
		kinds := parallelClasses(o)
		if (kinds != nil) != few || o.Err() != nil {
			t.Fatalf("%d vertices: got %v, %v", vertices, kinds, o.Err())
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
