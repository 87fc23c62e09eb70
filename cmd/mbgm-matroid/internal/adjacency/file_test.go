package adjacency

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
	"github.com/mbgm/mbgm-matroid/solve"
)

// The graph of these tests is the path 10, 2, 3, and 4 has no neighbour.
const (
	fourUnits = "id,code,x\n10,a,0\n2,b,1\n3,c,2\n4,d,3\n"
	pathGAL   = "4\n10 1\n2\n2 2\n10 3\n4 0\n\n3 1\n2\n"
	pathGWT   = "0 4 layer id\n10 2 1.5\n3 2 0\n"
)

func TestEveryFormGivesTheSameGraph(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprint(packer, pathGAL)
	packer.Close()
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(pathGAL)
	for _, test := range []struct{ name, content, note string }{
		{"plain.csv", "from,to\n10,2\n2,3\n", ""},
		{"loops and repeats.csv", "a,b\n3,2\n2,2\n2,10\n10,2\n3,2\n4,4\n", ""},
		{"no header.csv", "10,2\n2,3\n", "has no header"},
		{"spaces.txt", "10 2 {}\n2 3 {}\n", "has no header"},
		{"weights.txt", "10 2 {'weight': 1}\n2 3 {'weight': 1}\n", "has no header"},
		{"comments.txt", "# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n10\t2\n2\t3\n", ""},
		{"row names.csv", "\"\",\"i\",\"j\"\n\"1\",10,2\n\"2\",2,3\n", "columns 2 and 3"},
		{"pandas.csv", ",0,1\n0,10,2\n1,2,3\n", "columns 2 and 3"},
		{"named.csv", "weight,target,source\n4,10,2\n4,3,2\n", "columns 3 and 2"},
		{"floats.csv", "from;to\n1e+01;2.0\n2.00;3\n", `such as its "1e+01" and "10"`},
		{"short.gal", pathGAL, ""},
		{"long.gal", "0 4 my layer code\r\na 1\r\nb\r\nb 1\r\nc\r\nd 0\r\nc 0", ""},
		{"unknown column.gal", "0 4 sids rn" + pathGAL[1:], ""},
		{"gal without its extension", pathGAL, ""},
		{"packed.GAL.gz", packed.String(), ""},
		{"old mac.gal", strings.ReplaceAll(pathGAL, "\n", "\r"), ""},
		{"old mac gwt", strings.ReplaceAll(pathGWT, "\n", "\r"), ""},
		{"wide.gal", wide, ""},
		{"marked.gwt", "\ufeff" + pathGWT, ""},
		{"gwt without its extension", "4\n10 2 1\n2 3 1\n", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			units, p := load(t, fourUnits)
			g, err := apply(t, units, p, "--adjacency", write(t, test.name, test.content))
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff([][2]int{{0, 1}, {1, 2}}, p.Adjacency); diff != "" {
				t.Error(diff)
			}
			expectText(t, g.Notes, test.note)
		})
	}
}

func TestIDsAreText(t *testing.T) {
	units, p := load(t, "id,x\n01001,0\n1001,0\n7.0,0\n1.10,0\n1.1,0\nNA,0\n")
	if _, err := apply(t, units, p, "--adjacency", write(t, "e.csv", "from,to\n01001,7\n1001,1.10\n1.1,NA\n")); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([][2]int{{0, 2}, {1, 3}, {4, 5}}, p.Adjacency); diff != "" {
		t.Error(diff)
	}
}

func TestAShortGALMayCountRows(t *testing.T) {
	for _, content := range []string{"3\n0 1\n2\n1 0\n2 0\n", "3\n1 1\n3\n2 0\n3 0\n"} {
		units, p := load(t, "name,x\na,0\nb,0\nc,0\n")
		g, err := apply(t, units, p, "--adjacency", write(t, "w.gal", content))
		if err != nil || !cmp.Equal([][2]int{{0, 2}}, p.Adjacency) {
			t.Errorf("the graph is %v, with error %v", p.Adjacency, err)
		}
		expectText(t, g.Notes, "taken as row numbers")
	}
}

