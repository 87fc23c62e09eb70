// Package atmost is the ceiling on the elements of one class: "never two of one
// household", or "one treated unit and up to three controls".
//
// It is independence in a partition matroid, in the form that the solver can count.
package atmost

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/internal/label"
)

// smallSet is the size up to which a question allocates no memory.
const smallSet = 64

// A Ceiling limits each class. It is a [framework.BinHolder], and answers a question by
// sorting it, whatever the number of classes.
type Ceiling struct{ bins framework.Bins }

// New returns the ceiling that a set has at most most[c] elements of each class c.
// Element e is of class classes[e], counted from 0. The caller must not change classes
// afterwards.
func New(classes, most []int) (*Ceiling, error) {
	if len(most) == 0 || slices.Min(most) < 0 {
		return nil, errors.New("atmost: give each class a limit from 0 up")
	}
	if e := slices.IndexFunc(classes, func(class int) bool { return class < 0 || class >= len(most) }); e >= 0 {
		return nil, fmt.Errorf("atmost: element %d is of class %d, but the classes count from 0 to %d", e, classes[e], len(most)-1)
	}
	limits := make([]int64, len(most))
	for class, limit := range most {
		limits[class] = int64(limit)
	}
	return &Ceiling{framework.Bins{Bin: classes, Most: limits}}, nil
}

// FromLabels returns the ceiling that a set has at most most elements with one label.
func FromLabels[L comparable](labels []L, most int) (*Ceiling, error) {
	var index label.Index[L]
	classes := index.Numbers(labels)
	return New(classes, slices.Repeat([]int{most}, len(index.Labels)))
}

// Len returns the number of elements.
func (c *Ceiling) Len() int { return len(c.bins.Bin) }

// Fits reports whether set is within the limit of every class.
func (c *Ceiling) Fits(set []int) bool {
	classes := make([]int, 0, smallSet)
	for _, e := range set {
		classes = append(classes, c.bins.Bin[e])
	}
	slices.Sort(classes)
	for at, class := range classes {
		if most := c.bins.Most[class]; most <= int64(at) && classes[at-int(most)] == class {
			return false
		}
	}
	return true
}

// Bins implements [framework.BinHolder]. Each class is a bin.
func (c *Ceiling) Bins() (framework.Bins, bool) { return c.bins, true }
