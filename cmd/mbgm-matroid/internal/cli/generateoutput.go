package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/generate"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/words"
)

type generateRecord struct {
	FormatVersion int      `json:"format_version"`
	Kind          string   `json:"kind"`
	Seed          uint64   `json:"seed"`
	Units         int      `json:"units"`
	Command       []string `json:"command"` // the arguments that solve the instance
	Optimum       *int     `json:"optimum"`
	Solution      []int    `json:"solution"`
}

func (r generateRecord) String() string {
	optimum := "The optimum is not known."
	if r.Optimum != nil {
		optimum = fmt.Sprintf("The optimum is %d.", *r.Optimum)
	}
	return fmt.Sprintf("Generated %s with seed %d. %s Solve it with:\n  %s\n",
		words.Count(r.Units, "unit"), r.Seed, optimum, commandLine(r.Command))
}

func (f *generateFlags) write(a *app, cmd *cobra.Command, in *generate.Instance) error {
	if err := checkTableOutputs(cmd, nil, f.out, f.summary, f.matroid); err != nil {
		return err
	}
	record := generateRecord{FormatVersion: analysisVersion, Kind: cmd.Name(), Seed: f.seed, Units: f.units,
		Command: slices.Concat([]string{"solve", f.file()}, in.Flags), Solution: in.Solution}
	if in.Solution != nil {
		record.Optimum = &in.Optimum
	}
	write := func(w io.Writer) error { return in.Write(interruptible{cmd.Context(), w}) }
	if ext := strings.ToLower(filepath.Ext(f.out)); in.Flags == nil {
		record.Command[0] = "intersect"
	} else if ext != "" && ext != ".csv" {
		write = func(w io.Writer) error {
			var text bytes.Buffer
			if err := in.Write(interruptible{cmd.Context(), &text}); err != nil {
				return err
			}
			return convertCSV(cmd.Context(), w, f.out, &text, nil)
		}
	}
	if err := a.writeOutputs(cmd,
		output{f.summary, func(w io.Writer) error { return writeRecord(w, record, true) }},
		output{f.matroid, func(w io.Writer) error { return json.NewEncoder(w).Encode(in.Matroid) }},
		output{f.out, write},
	); err != nil {
		return err
	}
	return writeRecord(cmd.ErrOrStderr(), record, false)
}

// An interruptible writer fails once its context has ended.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
