package host

import "github.com/mbgm/mbgm-matroid/framework"

// This file serves plugins that answer only the plain question, and the direct
// view. It asks what the framework's fallbacks would, but many sets to a message.

// A scan is a greedy basis in the making.
type scan struct {
	kept, rest []int
	ahead      int // how many of rest to try in the next round
}

// greedyByPlain reads all lists in step, one round trip a round. A row that a
// basis refuses stays refused, so a list tries several rows at once, twice as
// many each time that all are refused, and asks at most twice what it must.
func (o *Oracle) greedyByPlain(dst, lists *framework.Lists, limit int) {
	type trial struct{ scan, row int }
	scans := make([]scan, lists.Len())
	for i := range scans {
		scans[i] = scan{rest: lists.At(i), ahead: 1}
	}
	o.leap(scans, limit)
	var trials []trial
	for o.Err() == nil {
		trials = trials[:0]
		for i := range scans {
			if s := &scans[i]; len(s.kept) < limit {
				s.ahead = min(s.ahead, len(s.rest))
				for _, row := range s.rest[:s.ahead] {
					trials = append(trials, trial{i, row})
				}
			}
		}
		if len(trials) == 0 {
			break
		}
		verdicts := o.testAll(len(trials), func(dst []int, i int) []int {
			return append(append(dst, scans[trials[i].scan].kept...), trials[i].row)
		})
		for at := 0; at < len(trials); {
			s := &scans[trials[at].scan]
			tried := verdicts[at : at+s.ahead]
			at += s.ahead
			s.advance(tried)
		}
	}
	for _, s := range scans {
		dst.Append(s.kept)
		if size := int64(len(s.kept)); size > o.largest.Load() {
			o.largest.Store(size)
		}
	}
}

// leap tests the first rows of each list together, since they are often a basis.
// It takes no more than some basis had, so a plugin never sees a huge set.
func (o *Oracle) leap(scans []scan, limit int) {
	size := min(limit, int(o.largest.Load()))
	if size < 2 {
		return
	}
	first := func(i int) []int { return scans[i].rest[:min(size, len(scans[i].rest))] }
	for i, independent := range o.testAll(len(scans), func(dst []int, i int) []int { return append(dst, first(i)...) }) {
		if s := &scans[i]; independent {
			s.kept = append(s.kept, first(i)...)
			s.rest = s.rest[len(s.kept):]
		}
	}
}

func (s *scan) advance(accepted []bool) {
	for i, ok := range accepted {
		if ok {
			s.kept, s.rest, s.ahead = append(s.kept, s.rest[i]), s.rest[i+1:], 1
			return
		}
	}
	s.rest, s.ahead = s.rest[len(accepted):], min(2*s.ahead, mostWork)
}

// circuitsByPlain asks which outsiders close a circuit, and then which members
// each of those can replace.
func (o *Oracle) circuitsByPlain(dst *framework.Lists, independent, outsiders []int) {
	free := o.testAll(len(outsiders), func(dst []int, i int) []int {
		return append(append(dst, independent...), outsiders[i])
	})
	var closing []int
	for i, outsider := range outsiders {
		if !free[i] {
			closing = append(closing, outsider)
		}
	}
	size := len(independent)
	replaces := o.testAll(len(closing)*size, func(dst []int, i int) []int {
		dst = append(dst, independent...)
		dst[len(dst)-size+i%size] = closing[i/size]
		return dst
	})
	for i, outsider := range outsiders {
		if !free[i] {
			for at, member := range independent {
				if replaces[at] {
					dst.Items = append(dst.Items, member)
				}
			}
			dst.Items, replaces = append(dst.Items, outsider), replaces[size:]
		}
		dst.End()
	}
}
