package adjacency

import (
	"bufio"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/table"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/usage"
)

// CheckOutput refuses a path for --adjacency-out that cannot be written. An empty one asks for nothing.
func (f *Flags) CheckOutput(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path != "" && !f.Given():
		return usage.Errorf("--adjacency-out needs --adjacency, the neighbours that it writes")
	case extension != "" && extension != ".csv" && extension != ".mtx":
		return usage.Errorf("--adjacency-out writes .csv or .mtx, not %s", table.Safe(extension))
	}
	return nil
}

// Writer returns a function that writes edges between units so that --adjacency reads them
// back: as Matrix Market if path ends in .mtx, and else as a CSV file of pairs of ids. It fails
// if the ids could not be read back, so call it before the solver.
func Writer(ctx context.Context, path string, units Units, edges [][2]int) (func(io.Writer) error, error) {
	data := units.Data
	if strings.EqualFold(filepath.Ext(path), ".mtx") {
		return func(w io.Writer) error { return writeMarket(w, data, edges) }, nil
	}
	ids, err := chooseIDs(ctx, units, "")
	if err != nil {
		return nil, fmt.Errorf("--adjacency-out: %w", err)
	}
	names, loop := ids.ids, false
	if ids.named != nil { // row numbers, which are written from 1
		names = names[1:]
		for _, edge := range edges {
			ids.named[data.Row(edge[0])+1], ids.named[data.Row(edge[1])+1] = true, true
		}
		// Only the last row's number shows that they start at 1, so a loop names it if no pair does.
		loop, ids.named[data.Rows] = !ids.named[data.Rows], true
		if ids.refuseRivals(ctx, data.Table(), 1) != nil {
			return nil, usage.Errorf("--adjacency-out names rows by their ids, but the table has no column \"id\", and its row numbers could be " +
				"mistaken for another column: name the column of ids with --id, or write a .mtx file")
		}
	}
	return func(w io.Writer) error {
		out := csv.NewWriter(w)
		pair := func(from, to string) { _ = out.Write([]string{from, to}) } // out.Error has the first failure
		pair("from", "to")
		for _, edge := range edges {
			pair(names[data.Row(edge[0])], names[data.Row(edge[1])])
		}
		if loop {
			pair(names[data.Rows-1], names[data.Rows-1])
		}
		out.Flush()
		return out.Error()
	}, nil
}

// writeMarket writes the lower triangle of a matrix that follows the table's rows.
func writeMarket(w io.Writer, data *table.Data, edges [][2]int) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %[1]d %d\n", data.Rows, len(edges))
	for _, edge := range edges {
		fmt.Fprintln(out, data.Row(max(edge[0], edge[1]))+1, data.Row(min(edge[0], edge[1]))+1)
	}
	return out.Flush()
}
