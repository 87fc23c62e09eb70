package bench

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// A quality is one run of the command quality.
type quality struct {
	*bench
	method  string
	shuffle uint64
}

func newQualityCommand(b *bench) *cobra.Command {
	q := &quality{bench: b}
	cmd := &cobra.Command{
		Use:   "quality CASES.tsv [CASE]...",
		Short: "Solve a list of cases, and print cost, mean diameter and loss beside a peer's",
		Long: `Solve each case of CASES.tsv, or just the named ones, and print a table.

The list has the columns case, file (a CSV file, relative to the list) and flags
(for solve, split at spaces). It may add optimum, peer_best_cost or peer_cost,
peer_mean and peer_loss, in which an empty cell is not known. If a case has
--prefer, --blocks or a peer_loss, the table also has the losses and the counts.`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			cases, err := readCases(args[0], args[1:])
			if err != nil {
				return err
			}
			return b.withBinary(cmd, func(ctx context.Context) error { return q.run(ctx, cases) })
		},
	}
	cmd.Flags().StringVar(&q.method, "method", "best", "the `METHOD` of solve")
	cmd.Flags().Uint64Var(&q.shuffle, "shuffle", 0, "shuffle each table's rows with this `SEED`, unless it is 0")
	return cmd
}

// A benchCase is a row of a case list. A figure that is not known is NaN.
type benchCase struct {
	name, file                            string
	flags                                 []string
	optimum, peerCost, peerMean, peerLoss float64
}

// hasLossOrCount reports whether the case is judged by more than its diameters.
func (c benchCase) hasLossOrCount() bool {
	return !math.IsNaN(c.peerLoss) || slices.ContainsFunc(c.flags, func(flag string) bool {
		return strings.HasPrefix(flag, "--prefer") || strings.HasPrefix(flag, "--blocks")
	})
}

func readRows(path string, separator rune) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma, reader.FieldsPerRecord = separator, -1
	rows, err := reader.ReadAll()
	if err == nil && len(rows) < 2 {
		err = errors.New("there is no row under the header")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

// readCases returns the cases of the list at path that are named, or all if none is.
func readCases(path string, names []string) ([]benchCase, error) {
	rows, err := readRows(path, '\t')
	if err != nil {
		return nil, err
	}
	var cases []benchCase
	for i, row := range rows[1:] {
		cell := map[string]string{}
		for at, text := range row[:min(len(row), len(rows[0]))] {
			cell[rows[0][at]] = strings.TrimSpace(text)
		}
		if cell["case"] == "" || cell["file"] == "" || cell["flags"] == "" {
			return nil, fmt.Errorf("%s, row %d: a case needs the tab-separated columns case, file and flags", path, i+1)
		}
		number := func(columns ...string) float64 {
			for _, column := range columns {
				if text := cell[column]; text != "" {
					parsed, fault := strconv.ParseFloat(text, 64)
					if fault != nil {
						err = fmt.Errorf("%s, row %d: %s is %q, which is no number", path, i+1, column, text)
					}
					return parsed
				}
			}
			return math.NaN()
		}
		c := benchCase{cell["case"], cell["file"], strings.Fields(cell["flags"]),
			number("optimum"), number("peer_best_cost", "peer_cost"), number("peer_mean"), number("peer_loss")}
		if err != nil {
			return nil, err
		}
		locate := func(file *string) {
			if !filepath.IsAbs(*file) {
				*file = filepath.Join(filepath.Dir(path), *file)
			}
		}
		locate(&c.file)
		if at := slices.Index(c.flags, "--adjacency") + 1; at > 0 && at < len(c.flags) && filepath.Ext(c.flags[at]) != "" {
			locate(&c.flags[at])
		}
		cases = append(cases, c)
	}
	return choose(cases, names, func(c benchCase) string { return c.name })
}

// choose returns the items that are named, in their own order, or all if none is.
func choose[T any](items []T, names []string, nameOf func(T) string) ([]T, error) {
	var known []string
	for _, item := range items {
		known = append(known, nameOf(item))
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no %q: choose from %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(items, func(item T) bool { return len(names) > 0 && !slices.Contains(names, nameOf(item)) }), nil
}

func (q *quality) run(ctx context.Context, cases []benchCase) error {
	names := []string{"Case", "Units", "Cost", "Lower bound", "Proven optimal", "Known optimum", "Peer's cost",
		"Mean diameter", "Peer's mean", "Ratio", "Seconds"}
	if slices.ContainsFunc(cases, benchCase.hasLossOrCount) {
		names = append(names, "Loss", "Peer's loss", "Blocks")
	}
	q.printHeader(1, names...)
	logs, compared := 0.0, 0
	for _, c := range cases {
		data, err := q.table(c)
		if err != nil {
			return err
		}
		spent, s, err := q.solve(ctx, data, append([]string{"--method", q.method}, c.flags...)...)
		if err != nil {
			return fmt.Errorf("case %s: %w", c.name, err)
		}
		share := ratio(s.MeanDiameter, c.peerMean)
		if !math.IsNaN(share) {
			logs, compared = logs+math.Log(share), compared+1
		}
		blocks := thousands(s.Blocks)
		if s.MostBlocks > 0 {
			blocks += " of at most " + thousands(s.MostBlocks)
		}
		q.printRow([]string{
			c.name, thousands(s.Units), figure("%.5f", s.Cost), figure("%.5f", s.LowerBound), yesNo(s.Optimal),
			figure("%.5f", c.optimum), figure("%.5f", c.peerCost), figure("%.5f", s.MeanDiameter), figure("%.5f", c.peerMean),
			figure("%.3f", share), figure("%.2f", spent.Seconds), figure("%.7g", s.Loss), figure("%.7g", c.peerLoss), blocks,
		}[:len(names)]...)
	}
	if compared > 0 {
		fmt.Fprintf(q.out, "\nOver the %d cases with a peer, the geometric mean of our mean diameter is %.3f × the peer's.\n",
			compared, math.Exp(logs/float64(compared)))
	}
	if q.shuffle != 0 {
		fmt.Fprintf(q.out, "\nOur rows were shuffled with seed %d.\n", q.shuffle)
	}
	q.printMethod()
	return nil
}

// table returns the path of the case's table, shuffled if that is asked for.
func (q *quality) table(c benchCase) (string, error) {
	if q.shuffle == 0 {
		return c.file, nil
	}
	if slices.ContainsFunc(c.flags, func(flag string) bool { return strings.HasPrefix(flag, "--distances") }) {
		return "", fmt.Errorf("case %s cannot be shuffled: its matrix would no longer match its rows", c.name)
	}
	rows, err := readRows(c.file, ',')
	if err != nil {
		return "", err
	}
	units := rows[1:]
	rand.New(rand.NewPCG(q.shuffle, 0)).Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
	return q.create("shuffled.csv", func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}
