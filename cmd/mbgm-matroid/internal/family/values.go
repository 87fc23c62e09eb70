package family

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// largestCount keeps the product of two counts within an int64.
const largestCount = math.MaxInt32

// single is the value of a flag that names one thing, and so cannot be empty.
type single struct{ text string }

func (s *single) Type() string   { return "string" }
func (s *single) String() string { return s.text }

func (s *single) Set(text string) error {
	if text == "" {
		return errors.New("it is empty")
	}
	s.text = text
	return nil
}

// SplitList cuts a flag's value at its commas. An item that holds a comma goes in
// double quotes.
func SplitList(text string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.LazyQuotes, reader.TrimLeadingSpace = true, true
	items, err := reader.Read()
	if err != nil {
		return nil, errors.New("it is empty")
	}
	return items, nil
}

// A count is the NAME=N of a flag.
type count struct {
	name string
	n    int
}

// counts is the value of a flag that takes a list such as 2,a=3,b=1.
type counts struct {
	named   []count
	bare    int // the item with no name
	hasBare bool
	// namesAlone makes an item with no "=" a name that counts 1.
	namesAlone bool
	given      []string
}

func (c *counts) Type() string   { return "string" }
func (c *counts) String() string { return strings.Join(c.given, ",") }

func (c *counts) Set(text string) error {
	items, err := SplitList(text)
	if err != nil {
		return err
	}
	c.given = append(c.given, text)
	for _, item := range items {
		if c.namesAlone && !strings.Contains(item, "=") {
			item += "=1"
		}
		at := strings.LastIndexByte(item, '=')
		name := strings.TrimSpace(item[:max(at, 0)])
		n, err := strconv.Atoi(strings.TrimSpace(item[at+1:]))
		switch {
		case err != nil && at < 0:
			return fmt.Errorf("%s has no count: write %s", table.Quote(item), table.Quote(item+"=2"))
		case err != nil || n < 0 || n > largestCount:
			return fmt.Errorf("the count in %s must be a whole number from 0 to %d", table.Quote(item), largestCount)
		case at >= 0 && name == "":
			return errors.New("an item has no name")
		case at >= 0:
			c.named = append(c.named, count{name, n})
		case c.hasBare:
			return errors.New("only one number can go without a name: write the others as NAME=N")
		default:
			c.bare, c.hasBare = n, true
		}
	}
	return nil
}

// perLevel returns the count for each level of column: its own if it is named,
// or else the bare number, or else 1.
func (c *counts) perLevel(flag string, column *table.Column) ([]int, error) {
	return c.perLevelOr(1, flag, column)
}

// perLevelOr is perLevel with another number in place of 1.
func (c *counts) perLevelOr(fallback int, flag string, column *table.Column) ([]int, error) {
	if c.hasBare {
		fallback = c.bare
	}
	numbers, named := slices.Repeat([]int{fallback}, len(column.Levels)), map[int]bool{}
	for _, item := range c.named {
		level, err := column.Level(item.name)
		if err != nil {
			return nil, usage.Errorf("%s: %w", flag, err)
		}
		if named[level] {
			return nil, usage.Errorf("%s names %s twice", flag, table.Quote(column.Levels[level]))
		}
		numbers[level], named[level] = item.n, true
	}
	return numbers, nil
}

func label(name string) table.Request { return table.Request{Name: name, Kind: table.Label} }

// levelSizes counts the units at each level of column.
func levelSizes(column *table.Column) []int {
	sizes := make([]int, len(column.Levels))
	for _, code := range column.Codes {
		sizes[code]++
	}
	return sizes
}

// cross numbers the pairs of codes that occur, in order of first appearance, and
// returns each unit's number and how many there are.
func cross(first, second []int) (codes []int, pairs int) {
	numbers := map[[2]int32]int32{}
	codes = make([]int, len(first))
	for unit := range codes {
		pair := [2]int32{int32(first[unit]), int32(second[unit])}
		number, seen := numbers[pair]
		if !seen {
			number = int32(len(numbers))
			numbers[pair] = number
		}
		codes[unit] = int(number)
	}
	return codes, len(numbers)
}
