// Command mbgm-matroid splits a table into blocks of similar units, each of
// which spans a matroid. Run it with --help for its subcommands.
package main

import (
	"os"
	"os/signal"
	"syscall"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/cli"
)

func main() {
	keepHeapTight()
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	// A closed pipe becomes a write error, so that the command cleans up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(cli.Run(os.Args[1:], cli.Process{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Signals: signals}))
}
