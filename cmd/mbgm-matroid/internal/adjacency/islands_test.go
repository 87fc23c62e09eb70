package adjacency

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// The path a, b, c, d and the pair e, f, which is most like c.
const (
	sixUnits = "id,x\na,0\nb,1\nc,9\nd,3\ne,10\nf,12\n"
	sixEdges = "from,to\na,b\nb,c\nc,d\ne,f\n"
)

func TestIslands(t *testing.T) {
	all := []bool{true, true, true, true, true, true}
	mainland := []bool{true, true, true, true, false, false}
	for name, test := range map[string]struct {
		table, policy string
		change        func(*solve.Problem)
		refusal, note string
		required      []bool
		links         [][2]int
	}{
		"refused":        {policy: "error", refusal: "every block is large, but the graph has 1 island that cannot hold one:\n  2 units: [4 5]"},
		"dropped":        {policy: "drop", note: "1 island that cannot hold a block, with 2 units: [4 5]", required: mainland},
		"linked":         {policy: "link", note: "most like it: [4] to [2]", links: [][2]int{{4, 2}}},
		"large enough":   {policy: "error", change: func(p *solve.Problem) { p.MinSize = 2 }},
		"not required":   {policy: "error", change: func(p *solve.Problem) { p.Required = slices.Clone(mainland) }, required: mainland},
		"caliper":        {policy: "error", change: func(p *solve.Problem) { p.Caliper, p.Required = 20, slices.Clone(all) }, required: mainland},
		"nothing left":   {policy: "drop", change: func(p *solve.Problem) { p.MinSize = 5 }, refusal: "No part of the graph can"},
		"table too poor": {policy: "error", change: func(p *solve.Problem) { p.MinSize = 7 }}, // the solver says by how much
		"cut by strata": {policy: "error", change: func(p *solve.Problem) { p.MinSize, p.Strata = 2, []int{0, 1, 1, 1, 0, 0} },
			refusal: "once --exact has cut it, has 1 island that cannot hold one:\n  1 unit: [0]"},
		"linked in its stratum": {policy: "link", change: func(p *solve.Problem) { p.MinSize, p.Strata = 2, []int{0, 1, 1, 1, 0, 0} },
			links: [][2]int{{0, 4}}},
		"by a rule": {policy: "error", refusal: "4 units: [0 1 2 3]", change: func(p *solve.Problem) {
			p.MinSize, p.Rule = 0, framework.RuleFunc(6, func(set []int) bool { return slices.Contains(set, 5) })
		}},
		"made by a missing cell": {table: strings.Replace(sixUnits, "b,1", "b,", 1), policy: "error", change: func(p *solve.Problem) { p.MinSize = 2 },
			refusal: "1 unit: [0] (cut off from a neighbour that was dropped for missing cells)"},
	} {
		t.Run(name, func(t *testing.T) {
			if test.table == "" {
				test.table = sixUnits
			}
			units, p := load(t, test.table)
			if p.MinSize = 3; test.change != nil {
				test.change(p)
			}
			g, err := apply(t, units, p, "--adjacency", write(t, "e.csv", sixEdges), "--islands", test.policy)
			if err != nil || errors.Is(g.Infeasible, framework.ErrInfeasible) != (test.refusal != "") {
				t.Fatalf("the error is %v, and the refusal %v", err, g.Infeasible)
			}
			expectText(t, g.Infeasible, test.refusal)
			expectText(t, g.Notes, test.note)
			links := slices.Concat(p.Adjacency[min(4, len(p.Adjacency)):])
			if !cmp.Equal(test.required, p.Required) || !slices.Equal(test.links, links) {
				t.Errorf("required are %v, and the links %v", p.Required, links)
			}
		})
	}
}

func TestARefusalCarriesTheRowsOfEveryIsland(t *testing.T) {
	units, p := load(t, strings.Replace(sixUnits, "b,1", "b,", 1))
	p.MinSize = 3
	g, err := apply(t, units, p, "--adjacency", write(t, "e.csv", sixEdges))
	want := []evidence.Set{{Name: "island 1", Rows: []int{1}}, {Name: "island 2", Rows: []int{3, 4}}, {Name: "island 3", Rows: []int{5, 6}}}
	if diff := cmp.Diff(want, evidence.Of(g.Infeasible)); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

// linkPlainly is Borůvka's rule over all pairs. It returns each unit's component.
func linkPlainly(x []float64, label, strata []int, minSize int) []int {
	for {
		var links [][2]int
		for _, own := range label {
			size, shortest, link := 0, math.Inf(1), [2]int{}
			for a := range x {
				if label[a] != own {
					continue
				}
				size++
				for b := range x {
					if d := math.Abs(x[a] - x[b]); label[b] != own && strata[a] == strata[b] && d < shortest {
						shortest, link = d, [2]int{a, b}
					}
				}
			}
			if size < minSize && link[0] != link[1] {
				links = append(links, link)
			}
		}
		if links == nil {
			return label
		}
		for _, link := range links {
			join(label, link)
		}
	}
}

// join gives two components the lower of their labels.
func join(label []int, edge [2]int) {
	low, high := min(label[edge[0]], label[edge[1]]), max(label[edge[0]], label[edge[1]])
	for unit := range label {
		if label[unit] == high {
			label[unit] = low
		}
	}
}

func TestLinksAgainstAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		n, table, edges := 2+random.IntN(80), "id,x\n", "from,to\n"
		x, strata := make([]float64, n), make([]int, n)
		for unit := range n {
			x[unit], strata[unit] = random.Float64(), unit%(1+n%3)
			table += fmt.Sprintf("%d,%v\n", unit, x[unit])
		}
		for range 1 + random.IntN(n) {
			edges += fmt.Sprintf("%d,%d\n", random.IntN(n), random.IntN(n))
		}
		componentsUnder := func(policy string, minSize int) []int {
			units, p := load(t, table)
			p.MinSize, p.Strata = minSize, strata
			if _, err := apply(t, units, p, "--adjacency", write(t, "e.csv", edges), "--islands", policy); err != nil {
				t.Fatal(err)
			}
			label := make([]int, n)
			for unit := range label {
				label[unit] = unit
			}
			for _, edge := range p.Adjacency {
				if strata[edge[0]] == strata[edge[1]] {
					join(label, edge)
				}
			}
			return label
		}
		minSize := 2 + random.IntN(6)
		if diff := cmp.Diff(linkPlainly(x, componentsUnder("error", 1), strata, minSize), componentsUnder("link", minSize)); diff != "" {
			t.Fatal(diff)
		}
	}
}
