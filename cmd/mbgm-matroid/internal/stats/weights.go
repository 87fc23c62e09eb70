package stats

// Weights returns each unit's matching weight. A block's share of the target
// population is split evenly among its units of each arm, so every arm's weights
// sum to 1. A unit in no block, or in a block with no targeted unit, weighs 0.
//
// The error is [ErrNoUnits] or a [*MissingArmError].
func (d Design) Weights() ([]float64, error) {
	weights := make([]float64, len(d.Block))
	targeted, err := d.walk(func(g group) {
		for _, i := range g.units {
			weights[i] = float64(g.targeted) / float64(g.perArm[d.Arm[i]])
		}
	})
	if err != nil {
		return nil, err
	}
	for i := range weights {
		weights[i] /= float64(targeted)
	}
	return weights, nil
}

// A Sample counts the units of one arm.
type Sample struct {
	Units    int // in or out of a block
	Weighted int // with a positive weight
	// Effective is (Σw)²/Σw², the number of equally weighted units whose mean
	// would be as precise as the weighted mean.
	Effective float64
}

func (d Design) samples(weights []float64) []Sample {
	samples := make([]Sample, d.Arms)
	squares := make([]float64, d.Arms)
	for i, arm := range d.Arm {
		if arm < 0 {
			continue
		}
		samples[arm].Units++
		if w := weights[i]; w > 0 {
			samples[arm].Weighted++
			squares[arm] += float64(w * w)
		}
	}
	for arm := range samples {
		samples[arm].Effective = 1 / squares[arm]
	}
	return samples
}
