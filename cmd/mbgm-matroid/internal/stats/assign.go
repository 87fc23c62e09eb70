package stats

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
)

// A SmallBlockError says that some blocks are too small to be sure of every arm.
type SmallBlockError struct {
	Block, Size int // the first such block
	Blocks      int // how many there are
	Need        int // the least size that will do
}

func (e *SmallBlockError) Error() string {
	return fmt.Sprintf("block %d has %d units, but needs %d to hold every arm", e.Block, e.Size, e.Need)
}

// Assign draws an arm for each unit, block by block. Arm a is due the part
// shares[a] of the shares' sum; they must be positive. In every block each arm gets
// what it is due, rounded up or down at random so that every unit has exactly that
// chance of it. A unit with a negative block gets arm -1. The error is a
// [*SmallBlockError].
//
// A study's seed must give the same arms for ever. So the only source of chance is
// the raw ChaCha8 stream, which has a fixed specification, and the order of the
// draws must not change.
func Assign(block, shares []int, seed uint64) ([]int, error) {
	total, err := checkSizes(block, shares)
	if err != nil {
		return nil, err
	}
	random, order := newStream(seed), make([]int, len(shares))
	for a := range order {
		order[a] = a
	}
	arm := slices.Repeat([]int{-1}, len(block))
	for _, units := range members(block) {
		// Systematic sampling: the arms lie along a line, each as long as its
		// share times the block's size, and the units stand at steps of total.
		random.shuffle(units)
		random.shuffle(order)
		at, end, next := random.below(total), 0, 0
		for _, i := range units {
			for at >= end {
				end += shares[order[next]] * len(units)
				next++
			}
			arm[i] = order[next-1]
			at += total
		}
	}
	return arm, nil
}

// checkSizes returns the sum of the shares, or a [*SmallBlockError].
func checkSizes(block, shares []int) (total int, err error) {
	for _, share := range shares {
		total += share
	}
	least := slices.Min(shares)
	small := SmallBlockError{Need: (total + least - 1) / least}
	for b, units := range members(block) {
		if len(units) < small.Need {
			small.Blocks++
			if small.Blocks == 1 {
				small.Block, small.Size = b, len(units)
			}
		}
	}
	if small.Blocks > 0 {
		return 0, &small
	}
	return total, nil
}

type stream struct{ source rand.Source }

func newStream(seed uint64) stream {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return stream{rand.NewChaCha8(key)}
}

// below returns a number from 0 to n-1, each equally likely.
func (s stream) below(n int) int {
	bound := uint64(n)
	for {
		if x := s.source.Uint64(); x >= -bound%bound {
			return int(x % bound)
		}
	}
}

func (s stream) shuffle(items []int) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
