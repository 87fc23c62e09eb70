package table

import "slices"

// mergeSpellings makes one level of those that share a key. It takes the name
// of the commonest.
func (t *Table) mergeSpellings(l *loaded) {
	if !slices.ContainsFunc(l.Levels, func(level string) bool { return t.options.LabelKey(level) != level }) {
		return
	}
	codes, keys := make([]int, len(l.Levels)), make(map[string]int, len(l.Levels))
	for code, level := range l.Levels {
		key := t.options.LabelKey(level)
		merged, ok := keys[key]
		if !ok {
			merged = len(keys)
			keys[key] = merged
		}
		codes[code] = merged
	}
	if len(keys) == len(l.Levels) {
		return
	}
	levels, most := make([]string, len(keys)), make([]int, len(keys))
	for code, rows := range l.counts() {
		if merged := codes[code]; rows > most[merged] {
			levels[merged], most[merged] = l.Levels[code], rows
		}
	}
	strict := Options{CaseSensitive: true}
	for code, level := range l.Levels {
		if name := levels[codes[code]]; strict.LabelKey(level) != strict.LabelKey(name) {
			t.note("in column %s, labels that differ only in letter case or a full stop count as one, such as %s and %s; "+
				"--case-sensitive keeps them apart",
				Quote(l.Column.Name), Quote(name), Quote(level))
			break
		}
	}
	l.recode(codes, levels)
}
