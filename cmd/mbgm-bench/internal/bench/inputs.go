package bench

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// edgesFile stands in a job's flags for the file of its units' neighbours.
const edgesFile = "edges.csv"

// input returns the path of a file in the scratch folder, and writes it the first time.
func (c *comparer) input(name string, write func(io.Writer) error) (string, error) {
	if c.written[name] {
		return c.file(name), nil
	}
	path, err := c.create(name, write)
	c.written[name] = err == nil
	return path, err
}

// table returns the path of the job's table.
func (c *comparer) table(j job) (string, error) {
	name := fmt.Sprintf("%s-%d-%d.csv", j.shape, j.units, j.vertices)
	return c.input(name, func(w io.Writer) error { return j.writeTable(w, c.seed) })
}

// edges returns the path of the job's graph: the ten nearest neighbours on a roll, or else a grid.
func (c *comparer) edges(j job) (string, error) {
	return c.input(fmt.Sprintf("%s-%d-%s", j.shape, j.units, edgesFile), func(w io.Writer) error {
		if j.shape != roll {
			return writeGridEdges(w, j.units)
		}
		data, err := c.table(j)
		if err != nil {
			return err
		}
		columns, err := readNumbers(data, j.covariates())
		if err != nil {
			return err
		}
		return writeNearestEdges(w, columns, 10)
	})
}

// flags returns the job's flags for solve, with the paths of the files that they name.
func (c *comparer) flags(ctx context.Context, j job) (flags []string, err error) {
	flags = strings.Fields(j.constraint)
	for i := 1; i < len(flags) && err == nil; i++ {
		switch flags[i-1] {
		case "--adjacency":
			flags[i], err = c.edges(j)
		case "--plugin":
			flags[i], err = c.example(ctx, flags[i])
		}
	}
	if slices.Contains(flags, "--plugin") {
		flags = append(flags, "--log-level", "info") // at which the host counts its questions
	}
	return append(flags, "--method", j.tool, "--covariates", strings.Join(j.covariates(), ",")), err
}

// example returns the path of a plugin in examples/plugins. It builds one in Go.
func (c *comparer) example(ctx context.Context, name string) (string, error) {
	root, err := exec.CommandContext(ctx, "go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return "", fmt.Errorf("cannot find the example plugins: run this inside a clone: %w", err)
	}
	if filepath.Ext(name) == ".py" {
		return filepath.Join(strings.TrimSpace(string(root)), "examples", "plugins", name), nil
	}
	return c.build(ctx, "examples/plugins/"+name)
}

// writeInstance writes a random graph with two edges a vertex, and as the second
// matroid either another or a partition with two elements a part.
func writeInstance(w io.Writer, second string, n int, seed uint64) error {
	random := rand.New(rand.NewPCG(seed, 0))
	matroid := func(kind string) map[string]any {
		edges, parts := make([][2]int, n), make([]int, n)
		for e := range n {
			edges[e], parts[e] = [2]int{random.IntN(n / 2), random.IntN(n / 2)}, random.IntN(n/2)
		}
		if kind == "graphic" {
			return map[string]any{"type": kind, "edges": edges}
		}
		return map[string]any{"type": kind, "parts": parts, "capacity": slices.Repeat([]int{1}, n/2)}
	}
	return json.NewEncoder(w).Encode(map[string]any{"elements": n, "first": matroid("graphic"), "second": matroid(second)})
}
