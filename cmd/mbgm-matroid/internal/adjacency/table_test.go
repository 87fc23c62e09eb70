package adjacency

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The graph of these tests is a square with a tail. Each table has its five units in the
// same order, under other ids.
var kite = [][2]int{{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 4}}

const (
	fromOne  = "id,x\n1,0\n2,0\n3,0\n4,0\n5,0\n"
	fromZero = "id,x\n0,0\n1,0\n2,0\n3,0\n4,0\n"
	shuffled = "id,x\n4,0\n3,0\n2,0\n1,0\n0,0\n"
	lettered = "id,x\na,0\nb,0\nc,0\nd,0\ne,0\n"
	noIDs    = "x\n1\n2\n3\n4\n5\n"

	kiteCells = "0,1,1,0,0|1,0,0,1,0|1,0,0,1,0|0,1,1,0,1|0,0,0,1,0"
)

// labelled puts a label before each row of the kite's matrix.
func labelled(labels string) string {
	rows := strings.Split(kiteCells, "|")
	for at, label := range strings.Split(labels, ",") {
		rows[at] = label + "," + rows[at]
	}
	return strings.Join(rows, "|")
}

// melted lists every cell of the kite's matrix, with ids from 1.
func melted(yes, no string) (text string) {
	for a, row := range strings.Split(kiteCells, "|") {
		for b, cell := range strings.Split(row, ",") {
			text += fmt.Sprintf("|%d,%d,%s", a+1, b+1, map[string]string{"1": strings.ReplaceAll(yes, "#", fmt.Sprint(a+b)), "0": no}[cell])
		}
	}
	return text
}

// readGraph reads a file whose lines are separated by |. It may be given the value of --id.
func readGraph(t *testing.T, table, name, content string, id ...string) ([][2]int, Graph, error) {
	t.Helper()
	units, p := load(t, table)
	units.ID = strings.Join(id, "")
	g, err := apply(t, units, p, "--adjacency", write(t, name, strings.ReplaceAll(content, "|", "\n")+"\n"))
	return p.Adjacency, g, err
}

