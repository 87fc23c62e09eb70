package table

import (
	"math"
	"strings"
	"testing"
)

func readRectangle(t *testing.T, units, flags, content string) ([][]float64, error) {
	t.Helper()
	data := mustRead(t, units, flags, Request{Name: "arm", Kind: Label})
	matrix, isRectangle, err := data.ReadMatrix(t.Context(), save(t, content), &Arms{Treatment: data.Columns[0]})
	if err == nil && !isRectangle {
		t.Error("the matrix was read as a square")
	}
	return matrix, err
}

func TestInfiniteDistances(t *testing.T) {
	inf := math.Inf(1)
	for _, word := range []string{"inf", "Inf", `"Inf"`, " +INF", "Infinity"} {
		for _, form := range []string{"0,X,X\nX,0,3\nX,3,0\n", ",a,b,c\na,0,X,X\nb,X,0,3\nc,X,3,0\n"} {
			matrix, _, err := mustRead(t, threeUnits, "").ReadMatrix(t.Context(), save(t, strings.ReplaceAll(form, "X", word)), nil)
			check(t, err)
			same(t, [][]float64{{0, inf, inf}, {inf, 0, 3}, {inf, 3, 0}}, matrix)
		}
	}
}

func TestRectangleForms(t *testing.T) {
	const units = "name,arm\na,c\nb,t\nc,c\nd,t\ne,c\n"
	inf := math.Inf(1)
	want := [][]float64{{0, inf, inf, 4, inf}, {inf, 0, 2.5, inf, 3}, {inf, 2.5, 0, 5, inf}, {4, inf, 5, 0, 6}, {inf, 3, inf, 6, 0}}
	for name, content := range map[string]string{
		"named":              ",a,c,e\nb,Inf,2.5,3\nd,4,5,6\n",
		"transposed":         "id,b,d\na,inf,4\nc,2.5,5\ne,3,6\n",
		"another order":      ",e,a,c\nd,6,4,5\nb,3,inf,2.5\n",
		"no corner":          "\"a\" \"c\" \"e\"\n\"b\" Inf 2.5 3\n\"d\" 4 5 6\n",
		"R's row numbers":    ",5,1,3\n2,3,Inf,2.5\n4,6,4,5\n",
		"numbers, no corner": "5,1,3\n2,3,Inf,2.5\n4,6,4,5\n",
		"pandas' index":      ",0,2,4\n1,inf,2.5,3\n3,4,5,6\n",
		"positions":          ",0,1,2\n0,inf,2.5,3\n1,4,5,6\n",
		"header alone":       "e,a,c\n3,inf,2.5\n6,4,5\n",
		"row names alone":    "d,4,5,6\nb,inf,2.5,3\n",
		"bare":               "inf,2.5,3\n4,5,6\n",
		"bare transposed":    "inf,4\n2.5,5\n3,6\n",
	} {
		t.Run(name, func(t *testing.T) {
			matrix, err := readRectangle(t, units, "", content)
			check(t, err)
			same(t, want, matrix)
		})
	}
	matrix, err := readRectangle(t, units+"f,\n", "--missing drop", ",f,a,c,e\nb,9,Inf,2.5,3\nd,9,4,5,6\n")
	check(t, err)
	same(t, want, matrix)
}

func TestRectangleOfEqualClassesNeedsNames(t *testing.T) {
	const units = "name,arm\na,c\nb,c\nc,t\nd,t\n"
	matrix, err := readRectangle(t, units, "", ",a,b\nc,1,2\nd,3,4\n")
	check(t, err)
	same(t, []float64{1, 3}, matrix[0][2:])
	for content, message := range map[string]string{
		"1,2\n3,4\n":             "which units are its rows",
		",V1,V2\n1,5,6\n2,7,8\n": "which units are its rows",
		",a,c\nb,1,2\nd,3,4\n":   "do not fit",
		",a,z\nc,1,2\nd,3,4\n":   "do not fit",
		",a,a\nc,1,2\nd,3,4\n":   "do not fit",
		",a,b\nc,1,2\n":          "do not fit",
	} {
		_, err := readRectangle(t, units, "", content)
		refused(t, err, message)
	}
}
