package problem

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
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

// explainBlocks says why there cannot be as many blocks as were asked for, and how many
// the counts allow.
func (p *Problem) explainBlocks(e *solve.BlocksError) error {
	most := min(e.Most, p.Data.Units)
	var cause string
	switch {
	case e.Blocks > p.Data.Units:
		cause = "the table has only " + words.Count(p.Data.Units, "unit")
	case e.Blocks > most:
		cause = fmt.Sprintf("the floors allow at most %d: every block %s", most, p.Requirement)
	case e.Fewest > e.Components:
		cause = fmt.Sprintf("the ceilings need at least %d: every block %s", e.Fewest, p.Requirement)
	case p.Adjacency == nil:
		cause = fmt.Sprintf("each of %s of --exact needs its own", words.Count(e.Components, "stratum"))
	case p.Strata == nil:
		cause = fmt.Sprintf("the graph of --adjacency has %d components, and each needs its own", e.Components)
	default:
		cause = fmt.Sprintf("the graph of --adjacency has %d components within the strata of --exact, and each needs its own", e.Components)
	}
	allowed := fmt.Sprintf("The counts allow --blocks from %d to %d.", e.Fewest, most)
	if e.Fewest == most {
		allowed = fmt.Sprintf("The counts allow only --blocks %d.", most)
	} else if e.Fewest > most {
		allowed = fmt.Sprintf("The counts allow no number, since at least %d are needed and at most %d can be made.", e.Fewest, most)
	}
	return framework.Infeasiblef("--blocks asks for %s, but %s\n%s", words.Count(e.Blocks, "block"), cause, allowed)
}

// explainWrongCount is the fault of a column whose number of blocks is not that of --blocks.
func (p *Problem) explainWrongCount(labels *table.Column) error {
	return fmt.Errorf("column %s has %s, but --blocks is %d", table.Quote(labels.Name), words.Count(len(labels.Levels), "block"), p.Blocks)
}
