package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"

	"github.com/mbgm/mbgm-matroid/internal/parallel"
)

// pipe runs mbgm-matroid on one core with a table as standard input, and returns
// what it prints.
func (b *bench) pipe(ctx context.Context, table []byte, subcommand string, flags ...string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, b.timeout)
	defer cancel()
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, b.binary, append([]string{subcommand, "-", "--threads", "1"}, flags...)...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(table), &complaint
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s", subcommand, strings.Join(flags, " "), cmp.Or(ctx.Err(), err), &complaint)
	}
	return output, nil
}

// A finding is what estimate says of its first effect, whose true value is 0.
type finding struct {
	Estimate float64
	Low      *float64 `json:"ci_low"`
	High     *float64 `json:"ci_high"`

	effective []float64 // each arm's effective size, the controls first
}

// misleads reports whether there is an interval, and it lacks the truth.
func (f finding) misleads() bool { return f.Low != nil && (*f.Low > 0 || *f.High < 0) }

func (b *bench) estimate(ctx context.Context, blocks []byte, flags ...string) (finding, error) {
	output, err := b.pipe(ctx, blocks, "estimate", append([]string{"--json"}, flags...)...)
	if err != nil {
		return finding{}, err
	}
	var record struct {
		Effects []finding
		Arms    []struct {
			Effective float64 `json:"effective_size"`
		}
	}
	if err := json.Unmarshal(output, &record); err != nil {
		return finding{}, err
	}
	f := record.Effects[0]
	for _, arm := range record.Arms {
		f.effective = append(f.effective, arm.Effective)
	}
	return f, nil
}

// eachRun does the runs of a simulation on all cores, and stops at the first error.
func eachRun[T any](ctx context.Context, runs int, do func(ctx context.Context, run int) (T, error)) ([]T, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	results := make([]T, runs)
	parallel.Do(parallel.Workers(0), runs, func(_, run int) {
		if ctx.Err() != nil {
			return
		}
		var err error
		if results[run], err = do(ctx, run); err != nil {
			stop(err)
		}
	})
	return results, context.Cause(ctx)
}

// share returns the percentage of the findings for which something holds.
func share(findings []finding, holds func(finding) bool) float64 {
	count := 0
	for _, f := range findings {
		if holds(f) {
			count++
		}
	}
	return 100 * float64(count) / float64(len(findings))
}

// coverage is the percentage of runs with an interval that holds the truth.
func coverage(findings []finding) string {
	return figure("%.1f%%", share(findings, func(f finding) bool { return f.Low != nil && !f.misleads() }))
}
