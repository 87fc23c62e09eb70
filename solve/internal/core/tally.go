package core

// A tally counts what a set of units holds towards the quotas, the sums and the
// least size. It is empty between calls.
type tally struct {
	*Floor
	taken   [][]int // by quota and class
	lacking []int   // by quota: how many units its classes still need
	totals  []int64 // by sum
	size    int
}

func (c *Floor) newTally() tally {
	t := tally{Floor: c, totals: make([]int64, len(c.sums))}
	for _, q := range c.quotas {
		t.taken, t.lacking = append(t.taken, make([]int, len(q.need))), append(t.lacking, q.rank-q.free)
	}
	return t
}

// greedy appends the greedy basis of units, where one quota is the whole constraint.
func (t *tally) greedy(dst, units []int32) []int32 {
	q, taken := &t.quotas[0], t.taken[0]
	start, free := len(dst), q.free
	for _, u := range units {
		if class := q.class[u]; taken[class] < q.need[class] {
			taken[class]++
		} else if free > 0 {
			free--
		} else {
			continue
		}
		dst = append(dst, u)
		if len(dst)-start == q.rank {
			break
		}
	}
	for _, u := range dst[start:] {
		taken[q.class[u]] = 0
	}
	return dst
}

// complete adds to the fixed units the first others that help, until all is met.
// It then drops, from the back, those that later ones made needless. It reports
// whether units are enough, which they are not if short says so already.
func (t *tally) complete(units []int32, chosen []choice, short bool) bool {
	end := 0 // no unit from here on is chosen
	if len(t.oracles)+len(t.rules) > 0 {
		for i, u := range units {
			if chosen[i] == fixed {
				t.add(u)
				end = i + 1
			}
		}
	}
	met := t.met()
	for i := 0; i < len(units) && !met; i++ {
		if chosen[i] == leftOut && t.helps(units[i]) {
			t.add(units[i])
			chosen[i], end, met = counted, max(end, i+1), t.met()
		}
	}
	for i := end - 1; i >= 0 && met && !short; i-- {
		if chosen[i] == counted && t.canSpare(units[i]) {
			t.remove(units[i])
			chosen[i] = leftOut
		}
	}
	t.empty(units[:end])
	return met && !short
}

func (t *tally) met() bool {
	for i := range t.quotas {
		if t.lacking[i] > 0 {
			return false
		}
	}
	for i := range t.sums {
		if t.totals[i] < t.sums[i].least {
			return false
		}
	}
	return t.size >= t.Rank // which covers the least size, and the quotas' free places
}

func (t *tally) helps(u int32) bool {
	for i := range t.quotas {
		if q := &t.quotas[i]; t.taken[i][q.class[u]] < q.need[q.class[u]] {
			return true
		}
	}
	for i := range t.sums {
		if s := &t.sums[i]; t.totals[i] < s.least && s.amounts[u] > 0 {
			return true
		}
	}
	return t.size < t.Rank
}

func (t *tally) canSpare(u int32) bool {
	for i := range t.quotas {
		if q := &t.quotas[i]; t.taken[i][q.class[u]] <= q.need[q.class[u]] {
			return false
		}
	}
	for i := range t.sums {
		if s := &t.sums[i]; t.totals[i]-s.amounts[u] < s.least {
			return false
		}
	}
	return t.size > t.Rank
}

func (t *tally) add(u int32) {
	t.size++
	for i := range t.quotas {
		class := t.quotas[i].class[u]
		t.taken[i][class]++
		if t.taken[i][class] <= t.quotas[i].need[class] {
			t.lacking[i]--
		}
	}
	for i := range t.sums {
		// A total that is cut off here is still enough, and cannot overflow.
		t.totals[i] = min(t.totals[i]+t.sums[i].amounts[u], 1<<62)
	}
}

// remove takes out a unit that the tally can spare.
func (t *tally) remove(u int32) {
	t.size--
	for i := range t.quotas {
		t.taken[i][t.quotas[i].class[u]]--
	}
	for i := range t.sums {
		t.totals[i] -= t.sums[i].amounts[u]
	}
}

// empty resets the tally, which holds only some of units.
func (t *tally) empty(units []int32) {
	t.size = 0
	clear(t.totals)
	for i := range t.quotas {
		q := &t.quotas[i]
		t.lacking[i] = q.rank - q.free
		for _, u := range units {
			t.taken[i][q.class[u]] = 0
		}
	}
}
