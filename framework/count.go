package framework

import "slices"

// Questions counts what an oracle or a rule has been asked, by kind.
type Questions struct {
	Plain      int64 // sets tested by Independent, Enough or Fits
	Bases      int64 // greedy bases found
	Circuits   int64 // circuits found
	Reductions int64 // minimal subsets found
	// Tests is how often the author's own Independent, Enough or Fits ran, for all of
	// the kinds above together.
	Tests int64
}

// Plus returns the sum of q and other.
func (q Questions) Plus(other Questions) Questions {
	return Questions{
		q.Plain + other.Plain, q.Bases + other.Bases, q.Circuits + other.Circuits,
		q.Reductions + other.Reductions, q.Tests + other.Tests,
	}
}

// Minus returns what was asked between an earlier count and q.
func (q Questions) Minus(earlier Questions) Questions {
	return q.Plus(Questions{-earlier.Plain, -earlier.Bases, -earlier.Circuits, -earlier.Reductions, -earlier.Tests})
}

// A Counter is an oracle, a rule or a ceiling that counts its questions, as a plugin's host
// does. Its dynamic type must be comparable, such as a pointer.
type Counter interface {
	// Asked returns the counts so far. They include questions put through
	// [Direct], and leave out those that a [Proxy] answered itself.
	Asked() Questions
}

// Asked adds up the counts of every [Counter] in o and r, each once, and reports
// whether there is any. Either argument may be nil.
func Asked(o Oracle, r Rule) (total Questions, counted bool) {
	var seen []Counter
	var visit func(part any)
	visit = func(part any) {
		switch part := part.(type) {
		case Counter:
			if !slices.Contains(seen, part) {
				seen, total = append(seen, part), total.Plus(part.Asked())
			}
		case Wrapper:
			for _, inner := range part.Unwrap() {
				visit(inner)
			}
		case allOf:
			visit(anyOf(part))
		case anyOf:
			for _, inner := range part.parts {
				visit(inner)
			}
		case Rule:
			if matroid, ok := MatroidOf(part); ok {
				visit(matroid)
			}
		}
	}
	visit(o)
	visit(r)
	return total, len(seen) > 0
}
