package anneal

import "github.com/mbgm/mbgm-matroid/solve/internal/core"

// terms are what one round of annealing minimises, and how boldly.
type terms struct {
	limit   float64 // what no block may grow beyond: the cost
	aim     float64 // the width above which a block pays a penalty
	penalty float64 // for each square unit of width above the aim
	heat    float64 // the mean tolerated loss, in widths of the block at hand
}

const (
	// lowestAim is the share of the cost below which no block pays a penalty, however
	// low the bound. Were all to pay, the widest would not stand out.
	lowestAim = 0.8
	// penaltyBlocks sets the penalty. A block as wide as the cost pays as much as if
	// that many typical blocks had each grown by its excess over the aim.
	penaltyBlocks = 8
)

func newTerms(cost, bound, meanSize, heat float64) terms {
	t := terms{limit: cost, aim: max(bound, lowestAim*cost), heat: heat}
	if cost > t.aim {
		t.penalty = penaltyBlocks * meanSize / (cost - t.aim)
	}
	return t
}

// price is what a block adds to the sum that is minimised. The penalty is squared
// so that the widest blocks gain most, even where all are above the aim.
func (t *terms) price(size int, width float64) float64 {
	price := float64(float64(size) * width)
	if excess := width - t.aim; excess > 0 {
		price += float64(t.penalty * excess * excess)
	}
	return price
}

func (t *terms) priceOf(b *core.Block) float64 { return t.price(len(b.Members), b.Width()) }
