package summary

import (
	"errors"
	"fmt"

	"github.com/mbgm/mbgm-matroid/solve"
)

// checkCount tests what the summary says of the number of blocks.
func (s *Summary) checkCount(p solve.Problem, measured *solve.Result) error {
	switch {
	case s.AskedBlocks != 0 && s.AskedBlocks != s.Blocks:
		return fmt.Errorf(`says "asked_blocks" is %d, but there are %d`, s.AskedBlocks, s.Blocks)
	case s.AskedBlocks != 0 && p.Blocks == 0 && !p.MostBlocks:
		return fmt.Errorf("speaks only of partitions into %d blocks: add --blocks %[1]d", s.AskedBlocks)
	case s.MostBlocks == 0:
	case !p.MostBlocks:
		return errors.New(`has "most_blocks", which takes --blocks most to check`)
	case s.MostBlocks < measured.MostBlocks:
		return fmt.Errorf(`says "most_blocks" is %d, but counting rules out only more than %d`, s.MostBlocks, measured.MostBlocks)
	}
	return nil
}

// checkBorders tests the loss of --prefer compact, which is the number of pairs of
// neighbours that do not share a block. The command lists each pair once.
func (s *Summary) checkBorders(p solve.Problem, block []int) error {
	if s.Loss == nil || s.Prefer != "compact" {
		return nil
	}
	if p.Adjacency == nil {
		return errors.New(`has the loss of "compact", which takes --adjacency to check`)
	}
	pairs := 0
	for _, pair := range p.Adjacency {
		a, b := pair[0], pair[1]
		counts := p.Strata == nil || p.Strata[a] == p.Strata[b]
		if counts && (block[a] != block[b] || block[a] == solve.Unassigned) {
			pairs++
		}
	}
	if *s.Loss != float64(pairs) {
		return fmt.Errorf(`says "loss" is %v, but %d pairs of neighbours do not share a block`, *s.Loss, pairs)
	}
	return nil
}
