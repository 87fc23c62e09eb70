package adjacency

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/metric"
	"github.com/mbgm/mbgm-matroid/solve"
)

func write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// load reads a table whose covariate is x, and drops the rows that lack it.
func load(t testing.TB, content string) (Units, *solve.Problem) {
	t.Helper()
	opened, err := table.Open(t.Context(), write(t, "units", content), table.Options{Missing: table.Drop})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { opened.Close() })
	data, err := opened.Load(t.Context(), table.Request{Name: "x", Kind: table.Number})
	if err != nil {
		t.Fatal(err)
	}
	space, err := metric.FromColumns([][]float64{data.Columns[0].Values}, metric.Options{Scale: metric.Unscaled})
	if err != nil {
		t.Fatal(err)
	}
	name := func(_ context.Context, units ...int) string { return fmt.Sprint(units) }
	return Units{Data: data, Name: name, Requirement: "is large"}, &solve.Problem{Space: space}
}

func apply(t testing.TB, units Units, p *solve.Problem, args ...string) (Graph, error) {
	t.Helper()
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	f := AddFlags(set)
	if err := set.Parse(args); err != nil {
		return Graph{}, err
	}
	if err := f.Check(); err != nil {
		return Graph{}, err
	}
	return f.Apply(t.Context(), p, units)
}

func expectText(t *testing.T, got any, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(fmt.Sprint(got), phrase) {
			t.Errorf("%q is not in: %v", phrase, got)
		}
	}
}
