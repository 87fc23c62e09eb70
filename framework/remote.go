package framework

import "slices"

// A Remote oracle answers from elsewhere, such as a plugin's process. Its calls
// wait, and they can fail.
type Remote interface {
	Oracle
	// Err returns the oracle's first failure, or nil. After a failure every
	// call returns at once and treats each element as dependent, so algorithms
	// check [Err] before they trust a result.
	Err() error
	// InFlight returns how many goroutines should ask at once. The oracle sends
	// their questions in one batch.
	InFlight() int
}

// A Wrapper is an oracle built on others. [Err] and [InFlight] see through it.
type Wrapper interface {
	Oracle
	// Unwrap returns the oracles that this one asks.
	Unwrap() []Oracle
}

// A Learner is a [Remote] oracle that may soon know its whole matroid, and from then
// on answers in this process.
//
// Fallback: every question is taken to be slow.
type Learner interface {
	Remote
	// Learns reports whether it will. The answer must not depend on timing.
	Learns() bool
}

// Slow reports whether questions to o keep going to another process, so that an
// algorithm should ask as few as it can.
func Slow(o Oracle) bool {
	switch o := o.(type) {
	case Learner:
		return !o.Learns()
	case Remote:
		return o.InFlight() > 0
	case Wrapper:
		return slices.ContainsFunc(o.Unwrap(), Slow)
	}
	return false
}

// Err returns the first failure of o or of an oracle that it wraps.
func Err(o Oracle) error {
	switch o := o.(type) {
	case Remote:
		return o.Err()
	case Wrapper:
		for _, inner := range o.Unwrap() {
			if err := Err(inner); err != nil {
				return err
			}
		}
	}
	return nil
}

// InFlight returns how many goroutines should ask o at once to hide its waits,
// or 0 if it answers in this process.
func InFlight(o Oracle) int {
	most := 0
	switch o := o.(type) {
	case Remote:
		most = o.InFlight()
	case Wrapper:
		for _, inner := range o.Unwrap() {
			most = max(most, InFlight(inner))
		}
	}
	return most
}
