package framework

// A Proxy stands in for an oracle elsewhere, and answers some questions itself,
// from a cache or by inference. That is sound only if the oracle is a matroid.
//
// Fallback: the oracle is taken to answer every question itself.
type Proxy interface {
	Oracle
	// Direct returns the same matroid, with every answer worked out from plain
	// questions that reach the oracle itself.
	Direct() Oracle
}

// A RuleProxy is to a [Rule] what [Proxy] is to an [Oracle].
type RuleProxy interface {
	Rule
	Direct() Rule
}

// Direct returns o with each [Proxy] in it bypassed, at any depth of this
// package's combinators. It is for checking a result or an oracle. If there is no
// proxy, it returns o itself.
func Direct(o Oracle) Oracle {
	if !hasProxy(o) {
		return o
	}
	switch o := o.(type) {
	case Proxy:
		return o.Direct()
	case interface{ over(parts []Oracle) Oracle }:
		var parts []Oracle
		for _, part := range o.(Wrapper).Unwrap() {
			parts = append(parts, Direct(part))
		}
		return o.over(parts)
	}
	return o
}

// DirectRule is [Direct] for a rule.
func DirectRule(r Rule) Rule {
	directs := func(j *joined) *joined {
		var parts []Rule
		for _, part := range j.parts {
			parts = append(parts, DirectRule(part))
		}
		return &joined{parts}
	}
	switch r := r.(type) {
	case RuleProxy:
		return r.Direct()
	case allOf:
		return allOf{directs(r.joined)}
	case anyOf:
		return anyOf{directs(r.joined)}
	}
	if o, ok := MatroidOf(r); ok && hasProxy(o) {
		return Spanning(Direct(o))
	}
	return r
}

func hasProxy(o Oracle) bool {
	switch o := o.(type) {
	case Proxy:
		return true
	case Wrapper:
		for _, part := range o.Unwrap() {
			if hasProxy(part) {
				return true
			}
		}
	}
	return false
}

// Each combinator's over builds it anew on parts, which are the same matroids as
// its own. So the constructors' checks, which it has passed once, cannot fail.

func (d *directSum) over(parts []Oracle) Oracle { return DirectSum(parts...) }
func (m *minor) over(parts []Oracle) Oracle     { return newMinor(parts[0], m.elements, m.fixed) }

func (d *dual) over(parts []Oracle) Oracle {
	return &dual{base: parts[0], basis: Basis(parts[0]), askers: newAskers(parts[0])}
}

func (e *elongated) over(parts []Oracle) Oracle {
	return &elongated{base: parts[0], rank: e.rank, slack: e.slack}
}

func (t *truncated) over(parts []Oracle) Oracle {
	o, _ := Truncate(parts[0], t.rank)
	return o
}

func (u *union) over(parts []Oracle) Oracle {
	o, _ := Union(parts...)
	return o
}
