package core

import "math"

// A Counter is a floor or a ceiling that the solver can add up itself. Each unit puts an
// amount in one bin, and each bin has a limit. The amounts total less than 2⁶³.
type Counter struct {
	Bin    []int32 // by unit, or nil for one bin
	Amount []int64 // by unit, or nil to count units
	Limit  []int64 // by bin

	perUnit float64 // one over the mean amount
}

func newCounter(bin []int32, amount, limit []int64) Counter {
	c := Counter{Bin: bin, Amount: amount, Limit: limit, perUnit: 1}
	total := 0.0
	for _, a := range amount {
		total += float64(a)
	}
	if total > 0 {
		c.perUnit = float64(len(amount)) / total
	}
	return c
}

// Of returns the bin of u, and its amount.
func (c *Counter) Of(u int32) (bin int32, amount int64) {
	amount = 1
	if c.Bin != nil {
		bin = c.Bin[u]
	}
	if c.Amount != nil {
		amount = c.Amount[u]
	}
	return bin, amount
}

// Totals returns what those of units that count put in each bin. Nil counts all.
func (c *Counter) Totals(units []int32, counts func(int32) bool) []int64 {
	totals := make([]int64, len(c.Limit))
	for _, u := range units {
		if counts == nil || counts(u) {
			bin, amount := c.Of(u)
			totals[bin] += amount
		}
	}
	return totals
}

// BlockRange returns limits on the number of blocks that hold the required ones of
// units: the ceilings need the fewest, and the floors allow the most.
func (in *Instance) BlockRange(units []int32) (fewest, most int) {
	most = math.MaxInt32
	for i := range in.FloorCounters {
		c := &in.FloorCounters[i]
		for bin, total := range c.Totals(units, nil) {
			if least := c.Limit[bin]; least > 0 {
				most = int(min(int64(most), total/least))
			}
		}
	}
	for i := range in.CeilingCounters {
		c := &in.CeilingCounters[i]
		for bin, total := range c.Totals(units, in.Needs) {
			if limit := c.Limit[bin]; limit > 0 && total > 0 {
				fewest = max(fewest, int(min(math.MaxInt32, 1+(total-1)/limit)))
			}
		}
	}
	return fewest, most
}

// Sum returns the sum of the limits, for a counter of units.
func (c *Counter) Sum() (sum int) {
	for _, limit := range c.Limit {
		sum = int(min(math.MaxInt32, int64(sum)+min(math.MaxInt32, limit)))
	}
	return sum
}

// Classes returns the class quotas that ask most of their classes, or ones that ask nothing.
func (f *Floor) Classes() Counter {
	most := Counter{Limit: []int64{0}}
	for _, c := range f.FloorCounters {
		if c.Bin != nil && c.Sum() > most.Sum() {
			most = c
		}
	}
	return most
}
