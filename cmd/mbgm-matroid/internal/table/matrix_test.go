package table

import (
	"strings"
	"testing"
)

const threeUnits = "id,x\na,1\nb,\nc,3\n"

func TestMatrixForms(t *testing.T) {
	const bare = "0,1.5,2\n1.5,0,3\n2,3,0\n"
	const named = ",a,b,c\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n"
	for name, content := range map[string]string{
		"bare":                bare,
		"header":              "a,b,c\n" + bare,
		"numbered header":     "0,1,2\n" + bare,
		"row names":           "a,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n",
		"numbered rows":       "1,0,1.5,2\n2,1.5,0,3\n3,2,3,0\n",
		"both":                named,
		"named corner":        "id" + named,
		"no corner":           named[1:],
		"R":                   "\"\",\"1\",\"2\",\"3\"\n\"1\",0,1.5,2\n\"2\",1.5,0,3\n\"3\",2,3,0\n",
		"R with no corner":    "\"1\" \"2\" \"3\"\n\"1\" 0 1.5 2\n\"2\" 1.5 0 3\n\"3\" 2 3 0\n",
		"pandas":              ",0,1,2\n0,0.0,1.5,2.0\n1,1.5,0.0,3.0\n2,2.0,3.0,0.0\n",
		"NumPy":               strings.ReplaceAll(bare, ",", "e+00 "),
		"decimal commas":      strings.NewReplacer(",", ";", ".", ",").Replace(bare),
		"trailing delimiters": strings.ReplaceAll(bare, "\n", ",\r\n\r\n"),
		"title":               "Distances\n\n" + named,
		"another order":       ",c,a,b\nc,0,2,3\na,2,0,1.5\nb,3,1.5,0\n",
		"gzip":                gzipped(t, bare),
		"Parquet":             makeParquet(t, []struct{ A, B, C float64 }{{0, 1.5, 2}, {1.5, 0, 3}, {2, 3, 0}}...),
	} {
		t.Run(name, func(t *testing.T) {
			matrix, _, err := mustRead(t, threeUnits, "").ReadMatrix(t.Context(), save(t, content), nil)
			check(t, err)
			same(t, [][]float64{{0, 1.5, 2}, {1.5, 0, 3}, {2, 3, 0}}, matrix)
			matrix, _, err = mustRead(t, threeUnits, "--missing drop", Request{Name: "x"}).ReadMatrix(t.Context(), save(t, content), nil)
			check(t, err)
			same(t, [][]float64{{0, 2}, {2, 0}}, matrix)
		})
	}
}

func TestBadMatrices(t *testing.T) {
	for content, message := range map[string]string{
		"":                                     "empty",
		"0,1\n1,0\n":                           "between 2 units|has 3 rows",
		"0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n": "between 4 units",
		",a,b\na,0,1\nb,1,0\n":                 "between 2 units",
		"0,1,2\n1,0\n2,3,0\n":                  "not square|row 2 has 2 columns",
		"0\n1,0\n2,3,0\n":                      "not square",
		"0,1,2\n1,0,NA\n2,3,0\n":               `line 2|row 2, column 3 is "NA"`,
		"0,1,2\n1,0,-Inf\n2,3,0\n":             "negative",
		",a,b,c\nb,1,0,3\na,0,1,2\nc,2,3,0\n":  "another order",
	} {
		t.Run(message, func(t *testing.T) {
			_, _, err := mustRead(t, threeUnits, "").ReadMatrix(t.Context(), save(t, content), nil)
			refused(t, err, message)
		})
	}
	_, _, err := mustRead(t, "x\n"+strings.Repeat("1\n", maxMatrix+1), "").ReadMatrix(t.Context(), "never opened", nil)
	refused(t, err, "at most 20000|--covariates")
}