func TestEveryLayoutGivesTheSameGraph(t *testing.T) {
	for _, test := range []struct{ name, table, content, note string }{
		{"melted.csv", fromOne, "from,to,weight" + melted("1", "0"), `left out 10 pairs with 0 or no value in column "weight"`},
		{"melted truths.csv", fromOne, "a,b,border" + melted("True", "False"), "left out"},
		{"melted distances.csv", fromOne, "Var1,Var2,km" + melted("0.#", "NA"), "left out"},
		{"melted beside distances.csv", fromOne, "i,j,dist,adjacent" + melted("#.5,1", "9.5,0"), `column "adjacent"`},
		{"melted.gwt", fromOne, strings.ReplaceAll("5"+melted("0.#", "0"), ",", " "), "left out"},
		{"some zeros.csv", fromOne, "from,to,w|1,2,1|1,3,1|1,5,0|2,4,1|3,4,1|4,5,1", "left out 1 pair"},
		{"networkx zeros.txt", fromOne, strings.ReplaceAll("1 2 @1}|1 3 @1}|1 5 @0}|2 4 @1}|3 4 @1}|4 5 @1}", "@", "{'weight': "), "left out 1 pair"},
		{"a zero among weights.csv", fromOne, "from,to,weight|1,2,0|1,3,1.5|2,4,2|3,4,1|4,5,1", "kept as neighbours"},
		{"only zeros.txt", fromOne, "1 2 0|1 3 0|2 4 0|3 4 0|4 5 0", "kept as neighbours"},
		{"no distance.csv", fromOne, "from,to,distance|1,2,0|1,3,1|2,4,1|3,4,1|4,5,1", "every row is a pair"},
		{"attribute.csv", fromOne, "u,v,toll|1,2,0|1,3,1|2,4,1|3,4,1|4,5,1", `column "toll" is 0 for 1 pair`},
		{"absent weight.csv", fromOne, "source,target,weight|1,2,|1,3,1|2,4,1|3,4,1|4,5,1", "every row is a pair"},

		{"arcgis weights.csv", fromZero, "OID,Field1,MYID,NID,WEIGHT|0,0,0,1,1|1,0,0,2,1|2,0,1,3,1|3,0,2,3,1|4,0,3,4,1", "columns 3 and 4"},
		{"arcgis polygons.csv", fromOne, "OBJECTID,src_ID,nbr_ID,LENGTH,NODE_COUNT|1,1,2,0,1|2,1,3,2.5,0|3,2,4,3,0|4,3,4,1,0|5,4,5,1,0", "columns 2 and 3"},
		{"longer names.csv", fromOne, "no,from_name,to_name,from_id,to_id|1,a,b,1,2|2,a,c,1,3|3,b,d,2,4|4,c,d,3,4|5,d,e,4,5", "columns 4 and 5"},
		{"ends before names.csv", fromOne, "a,b,from_week,to_week|1,2,1,5|1,3,2,5|2,4,1,4|3,4,1,4|4,5,2,3", "columns 1 and 2"},
		{"counts like ids.csv", fromOne, "a,b,n|1,2,3|2,4,1|3,1,2|4,3,2|5,4,1", "columns 1 and 2"},
		{"weights like ids.txt", fromOne, "1 2 3|1 3 4|2 4 1|3 4 2|4 5 2", "columns 1 and 2"},

		{"wide.csv", fromOne, "id,n1,n2,n3|1,2,3,|2,1,4,|3,1,4,|4,2,3,5|5,4,,", "with its neighbours from column 2 on"},
		{"wide by symmetry.csv", lettered, "unit,first,second,third|a,b,c,NA|b,a,d,NA|c,a,d,NA|d,b,c,e|e,d,NA,NA", "with its neighbours"},
		{"wide and padded.csv", fromZero, ",0,1,2|0,1,2,-1|1,0,3,-1|2,0,3,-1|3,1,2,4|4,3,-1,-1", "with its neighbours"},
		{"wide one way.csv", fromOne, "id,nb1,nb2|1,2,3|2,4,|3,4,|4,5,", "with its neighbours"},
		{"short row first.csv", fromOne, "5,4|4,2,3,5|1,2,3|2,1,4|3,1,4", "with its neighbours"},
		{"networkx.adjlist", fromOne, "#make.py|# GMT Thu Jan 1|# |1 2 3|2 4|3 4|4 5|5", "with its neighbours"},
		{"stata.txt", fromOne, "5|1 2 3|2 1 4|4 2 3 5|3 1 4|5 4", "with its neighbours"},
		{"inla.graph", fromOne, "5|1 2 2 3|2 2 1 4|3 2 1 4|4 3 2 3 5|5 1 4", "from column 3 on"},
		{"python lists.csv", lettered, `,0|a,"['b', 'c']"|b,['d']|c,['d']|d,['e']|e,[]`, ""},
		{"lists.csv", fromOne, "id,NEIGHBORS|5,|1,2;3|4,2;3;5", ""},

		{"matrix.csv", fromOne, ",1,2,3,4,5|" + labelled("1,2,3,4,5"), ""},
		{"matrix in another order.csv", lettered, "id,e,d,c,b,a|e,0,.5,0,0,0|a,0,0,.5,.5,0|d,.3,0,.3,.3,0|b,0,.5,0,0,.5|c,0,.5,0,0,.5", ""},
		{"matrix with a header.csv", lettered, "a,b,c,d,e|" + kiteCells, ""},
		{"matrix with empty ends.csv", fromOne, strings.ReplaceAll(",1,2,3,4,5|"+labelled("1,2,3,4,5"), "|", ",|") + ",", ""},
		{"matrix from R.csv", lettered, ",V1,V2,V3,V4,V5|" + labelled("a,b,c,d,e"), ""},
		{"matrix from pandas.csv", fromOne, ",0,1,2,3,4|" + labelled("0,1,2,3,4"), "in order"},
		{"matrix from NumPy.txt", shuffled, strings.ReplaceAll(kiteCells, ",", " "), "in order"},
		{"triangle.csv", lettered, ",a,b,c,d,e|a,,TRUE,TRUE,,|b,,,,TRUE,|c,,,,TRUE,|d,,,,,TRUE|e,,,,,", ""},
		{"matrix.mtx", lettered, "%%MatrixMarket matrix coordinate real symmetric|%|5 5 6|2 1 1|3 1 1|4 2 1|4 3 1|5 4 1|5 1 0", "in order"},

		{"flag of one.gwt", fromOne, "1 5 layer id|1 2 1|1 3 1|2 4 1|3 4 1|4 5 1", ""},
		{"no header.gwt", fromZero, "0 1 1|0 2 1|1 3 1|2 3 1|3 4 1", ""},
		{"pysal.gwt", noIDs, "0 5 Unknown Unknown|0 1 1|0 2 1|1 3 1|2 3 1|3 4 1", "row numbers from 0"},
		{"spdep.gwt", noIDs, "0 5 NA NA|1 2 1|1 3 1|2 4 1|3 4 1|4 5 1", "row numbers from 1"},
		{"row numbers.csv", noIDs, "focal,neighbor|0,1|0,2|1,3|2,3|3,4", "row numbers from 0"},
		{"matrix of row numbers.csv", noIDs, ",1,2,3,4,5|" + labelled("1,2,3,4,5"), "row numbers from 1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, g, err := readGraph(t, test.table, test.name, test.content)
			if diff := cmp.Diff(kite, got); err != nil || diff != "" {
				t.Error(err, diff)
			}
			expectText(t, g.Notes, test.note)
		})
	}
}

