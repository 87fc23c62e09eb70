// Package bench is the command mbgm-bench. It times whole processes, from the
// file that they read to the file that they write, and prints Markdown tables.
package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A bench is what the runs of one command share.
type bench struct {
	binary  string // mbgm-matroid
	repeat  int
	timeout time.Duration

	scratch  string
	out, log io.Writer
}

// NewCommand returns the root command. It must run in a program of its own,
// because it starts that program again to time each process.
func NewCommand() *cobra.Command {
	b := &bench{}
	root := &cobra.Command{
		Use:               "mbgm-bench",
		Short:             "Measure mbgm-matroid, alone and beside other tools",
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	flags := root.PersistentFlags()
	flags.StringVar(&b.binary, "binary", "", "the `PATH` of mbgm-matroid (default: build it from the clone around the working folder)")
	flags.IntVar(&b.repeat, "repeat", 1, "run each process `N` times, and report the run with the median time")
	flags.DurationVar(&b.timeout, "timeout", 30*time.Minute, "give up on a process after this `TIME`")
	root.AddCommand(newQualityCommand(b), newCompareCommand(b), newBiasCommand(b), newCoverageCommand(b), newStopwatchCommand())
	return root
}

// withBinary runs work with a scratch folder and a binary to measure.
func (b *bench) withBinary(cmd *cobra.Command, work func(context.Context) error) (err error) {
	if b.repeat < 1 || b.timeout <= 0 {
		return errors.New("--repeat and --timeout must be positive")
	}
	b.out, b.log = cmd.OutOrStdout(), cmd.ErrOrStderr()
	if b.scratch, err = os.MkdirTemp("", "mbgm-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.binary == "" {
		if b.binary, err = b.build(cmd.Context(), "cmd/mbgm-matroid"); err != nil {
			return fmt.Errorf("%w\nRun this inside a clone, or give --binary", err)
		}
	}
	return work(cmd.Context())
}

const module = "github.com/mbgm/mbgm-matroid"

// build compiles a program of the module into the scratch folder.
func (b *bench) build(ctx context.Context, folder string) (string, error) {
	path := b.file(filepath.Base(folder) + ".exe") // Windows needs the extension, and others ignore it
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", path, module+"/"+folder).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build %s: %w\n%s", folder, err, output)
	}
	return path, nil
}

func (b *bench) file(name string) string { return filepath.Join(b.scratch, name) }

// create writes a file in the scratch folder, and returns its path.
func (b *bench) create(name string, write func(io.Writer) error) (string, error) {
	file, err := os.Create(b.file(name))
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(write(file), file.Close())
}

// A summary is what the benchmarks read of the command's --summary.
type summary struct {
	Units, Blocks int
	Cost          float64
	Loss          float64
	Optimal       bool
	LowerBound    float64 `json:"lower_bound"`
	MeanDiameter  float64 `json:"mean_diameter"`
	MostBlocks    int     `json:"most_blocks"`
}

// solve times mbgm-matroid solve, and returns its summary.
func (b *bench) solve(ctx context.Context, data string, flags ...string) (timing, *summary, error) {
	facts := b.file("summary.json")
	command := append([]string{b.binary, "solve", data, "--quiet", "--out", b.file("blocks.csv"), "--summary", facts}, flags...)
	spent, err := b.time(ctx, command...)
	if err != nil {
		return spent, nil, err
	}
	text, err := os.ReadFile(facts)
	if err != nil {
		return spent, nil, err
	}
	s := new(summary)
	return spent, s, json.Unmarshal(text, s)
}

// printRow prints one row of a Markdown table.
func (b *bench) printRow(cells ...string) {
	for _, cell := range cells {
		fmt.Fprintf(b.out, "| %s ", strings.ReplaceAll(cell, "|", `\|`))
	}
	fmt.Fprintln(b.out, "|")
}

// printHeader starts a table whose first columns, up to words, hold no numbers.
func (b *bench) printHeader(words int, names ...string) {
	b.printRow(names...)
	fmt.Fprintln(b.out, "|"+strings.Repeat("---|", words)+strings.Repeat("--:|", len(names)-words))
}

// printMethod says where and how the times were taken.
func (b *bench) printMethod() {
	processor := ""
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		_, rest, _ := strings.Cut(string(info), "model name")
		line, _, _ := strings.Cut(rest, "\n")
		if name := strings.Trim(line, " \t:"); name != "" {
			processor = " (" + name + ")"
		}
	}
	runs := "one run"
	if b.repeat > 1 {
		runs = fmt.Sprintf("the median of %d runs", b.repeat)
	}
	fmt.Fprintf(b.out, "\nWall time of the whole process, %s, on %s/%s with %d cores%s.\n",
		runs, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), processor)
}

// figure formats a number, and leaves the cell empty for one that is not known.
func figure(format string, number float64) string {
	if math.IsNaN(number) {
		return ""
	}
	return fmt.Sprintf(format, number)
}

// ratio is a/b, and 1 where both are zero.
func ratio(a, b float64) float64 {
	if a == b {
		return 1
	}
	return a / b
}

func yesNo(holds bool) string {
	if holds {
		return "yes"
	}
	return "no"
}

func thousands(n int) string { return message.NewPrinter(language.English).Sprint(n) }
