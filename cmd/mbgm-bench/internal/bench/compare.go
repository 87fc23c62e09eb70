package bench

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A comparer is one run of the command compare.
type comparer struct {
	*bench
	units, elements int
	seed            uint64
	instances       []string
	noPeers         bool
	baseline        string

	written  map[string]bool // the inputs, by name
	versions map[string]string
	jobs     []job // in the order that they ran
	outcomes map[job]outcome
}

func newCompareCommand(b *bench) *cobra.Command {
	c := &comparer{bench: b, written: map[string]bool{}, versions: map[string]string{}, outcomes: map[job]outcome{}}
	var list strings.Builder
	for _, one := range plan(0, nil) {
		fmt.Fprintf(&list, "\n  %-15s %s", one.name, one.summary)
	}
	cmd := &cobra.Command{
		Use:   "compare [COMPARISON]...",
		Short: "Time mbgm-matroid on generated data, beside other tools or an easier problem",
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
	flags.StringVar(&c.baseline, "baseline", "", "the `PATH` of another build of mbgm-matroid, for the comparison baseline")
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
		fmt.Fprintf(c.log, "%s, %s: %.2f s\n", j.work(), j.worker(), o.seconds)
	}
	c.jobs, c.outcomes[j] = append(c.jobs, j), o
	return o
}

// traffic is the log line in which the host counts what it sent to a plugin.
var traffic = regexp.MustCompile(`round_trips=(\d+) questions=(\d+)`)

func (o *outcome) record(spent timing) {
	o.cpuSeconds = spent.CPUSeconds
	if counts := traffic.FindSubmatch(spent.Log); counts != nil {
		o.roundTrips, o.questions = string(counts[1]), string(counts[2])
	}
	o.seconds = spent.Seconds
	if spent.Bytes > 0 {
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
	case kMeans:
		return c.runKMeans(ctx, j, o)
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
	flags, err := c.flags(ctx, j)
	if err != nil {
		return err
	}
	runner := *c.bench
	if j.baseline {
		runner.binary = c.baseline
		if c.baseline == "" {
			return fmt.Errorf("the baseline %w: name one with --baseline", errLeftOut)
		}
	}
	spent, s, err := runner.solve(ctx, data, flags...)
	if err != nil {
		return err
	}
	o.record(spent)
	o.cost, o.bound, o.mean, o.loss, o.count = s.Cost, s.LowerBound, s.MeanDiameter, s.Loss, s.Blocks
	blocks, err := os.ReadFile(c.file("blocks.csv"))
	o.checksum = sha256.Sum256(blocks)
	return err
}

func (c *comparer) printRuns() {
	names := []string{"Work", "Tool", "Seconds", "CPU seconds", "Peak MB", "Cost", "Lower bound", "Mean diameter", "Blocks or size"}
	if slices.ContainsFunc(c.jobs, func(j job) bool { return c.outcomes[j].questions != "" }) {
		names = append(names, "Round trips", "Questions sent")
	}
	c.printHeader(2, names...)
	for _, j := range c.jobs {
		if o := c.outcomes[j]; o.err == nil {
			c.printRow([]string{
				j.work(), j.worker(), figure("%.3f", o.seconds), figure("%.2f", o.cpuSeconds), figure("%.0f", o.megabytes),
				figure("%.5f", o.cost), figure("%.5f", o.bound), figure("%.5f", o.mean), thousands(o.count), o.roundTrips, o.questions,
			}[:len(names)]...)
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
			note = fmt.Sprintf("%s, %s: %s", j.work(), j.worker(), strings.Join(strings.Fields(err.Error()), " "))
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
