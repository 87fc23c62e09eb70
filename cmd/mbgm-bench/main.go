// Command mbgm-bench measures mbgm-matroid: the quality of its blocks on a list of
// cases, and its time and memory beside other tools'. See docs/performance.md.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-bench/internal/bench"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := bench.NewCommand().ExecuteContext(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "mbgm-bench:", err)
		os.Exit(1)
	}
}
