package family

import (
	"context"
	"fmt"
	"strings"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
)

// skillSeparators stand between the skills in a cell.
const skillSeparators = ";|,"

type transversalFamily struct {
	column single
	roles  counts
}

func (f *transversalFamily) addFlags(flags *pflag.FlagSet) {
	f.roles.namesAlone = true
	flags.Var(&f.column, "transversal", "every block can fill each role with a different unit; column `COL` lists a unit's skills, as in nurse;driver")
	flags.Var(&f.roles, "roles", "with --transversal, the `ROLES` to fill, as in nurse=2,driver (default each skill once)")
}

func (f *transversalFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	// An empty cell is an empty list, so its unit stays and fills no role.
	return []table.Request{{Name: f.column.text, Kind: table.Label, IfMissing: table.KeepRow}}, nil
}

// A staffing is the roles that a block must fill.
type staffing struct {
	key    func(string) string
	number map[string]int // by key
	names  []string
	places []int
}

func (s *staffing) add(name string, places int) {
	s.number[s.key(name)] = len(s.names)
	s.names, s.places = append(s.names, name), append(s.places, places)
}

// rolesIn returns the roles that a cell lists. If open, a new skill is a role.
func (s *staffing) rolesIn(cell string, open bool) (roles []int) {
	for skill := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(skillSeparators, r) }) {
		skill = strings.TrimSpace(skill)
		if _, known := s.number[s.key(skill)]; !known && open && skill != "" {
			s.add(skill, 1)
		}
		if role, known := s.number[s.key(skill)]; known {
			roles = append(roles, role)
		}
	}
	return roles
}

// describe names some roles with their places, and totals the places.
func (s *staffing) describe(roles []int) (list string, places int64) {
	var items []string
	for _, role := range roles {
		item := table.Quote(s.names[role])
		if s.places[role] != 1 {
			item = fmt.Sprintf("%d × %s", s.places[role], item)
		}
		items, places = append(items, item), places+int64(s.places[role])
	}
	return words.And(items), places
}

func (f *transversalFamily) build(in input) (Part, error) {
	column := in.columns[0]
	s := &staffing{key: in.data.Options().LabelKey, number: map[string]int{}}
	for _, role := range f.roles.named {
		if _, twice := s.number[s.key(role.name)]; twice {
			return Part{}, usage.Errorf("--roles names %s twice", table.Quote(role.name))
		}
		s.add(role.name, role.n)
	}
	lists := make([][]int, len(column.Levels))
	for level, cell := range column.Levels {
		lists[level] = s.rolesIn(cell, f.roles.named == nil)
	}
	if s.names == nil {
		return Part{}, framework.Infeasiblef("column %s lists no skill, so no role can be filled", table.Quote(column.Name))
	}
	roles, idle := make([][]int, in.data.Units), 0
	for unit, level := range column.Codes {
		if level >= 0 {
			roles[unit] = lists[level]
		}
		if roles[unit] == nil {
			idle++
		}
	}
	oracle, err := transversal.New(roles, s.places)
	if err != nil {
		return Part{}, err
	}
	if short, candidates := oracle.Shortage(); short != nil {
		list, places := s.describe(short)
		return Part{}, framework.Infeasiblef("every block must fill %s, which takes %d, but column %s has %s with such a skill",
			list, places, table.Quote(column.Name), words.Count(candidates, "unit"))
	}
	all := make([]int, len(s.names))
	for role := range all {
		all[role] = role
	}
	list, _ := s.describe(all)
	phrase := fmt.Sprintf("can fill %s, each with a different unit", list)
	if idle > 0 {
		phrase += fmt.Sprintf(" (%s can fill none)", words.Count(idle, "unit"))
	}
	return Part{Oracle: oracle, Phrase: phrase}, nil
}

// readTransversal reads the matroid from JSON.
func readTransversal(o instance.Fields, n int) (instance.Recipe, error) {
	places, err := o.Field("places").Counts()
	if err != nil {
		return nil, err
	}
	roles, err := instance.List(o.Field("roles"), n, func(v *instance.Value) ([]int, error) { return v.Subset(len(places)) })
	return func() (framework.Oracle, error) { return transversal.New(roles, places) }, err
}
