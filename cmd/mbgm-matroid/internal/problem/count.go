package problem

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/family"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// A Count is the value of --blocks: a number of blocks, or the most. The zero value
// leaves the number free.
type Count struct {
	Blocks int
	Most   bool
}

// Type implements pflag.Value.
func (c *Count) Type() string { return "string" }

// String implements pflag.Value.
func (c *Count) String() string {
	switch {
	case c.Most:
		return "most"
	case c.Blocks > 0:
		return strconv.Itoa(c.Blocks)
	}
	return ""
}

// Set implements pflag.Value.
func (c *Count) Set(text string) error {
	if strings.EqualFold(text, "most") {
		*c = Count{Most: true}
		return nil
	}
	blocks, err := strconv.Atoi(text)
	if err != nil || blocks < 1 {
		return errors.New(`give a whole number of blocks, at least 1, or "most"`)
	}
	*c = Count{Blocks: blocks}
	return nil
}

// Given reports whether the number of blocks is not free.
func (c *Count) Given() bool { return *c != Count{} }

// checkMost refuses --blocks most where nothing keeps units together. Before the table is
// read parts are nil, and any family may turn out to be a floor.
func (s *Spec) checkMost(parts []family.Part) error {
	if s.MinSize > 0 || slices.ContainsFunc(parts, family.Part.IsFloor) || s.Family.Chosen() && parts == nil {
		return nil
	}
	return usage.Errorf("--blocks most needs a floor, or every unit would be a block of its own: add --min-size N or a family such as --min-sum COL=T")
}

// explainBlocks says why there cannot be as many blocks as were asked for, and how many
// the counts allow.
func (p *Problem) explainBlocks(e *solve.BlocksError) error {
	most := min(e.Most, p.Data.Units)
	units := make([]int, p.Data.Units)
	for unit := range units {
		units[unit] = unit
	}
	ceilings, floors := p.clashing(&solve.CountError{Units: units, Fewest: e.Blocks, Most: e.Blocks})
	var cause string
	var ways []string
	switch {
	case e.Blocks > p.Data.Units:
		cause = "the table has only " + words.Count(p.Data.Units, "unit") + "."
	case e.Blocks < e.Components:
		cause = "each of " + p.countComponents(e.Components) + " needs its own."
	case e.Blocks > most:
		cause = fmt.Sprintf("the floors allow at most %d%s", most, p.listCounts(e, listFloors(floors)))
		ways = changes("lower", floors)
	default:
		cause = fmt.Sprintf("the ceilings need at least %d%s", e.Fewest, p.listCounts(e, listCeilings(ceilings)))
		ways = changes("raise", ceilings)
	}
	advice := fmt.Sprintf("The counts allow --blocks from %d to %d.", e.Fewest, most)
	if e.Fewest == most {
		advice = fmt.Sprintf("The counts allow only --blocks %d.", most)
	} else if e.Fewest > most {
		advice = fmt.Sprintf("The counts allow no number, since at least %d are needed and at most %d can be made.", e.Fewest, most)
	}
	if slices.ContainsFunc(p.Parts, family.Part.IsEven) { // its limits move with the number of blocks
		advice = "Try a higher percentage in --even, or another number of --blocks."
	}
	if ways != nil && e.Components <= 1 { // a change that suits the whole table may not suit each stratum
		advice += fmt.Sprintf(" For %d, %s.", e.Blocks, ways[0])
	}
	return framework.Infeasiblef("--blocks asks for %s, but %s\n%s", words.Count(e.Blocks, "block"), cause, advice)
}

// listCounts ends a sentence on what the floors or the ceilings come to, with the lines of
// those that can be counted over the whole table, or else with the requirement.
func (p *Problem) listCounts(e *solve.BlocksError, lines string) string {
	switch {
	case e.Components > 1:
		return " over " + p.countComponents(e.Components) + ": every block " + p.Requirement + "."
	case lines == "":
		return ": every block " + p.Requirement + "."
	}
	return ":" + lines
}

// countComponents words n groups of units that no block crosses.
func (p *Problem) countComponents(n int) string {
	switch {
	case p.Adjacency == nil:
		return fmt.Sprintf("the %d strata of --exact", n)
	case p.Strata == nil:
		return fmt.Sprintf("the %d components of the graph", n)
	}
	return fmt.Sprintf("the graph's %d components within the strata of --exact", n)
}

// explainNotFound adds to [solve.ErrNotFound] what would make the search easier.
func (p *Problem) explainNotFound(err error) error {
	ways := []string{"a higher --effort"}
	if p.MaxSize > 0 {
		ways = append(ways, "a higher --max-size")
	}
	if slices.ContainsFunc(p.Parts, family.Part.IsEven) { // its limits move with the number of blocks
		ways = append(ways, "a higher percentage in --even")
		return fmt.Errorf("%w: try %s", err, strings.Join(ways, ", or "))
	}
	if p.Blocks > 0 && (p.MaxSize > 0 || p.Ceiling != nil || p.forbidsPairs()) {
		ways = append(ways, "more --blocks")
	}
	if p.Blocks > 1 && (p.MinSize > 1 || p.Oracle != nil || p.Rule != nil) {
		ways = append(ways, "fewer --blocks (--blocks most shows how many can be found)")
	}
	return fmt.Errorf("%w: try %s", err, strings.Join(ways, ", or "))
}

// explainWrongCount is the fault of a column whose number of blocks is not that of --blocks.
func (p *Problem) explainWrongCount(labels *table.Column) error {
	return fmt.Errorf("column %s has %s, but --blocks is %d", table.Quote(labels.Name), words.Count(len(labels.Levels), "block"), p.Blocks)
}

// allowsCaliper reports whether a caliper may be advised. It does not go with --blocks.
func (p *Problem) allowsCaliper() bool { return p.Blocks == 0 && !p.MostBlocks }