func TestTinyMatricesAndPairsAreToldApart(t *testing.T) {
	for _, content := range []string{"0,1,0|1,0,1|0,1,0", ",0,1,2|0,0,1,0|1,1,0,1|2,0,1,0", "0,1,1|1,2,1|2,1,1", "a,b,w|0,1,2|1,2,1", ",0,1|0,0,1|1,1,2", "0,1,|1,0,2|2,1,"} {
		got, _, err := readGraph(t, "id,x\n0,0\n1,0\n2,0\n", "e.csv", content)
		if err != nil || !cmp.Equal([][2]int{{0, 1}, {1, 2}}, got) {
			t.Errorf("%s gives %v, with error %v", content, got, err)
		}
	}
}

func TestAChainWithWeightsIsNotInDoubt(t *testing.T) {
	got, _, err := readGraph(t, fromOne, "e.txt", "1 2 4|2 3 1|3 4 5|4 5 2")
	if err != nil || !cmp.Equal([][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}}, got) {
		t.Errorf("the graph is %v, with error %v", got, err)
	}
}

func TestSmallWholeWeightsAreNoNeighbours(t *testing.T) {
	const units = 40
	table, ring := "id,x\n", ""
	for unit := range units {
		table += fmt.Sprintf("%d,0\n", unit)
		ring += fmt.Sprintf("%d %d %d|", unit, (unit+7)%units, (unit+2)%5)
	}
	for _, content := range []string{ring, "a b trips|" + ring} {
		if got, _, err := readGraph(t, table, "e.txt", content); err != nil || len(got) != units {
			t.Errorf("the graph is %v, with error %v", got, err)
		}
	}
}

