package framework

import "slices"

// Independence returns the ceiling that a set is independent in o. Every matroid is a
// ceiling in this way, as it is a rule by [Spanning].
func Independence(o Oracle) Ceiling { return independence{o} }

type independence struct{ oracle Oracle }

func (c independence) Len() int            { return c.oracle.Len() }
func (c independence) Fits(set []int) bool { return c.oracle.Independent(set) }
func (c independence) Err() error          { return Err(c.oracle) }
func (c independence) InFlight() int       { return InFlight(c.oracle) }
func (c independence) Direct() Ceiling     { return independence{Direct(c.oracle)} }

// AllCeilings returns the ceiling that a set fits every one of the given ceilings, which
// must have the same elements.
func AllCeilings(first Ceiling, rest ...Ceiling) Ceiling {
	all := new(allCeilings)
	for _, c := range append([]Ceiling{first}, rest...) {
		all.parts = append(all.parts, CeilingsOf(c)...)
	}
	return all
}

// CeilingsOf returns the ceilings that c asks for together: those given to [AllCeilings],
// at any depth, or else c alone. Nil has none.
func CeilingsOf(c Ceiling) []Ceiling {
	switch c := c.(type) {
	case nil:
		return nil
	case *allCeilings:
		return slices.Clone(c.parts)
	}
	return []Ceiling{c}
}

type allCeilings struct{ parts []Ceiling }

func (a *allCeilings) Len() int { return a.parts[0].Len() }

func (a *allCeilings) Fits(set []int) bool {
	return !slices.ContainsFunc(a.parts, func(part Ceiling) bool { return !part.Fits(set) })
}

// A RemoteCeiling is to a [Ceiling] what [Remote] is to an [Oracle]. After a failure no
// set fits.
type RemoteCeiling interface {
	Ceiling
	Err() error
	InFlight() int
}

// CeilingErr returns the first failure of c, or of a ceiling or oracle that it is made of.
func CeilingErr(c Ceiling) error {
	for _, part := range CeilingsOf(c) {
		if remote, ok := part.(RemoteCeiling); ok && remote.Err() != nil {
			return remote.Err()
		}
	}
	return nil
}

// CeilingInFlight is [InFlight] for a ceiling.
func CeilingInFlight(c Ceiling) (most int) {
	for _, part := range CeilingsOf(c) {
		if remote, ok := part.(RemoteCeiling); ok {
			most = max(most, remote.InFlight())
		}
	}
	return most
}

// A CeilingProxy is to a [Ceiling] what [Proxy] is to an [Oracle].
type CeilingProxy interface {
	Ceiling
	Direct() Ceiling
}

// DirectCeiling is [Direct] for a ceiling.
func DirectCeiling(c Ceiling) Ceiling {
	switch c := c.(type) {
	case CeilingProxy:
		return c.Direct()
	case *allCeilings:
		direct := new(allCeilings)
		for _, part := range c.parts {
			direct.parts = append(direct.parts, DirectCeiling(part))
		}
		return direct
	}
	return c
}
