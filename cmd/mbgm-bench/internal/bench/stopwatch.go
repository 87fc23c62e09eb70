package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/spf13/cobra"
)

// A timing is what one process took, and what it printed.
type timing struct {
	Seconds    float64
	CPUSeconds float64 // of the process and the children that it waited for
	Bytes      int64   // peak resident memory, or 0 where the system does not tell
	Output     []byte
	Log        []byte `json:"-"` // standard error
}

// time runs command as often as asked, and returns the run with the median time.
//
// Linux counts a parent's peak memory towards that of a child that it starts. So
// each run is started by a new copy of this program, which has used next to none.
func (b *bench) time(ctx context.Context, command ...string) (timing, error) {
	self, err := os.Executable()
	if err != nil {
		return timing{}, err
	}
	runs := make([]timing, b.repeat)
	for i := range runs {
		limited, cancel := context.WithTimeoutCause(ctx, b.timeout, fmt.Errorf("not done after %v", b.timeout))
		var stderr bytes.Buffer
		cmd := exec.CommandContext(limited, self, append([]string{"stopwatch"}, command...)...)
		cmd.Stderr, cmd.WaitDelay = &stderr, 5*time.Second
		cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
		output, err := cmd.Output()
		stopped := context.Cause(limited)
		cancel()
		if err != nil {
			return timing{}, cmp.Or(stopped, fmt.Errorf("%s", bytes.TrimSpace(stderr.Bytes())))
		}
		if err := json.Unmarshal(output, &runs[i]); err != nil {
			return timing{}, err
		}
		runs[i].Log = stderr.Bytes()
	}
	slices.SortFunc(runs, func(a, b timing) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return runs[len(runs)/2], nil
}

func newStopwatchCommand() *cobra.Command {
	return &cobra.Command{
		Use:                "stopwatch PROGRAM [ARGUMENT]...",
		Short:              "Run a program, and print its time, memory and output as JSON",
		Hidden:             true,
		DisableFlagParsing: true,
		Args:               cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			child := exec.CommandContext(cmd.Context(), args[0], args[1:]...)
			child.Stderr, child.WaitDelay = cmd.ErrOrStderr(), time.Second
			start := time.Now()
			output, err := child.Output()
			if err != nil {
				return err
			}
			ended := child.ProcessState
			return json.NewEncoder(cmd.OutOrStdout()).Encode(timing{
				Seconds: time.Since(start).Seconds(), CPUSeconds: (ended.UserTime() + ended.SystemTime()).Seconds(),
				Bytes: peakMemory(ended), Output: output,
			})
		},
	}
}
