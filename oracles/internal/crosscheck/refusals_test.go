package crosscheck

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/bases"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
	"github.com/mbgm/mbgm-matroid/oracles/laminar"
	"github.com/mbgm/mbgm-matroid/oracles/linear"
	"github.com/mbgm/mbgm-matroid/oracles/partition"
	"github.com/mbgm/mbgm-matroid/oracles/transversal"
	"github.com/mbgm/mbgm-matroid/oracles/treatment"
	"github.com/mbgm/mbgm-matroid/oracles/uniform"
)

func refusal(_ framework.Oracle, err error) error { return err }

func TestRefusals(t *testing.T) {
	malformed := map[string]error{
		"element 1 is in class 2":          refusal(treatment.New([]int{0, 2}, []int{1, 1}, 0)),
		"class 0 has the negative quota":   refusal(treatment.FromLabels([]bool{true}, -1)),
		"element 0 is in part -1":          refusal(partition.New([]int{-1}, []int{1})),
		"neither can be negative":          refusal(uniform.New(3, -1)),
		"edge 1 joins 0 and -2":            refusal(graphic.New([][2]int{{0, 1}, {0, -2}})),
		"1 edges have a first end":         refusal(graphic.FromLabels([]string{"a"}, nil)),
		"group 0 has the parent 1":         refusal(laminar.New(nil, []laminar.Group{{Parent: 1}})),
		"negative capacity -1":             refusal(laminar.New(nil, []laminar.Group{{Parent: laminar.None, Capacity: -1}})),
		"group 1 lies inside itself":       refusal(laminar.New(nil, []laminar.Group{{Parent: 1}, {Parent: 2}, {Parent: 1}})),
		"element 0 is in group 0":          refusal(laminar.New([]int{0}, nil)),
		"element 0 can fill role 1":        refusal(transversal.New([][]int{{1}}, []int{1})),
		"role 0 has -1 places":             refusal(transversal.New(nil, []int{-1})),
		"vector 1 has 1 entries":           refusal(linear.FromInts([][]int64{{1, 2}, {1}})),
		"entry 0 of vector 0 is nil":       refusal(linear.New([][]*big.Rat{{nil}})),
		"91 is no prime":                   refusal(linear.Modulo(91, nil)),
		"-59 is no prime":                  refusal(linear.Modulo(-59, nil)),
		"at least one basis":               refusal(bases.New(2, nil)),
		"elements, -1, is negative":        refusal(bases.New(-1, [][]int{{}})),
		"basis 1 has 2 elements":           refusal(bases.New(2, [][]int{{0}, {0, 1}})),
		"basis 0 has element 2, but there": refusal(bases.New(2, [][]int{{2}})),
		"basis 0 has element 1 twice":      refusal(bases.New(2, [][]int{{1, 1}})),
		"past the limit":                   refusal(bases.New(2, make([][]int, 50_001))),
	}
	infeasible := map[string]error{
		"2 of class 1, but the class has only 1": refusal(treatment.New([]int{0, 0, 1}, []int{1, 2}, 0)),
		"4 units, but there are only 3":          refusal(treatment.New([]int{0, 0, 1}, []int{1, 1}, 4)),
		"4 elements, but there are only 3":       refusal(uniform.New(3, 4)),
	}
	for wantInfeasible, refusals := range map[bool]map[string]error{false: malformed, true: infeasible} {
		for want, err := range refusals {
			if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, framework.ErrInfeasible) != wantInfeasible {
				t.Errorf("got %v, want %q (infeasible: %t)", err, want, wantInfeasible)
			}
		}
	}
}
