package transversal_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
)

func TestShortageIsHallsWitness(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		places, roles := []int{r.IntN(3), r.IntN(3), 1, 1}, make([][]int, r.IntN(9))
		for e := range roles {
			roles[e] = r.Perm(len(places))[:r.IntN(3)]
		}
		oracle, err := transversal.New(roles, places)
		if err != nil {
			t.Fatal(err)
		}
		short, candidates := oracle.Shortage()
		able, wanted := 0, 0
		for _, own := range roles {
			if slices.ContainsFunc(own, func(role int) bool { return slices.Contains(short, role) }) {
				able++
			}
		}
		for _, role := range short {
			wanted += places[role]
		}
		unfilled := places[0] + places[1] + 2 - framework.Rank(oracle)
		if candidates != able || wanted-able != unfilled || (short == nil) != (unfilled == 0) {
			t.Fatalf("roles %v, places %v: got %v with %d candidates, where %d places stay empty", roles, places, short, candidates, unfilled)
		}
	}
}
