package plugincheck

import (
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/pluginflags"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/plugins/host"
)

// A Subject is a started plugin and its table.
type Subject struct {
	Path   string
	Plugin *host.Plugin
	Rows   int
	Cells  map[string][]string
	// TableRows has each row's place in the user's table, from 0. It is nil if no
	// row was left out.
	TableRows []int

	// Load sets one of these.
	Oracle  *host.Oracle
	Rule    *host.Rule
	Ceiling *host.Ceiling

	exhausted bool // [Quick] has tried every subset
}

// OnTable returns the subject for a plugin and data, which was loaded with
// [pluginflags.Requests] among others.
func OnTable(path string, plugin *host.Plugin, data *table.Data) *Subject {
	s := &Subject{Path: path, Plugin: plugin, Rows: data.Units, Cells: pluginflags.Cells(plugin, data)}
	for unit := 0; data.Units < data.Rows && unit < data.Units; unit++ {
		s.TableRows = append(s.TableRows, data.Row(unit))
	}
	return s
}

// Load sends the plugin its table.
func (s *Subject) Load() (err error) {
	s.Plugin.SetTableRows(s.TableRows)
	switch {
	case s.Plugin.IsCeiling():
		s.Ceiling, err = s.Plugin.LoadCeiling(s.Rows, s.Cells)
	case s.Plugin.IsRule():
		s.Rule, err = s.Plugin.LoadRule(s.Rows, s.Cells)
	default:
		s.Oracle, err = s.Plugin.Load(s.Rows, s.Cells)
	}
	return err
}

// Err returns the first failure of the loaded plugin, or nil.
func (s *Subject) Err() error {
	switch {
	case s.Ceiling != nil:
		return s.Ceiling.Err()
	case s.Rule != nil:
		return s.Rule.Err()
	case s.Oracle != nil:
		return s.Oracle.Err()
	}
	return nil
}

// AllAreEnough reports whether the whole table meets a plugin that is a rule.
func (s *Subject) AllAreEnough() bool { return s.Rule.Enough(firstRows(s.Rows)) }

// A tester puts the plain question to a plugin of any kind. For a ceiling it asks
// whether a set does not fit, which is a rule, so that the tests of a rule serve for both.
type tester struct {
	test     func(set []int) bool
	inFlight int
	yes, no  string // its answers, in words
}

func (s *Subject) tester() tester {
	switch {
	case s.Ceiling != nil:
		direct := s.Ceiling.Direct()
		over := func(set []int) bool { return !direct.Fits(set) }
		return tester{over, s.Ceiling.InFlight(), "over the ceiling", "within it"}
	case s.Rule != nil:
		return tester{framework.DirectRule(s.Rule).Enough, s.Rule.InFlight(), "enough", "not enough"}
	}
	return tester{s.Oracle.Independent, s.Oracle.InFlight(), "independent", "dependent"}
}
