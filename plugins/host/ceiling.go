package host

import "github.com/mbgm/mbgm-matroid/framework"

// A Ceiling is the ceiling of a loaded plugin. It is a [framework.RemoteCeiling], a
// [framework.CeilingProxy] and a [framework.Counter]. Check its Err before trusting
// its answers.
type Ceiling struct{ remote }

// Direct implements [framework.CeilingProxy].
func (c *Ceiling) Direct() framework.Ceiling { return &Ceiling{c.direct()} }

// Fits reports whether set is within the ceiling. It may answer from the cache.
func (c *Ceiling) Fits(set []int) bool { return c.recall(set) }
