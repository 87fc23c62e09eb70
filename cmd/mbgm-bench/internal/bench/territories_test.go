package bench

import (
	"math"
	"strings"
	"testing"
)

func TestTerritoriesAreSetBesideSquares(t *testing.T) {
	goals := territories(100_000)(func(j job) outcome {
		if strings.Contains(j.constraint, "--even") {
			return outcome{seconds: 3 * float64(j.units), loss: 2 * 3837}
		}
		return outcome{seconds: float64(j.units)}
	})
	for at, want := range []float64{3, 2, 10, 3, 2, 10} {
		if g := goals[at]; math.Abs(g.figure-want) > 0.001 {
			t.Errorf("%s is %v, want %v", g.name, g.figure, want)
		}
	}
}
