package covariate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/covariate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
)

func load(t *testing.T, text string, names ...string) (*covariate.Set, error) {
	t.Helper()
	in, err := table.Open(t.Context(), "-", table.Options{Stdin: strings.NewReader(text), Missing: table.Impute})
	if err != nil {
		t.Fatal(err)
	}
	data, err := in.Load(t.Context(), covariate.Requests(names)...)
	if err != nil {
		t.Fatal(err)
	}
	if err := in.Close(); err != nil {
		t.Fatal(err)
	}
	return covariate.Load(data, names)
}

func TestExpand(t *testing.T) {
	got, err := load(t, "age,day,smokes,town\n20,1970-01-02,yes,A\n,1970-01-11,no,\n40,1970-01-01,yes,B\n", "town", "AGE", "day", "smokes")
	if err != nil {
		t.Fatal(err)
	}
	want := &covariate.Set{
		Columns: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {20, 30, 40}, {0, 1, 0}, {1, 10, 0}, {1, 0, 1}},
		Names:   []string{"town=A", "town=(missing)", "town=B", "age", "age (missing)", "day", "smokes=yes"},
		Source:  []int{0, 0, 0, 1, 1, 2, 3},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]float64{5, 5, 5, 6, 6, 7, 8}, got.Spread([]float64{5, 6, 7, 8})); diff != "" {
		t.Error(diff)
	}
}

func TestTooManyCategories(t *testing.T) {
	text := []byte("name\n")
	for unit := range covariate.MaxCategories + 1 {
		text = fmt.Appendf(text, "unit_%d\n", unit)
	}
	if _, err := load(t, string(text), "name"); err == nil || !strings.Contains(err.Error(), `"name" is text with 501 different values`) {
		t.Errorf("got %v", err)
	}
}
