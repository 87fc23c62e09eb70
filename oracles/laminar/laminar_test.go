package laminar_test

import (
	"slices"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework/oracletest"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
)

// Many groups under one small capacity are counted in a map.
func TestFewOutOfManyGroups(t *testing.T) {
	const values = 5000
	group := make([]int, 3*values)
	for e := range group {
		group[e] = e / 3
	}
	groups := slices.Repeat([]laminar.Group{{Parent: values, Capacity: 2}}, values)
	oracle, err := laminar.New(group, append(groups, laminar.Group{Parent: laminar.None, Capacity: 4}))
	if err != nil {
		t.Fatal(err)
	}
	oracletest.Test(t, oracle)
	if !oracle.Independent([]int{0, 1, 3, 14_999}) {
		t.Error("a set within every capacity is dependent")
	}
	for _, set := range [][]int{{0, 1, 2}, {0, 3, 6, 9, 12}} {
		if oracle.Independent(set) {
			t.Errorf("%v is independent", set)
		}
	}
}
