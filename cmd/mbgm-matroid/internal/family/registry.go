package family

// An entry is one family in the registry.
type entry struct {
	// fresh returns a value for one use of the family's flag.
	fresh func() family
}

// registry lists every family, in the order of the help.
func registry() []entry {
	return []entry{
		{fresh: fresh[treatmentFamily]},
		{fresh: fresh[partitionFamily]},
		{fresh: fresh[graphicFamily]},
		{fresh: fresh[linearFamily]},
		{fresh: fresh[distinctFamily]},
		{fresh: fresh[laminarFamily]},
		{fresh: fresh[transversalFamily]},
		{fresh: fresh[basesFamily]},
		{fresh: fresh[sumFamily]},
		{fresh: fresh[pluginFamily]},
	}
}

func fresh[T any, F interface {
	*T
	family
}]() family {
	return F(new(T))
}
