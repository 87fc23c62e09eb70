package problem

import (
	"errors"
	"strconv"
	"strings"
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
