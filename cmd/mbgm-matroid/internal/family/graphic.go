package family

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/oracles/graphic"
)

type graphicFamily struct {
	ends      []string
	bipartite bool
}

func (f *graphicFamily) addFlags(flags *pflag.FlagSet) {
	flags.StringSliceVar(&f.ends, "graphic", nil, "each row is an edge between columns `U,V`, and every block connects what the whole table connects")
	flags.BoolVar(&f.bipartite, "bipartite", false, "with --graphic, equal labels in the two columns are different vertices")
}

func (f *graphicFamily) continues(string) bool { return len(f.ends) < 2 }

func (f *graphicFamily) open(context.Context, hclog.Logger) ([]table.Request, error) {
	if len(f.ends) != 2 {
		return nil, usage.Errorf("--graphic takes two columns, the ends of each edge, as in --graphic from,to, but got %d", len(f.ends))
	}
	if f.ends[0] == f.ends[1] {
		return nil, usage.Errorf("--graphic names %s twice: the two ends of an edge need a column each", table.Quote(f.ends[0]))
	}
	return []table.Request{label(f.ends[0]), label(f.ends[1])}, nil
}

func (f *graphicFamily) build(in input) (Part, error) {
	from, to := in.columns[0], in.columns[1]
	// Two spellings are one vertex only if both columns would take them for one.
	key := func(label string) [2]string { return [2]string{from.Key(label), to.Key(label)} }
	shared := map[[2]string]int{}
	if !f.bipartite {
		for vertex, level := range from.Levels {
			shared[key(level)] = vertex
		}
	}
	vertices, vertexOf := len(from.Levels), make([]int, len(to.Levels))
	for code, level := range to.Levels {
		vertex, ok := shared[key(level)]
		if !ok {
			vertex = vertices
			vertices++
		}
		vertexOf[code] = vertex
	}
	edges := make([][2]int, in.data.Units)
	for unit := range edges {
		edges[unit] = [2]int{from.Codes[unit], vertexOf[to.Codes[unit]]}
	}
	oracle, err := graphic.New(edges)
	if err != nil {
		return Part{}, err
	}
	phrase := fmt.Sprintf("connects all %d vertices of %s and %s", vertices, table.Quote(from.Name), table.Quote(to.Name))
	if components := vertices - framework.Rank(oracle); components > 1 {
		phrase = fmt.Sprintf("connects each of the %d components that the %d vertices of %s and %s form",
			components, vertices, table.Quote(from.Name), table.Quote(to.Name))
	}
	return Part{Oracle: oracle, Phrase: phrase}, nil
}

// readGraphic reads the matroid from JSON.
func readGraphic(o instance.Fields, n int) (instance.Recipe, error) {
	from, to := make([]string, 0, n), make([]string, 0, n)
	_, err := instance.List(o.Field("edges"), n, func(v *instance.Value) (struct{}, error) {
		ends, err := instance.List(v, 2, vertex)
		if err == nil {
			from, to = append(from, ends[0]), append(to, ends[1])
		}
		return struct{}{}, err
	})
	return func() (framework.Oracle, error) { return graphic.FromLabels(from, to) }, err
}

// vertex reads an integer or a name. The name "1" is the vertex 1.
func vertex(v *instance.Value) (string, error) {
	if name, err := v.Text(); err == nil {
		return name, nil
	}
	number, err := v.Integer(math.MinInt, math.MaxInt)
	if err != nil {
		return "", v.Want("a vertex, which is an integer or a string")
	}
	return strconv.Itoa(number), nil
}