func TestBadInputIsNamedWithItsLine(t *testing.T) {
	const edges = "from,to\n10,2\n"
	for _, test := range []struct{ table, name, content, want string }{
		{fourUnits, "e.csv", "from,to\n10,2\n\n2,9\n", `e.csv, line 4: the id "9" is not in column "id"`},
		{fourUnits, "e.csv", "9,8\n10,2\n", `line 1: the id "9"`},
		{fourUnits, "e.csv", "from,to\n02,3\n", `which has "2": leading zeros count`},
		{"id,x\nA,0\nB,1\n", "e.csv", "from,to\nA,b\n", `which has "B": letter case counts`},
		{"id,x\n1.0,0\n1.00,1\n", "e.csv", "from,to\n1,1\n", `the id "1" is not in`},
		{fourUnits, "e.csv", "from,to\n10,2\n4,\n", "line 3: a pair needs two ids"},
		{fourUnits, "e.csv", "from,to\n10,2\n2,3\n3,4\n2,3,4\n10,3\n", "line 5: the row has more cells"},
		{fourUnits, "e.csv", "from\n10\n", "has one column"},
		{"id,x\n10,0\n2,1\n10,2\n", "e.csv", edges, `row 3 (line 4) repeats the id "10" of row 1`},
		{"id,x\n10,0\n2,1\n10,\n", "e.csv", edges, `row 3 repeats the id "10"`},
		{"id,x\n10,0\n,1\n", "e.csv", edges, "row 2 (line 3) has no id"},
		{"name,x\n10,0\n2,1\n", "e.csv", edges, "name its column of ids with --id"},
		{fourUnits, "w.gal", "", "its first line must give the number"},
		{fourUnits, "w.gal", "5" + pathGAL[1:], "counts 5 units, but the file ends after 4"},
		{fourUnits, "w.gal", "3" + pathGAL[1:], "line 8: the header counts 3 units, but the file goes on"},
		{fourUnits, "w.gal", "4\n10 2\n2\n", `line 3: line 2 gives the id "10" 2 neighbours, but its list has 1`},
		{fourUnits, "w.gal", "4\n10 2\n\n2 3\n", `line 3: line 2 gives the id "10" 2 neighbours, but its list has 0`},
		{fourUnits, "w.gal", "4\n10 0\n2\n", "line 3: an id and its number of neighbours"},
		{fourUnits, "w.gal", "4\n10 1\n2\n10 1\n3\n", `line 4: the id "10" is repeated from line 2`},
		{fourUnits, "w.gal", "4\n10 1\n9\n", `line 3: the id "9" is not in`},
		{fourUnits, "w.gal", "4\n10 1\n" + strings.Repeat("2", 32<<20), "longer than 32 MiB"},
		{fourUnits, "w.gwt", pathGWT + "2 4\n", "line 4: a line of a GWT file holds two ids and a weight"},
		{fourUnits, "w.gwt", pathGWT + "2 4 x\n", `line 4: the weight "x" is no number`},
	} {
		units, p := load(t, test.table)
		_, err := apply(t, units, p, "--adjacency", write(t, test.name, test.content))
		expectText(t, err, test.want)
	}
}

func TestMistakesOfUsage(t *testing.T) {
	for _, args := range []string{"--adjacency=", "--islands=drop", "--adjacency=e.csv --tolerance=1", "--adjacency=rook --tolerance=-1", "--adjacency=queen"} {
		units, p := load(t, fourUnits)
		if _, err := apply(t, units, p, strings.Fields(args)...); !errors.Is(err, usage.Err) {
			t.Errorf("%s: the error is %v", args, err)
		}
	}
}

// Whatever a GAL or GWT file holds, it gives an error with a line, or pairs of the table's rows.
func FuzzWeights(f *testing.F) {
	f.Add(pathGAL, ".gal")
	f.Add(pathGWT, ".gwt")
	f.Add("0 2 a b\n2.0 1\n1e+01\n3 0", "")
	f.Fuzz(func(t *testing.T, content, extension string) {
		w, err := newWeightsFile(t.Context(), "w", strings.NewReader(content), extension)
		if err != nil || w.isMarket {
			return
		}
		var rows pairs
		if err := w.read(&Graph{}, newIndex("the table", []string{"10", "2", "3", "4.0"}), &rows); err != nil {
			expectText(t, err, "w, line ")
		}
		for _, pair := range rows {
			if a, b := pair>>32, pair&(1<<32-1); a >= b || b > 3 {
				t.Fatalf("rows %d and %d are a pair", a, b)
			}
		}
	})
}

func FuzzEdgeTable(f *testing.F) {
	f.Add("from,to\n10,2\n")
	f.Add(",10,2,3,4\n10,0,1,0,0\n2,1,0,1,0\n3,0,1,0,0\n4,0,0,0,0\n")
	f.Add("id,n1,n2\n10,2,\n2,10,3\n3,\"[2]\",\n")
	f.Add("%%MatrixMarket matrix coordinate\n4 4 1\n2 1\n")
	f.Add("10 2 {}\n3.0 4 {}\n")
	units, _ := load(f, fourUnits)
	f.Fuzz(func(t *testing.T, content string) {
		var p solve.Problem
		if _, err := apply(t, units, &p, "--adjacency", write(t, "e", content)); err != nil {
			return
		}
		for _, edge := range p.Adjacency {
			if edge[0] < 0 || edge[0] >= edge[1] || edge[1] > 3 {
				t.Fatalf("%v is an edge", edge)
			}
		}
	})
}

func BenchmarkTwoMillionPairs(b *testing.B) {
	const side = 1000
	var cells, edges strings.Builder
	cells.WriteString("id,x\n")
	edges.WriteString("from,to\n")
	for cell := range side * side {
		fmt.Fprintf(&cells, "%d,1\n", cell)
		fmt.Fprintf(&edges, "%d,%d\n%[1]d,%[3]d\n", cell, (cell+1)%(side*side), (cell+side)%(side*side))
	}
	units, p := load(b, cells.String())
	path := write(b, "edges.csv", edges.String())
	b.ReportAllocs()
	for b.Loop() {
		if _, err := apply(b, units, p, "--adjacency", path); err != nil {
			b.Fatal(err)
		}
	}
}