func TestDoubtStopsTheRun(t *testing.T) {
	const whichColumns = "its names do not say which are neighbours"
	for _, test := range []struct{ table, name, content, want string }{
		{fromOne, "e.csv", "from,to,weight|1,2,0|1,3,0|2,3,1.5|3,4,2", "may be no neighbours, or neighbours at no distance"},
		{fromOne, "e.csv", "from,to,w,touches|1,2,0,1|2,3,1,0|3,4,1,1", `column "w" and column "touches" are 0 for different pairs`},
		{fromZero, "e.csv", "flag,a,b|0,0,1|0,1,2|0,2,3", whichColumns},
		{fromOne, "e.csv", "no,a,b|1,3,5|2,1,4|3,4,5", whichColumns},
		{fromOne, "e.csv", "1,2,3|2,3,4|3,4,5|4,5,1|5,1,2", whichColumns},
		{fromZero, "e.csv", "id,n1,n2,n3|0,1,2,0|1,0,3,0|2,0,3,0|3,1,2,4|4,3,0,0", whichColumns},
		{fromOne, "e.csv", "id,n1,n2|1,2,3|2,4,9|3,4,5|4,5,", `line 3: the id "9" is not in`},
		{shuffled, "e.csv", ",0,1,2,3,4|" + labelled("0,1,2,3,4"), "labels may be ids or row numbers"},
		{fromOne, "e.csv", ",5,4,3,2,1|" + labelled("1,2,3,4,5"), "sort both alike"},
		{lettered, "e.csv", ",a,b,c,d,f|" + labelled("a,b,c,d,f"), `the id "f" is not in`},
		{lettered, "e.csv", ",a,b,c,d,e|" + strings.Replace(labelled("a,b,c,d,e"), "1", "x", 1), `has "x" in row 1, column 2`},
		{fromZero + "5,0\n", "e.csv", kiteCells, "has 5 rows and no ids, but the table has 6"},
		{fromOne, "e.csv", "0,1,2,3,4|1,0,1,2,3|2,1,0,1,2|3,2,1,0,1|4,3,2,1,0", "give it to --distances"},
		{fromOne, "e.mtx", "%%MatrixMarket matrix coordinate pattern general|4 4 1|1 2", "each of the table's 5 rows"},
		{fromOne, "e.mtx", "%%MatrixMarket matrix coordinate pattern general|5 5 2|1 2", "may be cut short"},
		{fromOne, "e.gml", "graph [|  node [|    id 1|  ]|]", "GML files are not read"},
		{fromOne, "e.graphml", `<?xml version="1.0"?>|<graphml/>`, "GraphML files are not read"},
		{fromOne, "e.net", `*Vertices 2|1 "a"|2 "b"|*Edges|1 2`, "Pajek files are not read"},
		{fromOne, "e.csv", "0,1|1,2|2,3|3,4", "if the graph numbers the rows from 0"},
		{fromOne, "e.gwt", "5|0 1 1", "if the graph numbers the rows from 0"},
		{noIDs, "e.gwt", "5|1 2 1|2 3 1", "from 0 or from 1"},
		{noIDs, "e.gwt", "0 5 layer code|0 1 1", "name its column of ids with --id"},
		{"code,x\n2,9\n1,9\n3,9\n", "e.gwt", "0 3 Unknown Unknown|1 2 1|2 3 1", `those in column "code"`},
	} {
		_, _, err := readGraph(t, test.table, test.name, test.content)
		expectText(t, err, test.want)
	}
}

func TestNamingTheIDsSettlesAMatrix(t *testing.T) {
	got, _, err := readGraph(t, shuffled, "e.csv", ",0,1,2,3,4|"+labelled("0,1,2,3,4"), "id")
	if err != nil || !cmp.Equal([][2]int{{0, 1}, {1, 2}, {1, 3}, {2, 4}, {3, 4}}, got) {
		t.Errorf("the graph is %v, with error %v", got, err)
	}
}

func TestACompleteGraphIsNoted(t *testing.T) {
	_, g, _ := readGraph(t, fromOne, "e.csv", "from,to,distance"+melted("1", "2"))
	expectText(t, g.Notes, "rules out no block")
}
