package table

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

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
	for code, level := range l.Levels {
		if name := levels[codes[code]]; cell.LabelKey(level, true) != cell.LabelKey(name, true) {
			t.note("in column %s, labels that differ only in letter case or a full stop count as one, such as %s and %s; "+
				"--case-sensitive keeps them apart",
				Quote(l.Column.Name), Quote(name), Quote(level))
			break
		}
	}
	l.recode(codes, levels)
}

// LabelKey returns the same text for all spellings of one label: see [cell.LabelKey].
// It serves labels that are matched across columns or that stand in a list within a cell.
func (o Options) LabelKey(label string) string { return cell.LabelKey(label, o.CaseSensitive) }
