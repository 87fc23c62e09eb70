package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

// A comparer is one run of the command compare.
type comparer struct {
	*bench
	units, elements int
	seed            uint64
	instances       []string
	noPeers         bool

	tables   map[string]bool // that are written
	versions map[string]string
	jobs     []job // in the order that they ran
	outcomes map[job]outcome
}

func newCompareCommand(b *bench) *cobra.Command {
	c := &comparer{bench: b, tables: map[string]bool{}, versions: map[string]string{}, outcomes: map[job]outcome{}}
	var list strings.Builder
	for _, one := range plan(0, nil) {
		fmt.Fprintf(&list, "\n  %-15s %s", one.name, one.summary)
	}
	cmd := &cobra.Command{
		Use:   "compare [COMPARISON]...",
		Short: "Time mbgm-matroid beside quickmatch, quickblock and SageMath on generated data",
		Long: `Run the named comparisons, or all, and print each run and each ratio with its goal.
A peer that is not installed is left out, with a note. An awkward shape runs on a
tenth of --units and on all of them.
` + list.String(),
		Example: "  mbgm-bench compare matching graphic --units 100000",
		RunE: func(cmd *cobra.Command, names []string) error {
			if c.units < 2000 || c.elements < 2 {
				return fmt.Errorf("--units must be at least 2000 and --elements at least 2, not %d and %d", c.units, c.elements)
			}
			return b.withBinary(cmd, func(ctx context.Context) error { return c.run(ctx, names) })
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&c.units, "units", 1_000_000, "generate studies of `N` units; the goals are meant for the default")
	flags.IntVar(&c.elements, "elements", 2000, "generate instances of `N` elements")
	flags.Uint64Var(&c.seed, "seed", 1, "the `SEED` of all that is generated")
	flags.StringArrayVar(&c.instances, "instance", nil, "intersect this `FILE` in place of generated instances (repeat for more)")
	flags.BoolVar(&c.noPeers, "no-peers", false, "run mbgm-matroid alone")
	return cmd
}

func (c *comparer) run(ctx context.Context, names []string) error {
	if len(c.instances) == 0 {
		for _, second := range []string{"partition", "graphic"} {
			path, err := c.create(fmt.Sprintf("graphic-%s-%d.json", second, c.elements), func(w io.Writer) error {
				return writeInstance(w, second, c.elements, c.seed)
			})
			if err != nil {
				return err
			}
			c.instances = append(c.instances, path)
		}
	}
	comparisons, err := choose(plan(c.units, c.instances), names, func(one comparison) string { return one.name })
	if err != nil {
		return err
	}
	goals := make([][]goal, len(comparisons))
	for i, one := range comparisons {
		goals[i] = one.judge(func(j job) outcome { return c.once(ctx, j) })
	}
	c.printRuns()
	c.printGoals(comparisons, goals)
	c.printMethod()
	return c.printNotes()
}

// once runs j, unless it has been run.
func (c *comparer) once(ctx context.Context, j job) outcome {
	o, done := c.outcomes[j]
	if done {
		return o
	}
	o = unknown()
	if err := c.perform(ctx, j, &o); err != nil {
		o = unknown()
		o.err = err
	} else {
		fmt.Fprintf(c.log, "%s, %s: %.2f s\n", j.work(), j.tool, o.seconds)
	}
	c.jobs, c.outcomes[j] = append(c.jobs, j), o
	return o
}

func (o *outcome) record(spent timing) {
	if o.seconds = spent.Seconds; spent.Bytes > 0 {
		o.megabytes = float64(spent.Bytes) / 1e6
	}
}

func (c *comparer) perform(ctx context.Context, j job, o *outcome) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	switch j.tool {
	case quickmatch, quickblock:
		return c.runR(ctx, j, o)
	case sageMath:
		return c.runSage(ctx, j, o)
	case ourIntersect:
		spent, err := c.time(ctx, c.binary, "intersect", j.instance)
		if err != nil {
			return err
		}
		var answer struct{ Size int }
		err = json.Unmarshal(spent.Output, &answer)
		o.record(spent)
		o.count = answer.Size
		return err
	}
	data, err := c.table(j)
	if err != nil {
		return err
	}
	flags := append(strings.Fields(j.constraint), "--method", j.tool, "--covariates", strings.Join(j.shape.Covariates(), ","))
	spent, s, err := c.solve(ctx, data, flags...)
	if err != nil {
		return err
	}
	o.record(spent)
	o.cost, o.bound, o.mean, o.count = s.Cost, s.LowerBound, s.MeanDiameter, s.Blocks
	return nil
}

// table returns the path of the job's study.
func (c *comparer) table(j job) (string, error) {
	name := fmt.Sprintf("%s-%d.csv", j.shape, j.units)
	if c.tables[name] {
		return c.file(name), nil
	}
	path, err := c.create(name, func(w io.Writer) error { return simulate.WriteShape(w, j.shape, j.units, c.seed) })
	c.tables[name] = err == nil
	return path, err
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

func (c *comparer) printRuns() {
	c.printHeader(2, "Work", "Tool", "Seconds", "Peak MB", "Cost", "Lower bound", "Mean diameter", "Blocks or size")
	for _, j := range c.jobs {
		if o := c.outcomes[j]; o.err == nil {
			c.printRow(j.work(), j.tool, figure("%.3f", o.seconds), figure("%.0f", o.megabytes),
				figure("%.5f", o.cost), figure("%.5f", o.bound), figure("%.5f", o.mean), thousands(o.count))
		}
	}
	fmt.Fprintln(c.out)
}

func (c *comparer) printGoals(comparisons []comparison, goals [][]goal) {
	c.printHeader(2, "Comparison", "Measure", "Figure", "Goal", "Met")
	for i, one := range comparisons {
		for _, g := range goals[i] {
			verdict := yesNo(g.figure <= g.most)
			if math.IsNaN(g.figure) {
				verdict = "not measured"
			} else if math.IsNaN(g.most) {
				verdict = ""
			}
			c.printRow(one.name, g.name, figure("%.3g", g.figure), figure("≤ %.3g", g.most), verdict)
		}
	}
}

// printNotes names the peers, and says why jobs gave no figures. It returns an
// error if any did for another reason than a peer that is left out.
func (c *comparer) printNotes() error {
	var notes []string
	failed := 0
	for _, j := range c.jobs {
		note := ""
		switch err := c.outcomes[j].err; {
		case errors.Is(err, errLeftOut):
			note = err.Error()
		case err != nil:
			note = fmt.Sprintf("%s, %s: %s", j.work(), j.tool, strings.Join(strings.Fields(err.Error()), " "))
			failed++
		case c.versions[j.tool] != "":
			note = fmt.Sprintf("%s is version %s", j.tool, c.versions[j.tool])
		}
		if note != "" && !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	if len(notes) > 0 {
		fmt.Fprintf(c.out, "\n- %s.\n", strings.Join(notes, ".\n- "))
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d runs did not finish", failed, len(c.jobs))
	}
	return nil
}
