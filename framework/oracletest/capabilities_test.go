package oracletest_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/framework/oracletest"
)

// capable has every capability, and at most one bug.
type capable struct {
	framework.Oracle
	bug string
}

const classes = 3

type buggySet struct {
	framework.Set
	bug string
}

func (c capable) NewSet() framework.Set { return buggySet{framework.NewSet(c.Oracle), c.bug} }

func (s buggySet) Accepts(e int) bool {
	if s.bug == "Accepts adds" {
		return s.Add(e)
	}
	return s.bug == "Accepts all" || s.Set.Accepts(e)
}

func (s buggySet) Reset() {
	if s.bug != "Reset keeps" {
		s.Set.Reset()
	}
}

func (c capable) GreedyBases(dst, lists *framework.Lists, limit int) {
	switch c.bug {
	case "no limit":
		limit = c.Len()
	case "resets dst":
		dst.Reset()
	case "extra list":
		dst.End()
	}
	framework.NewAsker(c.Oracle).GreedyBases(dst, lists, limit)
	if c.bug == "clears lists" {
		clear(lists.Items)
	}
}

func (c capable) Circuits(dst *framework.Lists, independent, elements []int) {
	framework.NewAsker(c.Oracle).Circuits(dst, independent, elements)
	switch c.bug {
	case "element first":
		slices.Reverse(dst.At(dst.Len() - 1))
	case "no end":
		dst.Items = append(dst.Items, elements...)
	}
}

func (c capable) Quotas() (framework.Quotas, bool) {
	q := framework.Quotas{Class: make([]int, c.Len()), Need: []int{1, 1, 1}}
	for e := range q.Class {
		q.Class[e] = e % classes
	}
	switch c.bug {
	case "free place":
		q.Free = 1
	case "huge need":
		q.Need[0] = c.Len()
	case "short class":
		q.Class = q.Class[1:]
	case "unknown class":
		q.Need = q.Need[1:]
	}
	return q, true
}

func TestCapabilities(t *testing.T) {
	tests := []struct {
		bug, reason string
		elements    int
	}{
		{"Accepts adds", "Add said false", 1},
		{"Accepts all", "Accepts said true", 2},
		{"Reset keeps", "reset", 1},
		{"no limit", "GreedyBases of A with limit 0", 1},
		{"resets dst", "changed what dst already held", 0},
		{"extra list", "appended 4 lists in place of 3", 0},
		{"clears lists", "changed its lists", 1},
		{"element first", "Circuits", 2},
		{"no end", "do not match its items", 1},
		{"free place", "independent by the Quotas", 2},
		{"huge need", "of class 0", 0},
		{"short class", "a class for", 0},
		{"unknown class", "which has no need", 1},
	}
	for _, n := range []int{7, 200} {
		oracletest.Test(t, capable{Oracle: residues(n, classes)})
		for _, test := range tests {
			t.Run(fmt.Sprint(test.bug, "/", n), func(t *testing.T) {
				found := counterexample(t, capable{residues(n, classes), test.bug})
				if !strings.Contains(found.Reason, test.reason) || len(found.Elements()) != test.elements {
					t.Errorf("got %v\nwant %q on %d elements", found, test.reason, test.elements)
				}
			})
		}
	}
}
