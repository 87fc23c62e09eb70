package family

import "github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"

// An entry is one family in the registry. It has a flag, a form in JSON, or both.
type entry struct {
	name string // of its flag, and of its type in JSON

	fresh     func() family // returns a value for one use of the flag
	takesFile bool          // the flag names a file, and not columns

	read   func(instance.Fields, int) (instance.Recipe, error)
	fields []string // those that read knows
}

// registry lists every family, in the order of the help. The flags, their help and
// completion, the types of JSON matroids and the messages about them come from here.
func registry() []entry {
	return []entry{
		{name: "uniform", read: readUniform, fields: []string{"rank"}},
		{name: "treatment", fresh: fresh[treatmentFamily], read: readTreatment, fields: []string{"classes", "per_class", "min_size"}},
		{name: "partition", fresh: fresh[partitionFamily], read: readPartition, fields: []string{"parts", "capacity"}},
		{name: "graphic", fresh: fresh[graphicFamily], read: readGraphic, fields: []string{"edges"}},
		{name: "linear", fresh: fresh[linearFamily], read: readLinear, fields: []string{"vectors", "field"}},
		{name: "distinct", fresh: newDistinct},
		{name: "laminar", fresh: fresh[laminarFamily], read: readLaminar, fields: []string{"groups", "parents", "capacity"}},
		{name: "transversal", fresh: fresh[transversalFamily], read: readTransversal, fields: []string{"roles", "places"}},
		{name: "min-sum", fresh: fresh[sumFamily]},
		{name: "max-sum", fresh: fresh[maxSumFamily]},
		{name: "even", fresh: fresh[evenFamily]},
		{name: "at-most", fresh: newAtMost},
		{name: "apart", fresh: fresh[apartFamily], takesFile: true},
		{name: "bases", fresh: fresh[basesFamily], takesFile: true, read: readBases, fields: []string{"bases"}},
		{name: "matroid", fresh: fresh[expressionFamily], takesFile: true},
		{name: "plugin", fresh: fresh[pluginFamily], takesFile: true}, // package instance starts a JSON matroid's plugins
	}
}

func fresh[T any, F interface {
	*T
	family
}]() family {
	return F(new(T))
}

// ForJSON returns the families that a matroid in JSON can be made from.
func ForJSON() (families []instance.Family) {
	for _, e := range registry() {
		if e.read != nil {
			families = append(families, instance.Family{Type: e.name, Fields: e.fields, Read: e.read})
		}
	}
	return families
}
