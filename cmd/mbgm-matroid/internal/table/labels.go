package table

import (
	"slices"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table/cell"
)

// mergeSpellings makes one level of those that share a key. It takes the name
// of the commonest.
func (t *Table) mergeSpellings(l *loaded) {
	if !slices.ContainsFunc(l.Levels, func(level string) bool { return l.Key(level) != level }) {
		return
	}
	codes, keys := make([]int, len(l.Levels)), make(map[string]int, len(l.Levels))
	for code, level := range l.Levels {
		key := l.Key(level)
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
	t.noteMerges(l, func(code int) string { return levels[codes[code]] })
	l.recode(codes, levels)
}

// noteMerges gives one example of each kind of merge that a flag can undo.
func (t *Table) noteMerges(l *loaded, nameOf func(code int) string) {
	toldNumbers, toldWords := false, false
	for code, level := range l.Levels {
		switch name := nameOf(code); {
		case cell.WordKey(level, true) == cell.WordKey(name, true):
		case cell.WordKey(level, false) != cell.WordKey(name, false):
			if !toldNumbers {
				t.note("in column %s, spellings of one whole number count as one label, such as %s and %s; --categorical keeps them apart",
					Quote(l.Column.Name), Quote(name), Quote(level))
			}
			toldNumbers = true
		case !toldWords:
			t.note("in column %s, labels that differ only in letter case or a full stop count as one, such as %s and %s; "+
				"--case-sensitive keeps them apart", Quote(l.Column.Name), Quote(name), Quote(level))
			toldWords = true
		}
	}
}

// LabelKey returns the same text for all spellings of one label: see [cell.LabelKey].
// It serves labels that are matched across columns or that stand in a list within a cell.
func (o Options) LabelKey(label string) string { return cell.LabelKey(label, o.CaseSensitive) }

// Key returns the same text for all spellings of one of this column's labels. It
// is [Options.LabelKey], except that --categorical keeps 250.0 and 250.00 apart.
func (c *Column) Key(label string) string {
	if c.keepsZeros {
		return cell.WordKey(label, c.caseSensitive)
	}
	return cell.LabelKey(label, c.caseSensitive)
}
