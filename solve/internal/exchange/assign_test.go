package exchange

import (
	"math"
	"math/rand/v2"
	"testing"
)

// cheapest tries every way to give the rows from one on the columns not in taken.
func cheapest(a *assignment, row int, taken uint) float64 {
	if row == a.rows {
		return 0
	}
	least := math.Inf(1)
	for column := range a.columns {
		if taken&(1<<column) == 0 {
			least = min(least, a.prices[row*a.columns+column]+cheapest(a, row+1, taken|1<<column))
		}
	}
	return least
}

func TestAssignmentIsCheapest(t *testing.T) {
	var a assignment
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		a.rows = random.IntN(6)
		a.columns = a.rows + random.IntN(3)
		a.prices = filled(a.prices, a.rows*a.columns, math.Inf(1))
		for i := range a.prices {
			if i/a.columns == i%a.columns || random.IntN(4) > 0 {
				a.prices[i] = float64(random.IntN(10))
			}
		}
		a.solve()
		total := 0.0
		for row, column := range a.columnOf {
			if total += a.prices[row*a.columns+column]; a.rowOf[column] != row {
				t.Fatalf("seed %d: two rows have column %d", seed, column)
			}
		}
		if want := cheapest(&a, 0, 0); total != want {
			t.Fatalf("seed %d: the total is %v, but can be %v", seed, total, want)
		}
	}
}
