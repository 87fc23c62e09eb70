//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/mbgm/mbgm-matroid/cmd/internal/simulate"
)

// asProgram, set in the environment, makes the test binary the program.
const asProgram = "MBGM_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// solveCommand returns a process that solves a study, and the path of its summary.
func solveCommand(t *testing.T, flags ...string) (*exec.Cmd, string) {
	var study strings.Builder
	if err := simulate.WriteShape(&study, simulate.Plain, 20_000, 1); err != nil {
		t.Fatal(err)
	}
	summary := filepath.Join(t.TempDir(), "summary.json")
	cmd := exec.CommandContext(t.Context(), os.Args[0],
		append([]string{"solve", "-", "--covariates", "x1,x2", "--treatment", "treat", "--summary", summary}, flags...)...)
	cmd.Env, cmd.Stdin = append(os.Environ(), asProgram+"=1"), strings.NewReader(study.String())
	return cmd, summary
}

func TestCtrlCKeepsTheAnswer(t *testing.T) {
	blocks := filepath.Join(t.TempDir(), "blocks.csv")
	cmd, summary := solveCommand(t, "--log-level", "debug", "--out", blocks)
	log, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(log); lines.Scan(); {
		if strings.Contains(lines.Text(), "there is an answer") {
			if err := cmd.Process.Signal(os.Interrupt); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	if text, err := os.ReadFile(summary); !strings.Contains(string(text), `"stopped": true`) {
		t.Errorf("the summary is %s (%v)", text, err)
	}
	verify := exec.CommandContext(t.Context(), os.Args[0], "verify", blocks, "--covariates", "x1,x2", "--treatment", "treat", "--summary", summary)
	verify.Env = cmd.Env
	if out, err := verify.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func TestClosedPipeEndsQuietlyAndWritesNoFile(t *testing.T) {
	cmd, summary := solveCommand(t, "--method", "fast")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	table, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	table.Close()
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 1 || stderr.Len() > 0 {
		t.Errorf("%v: %s", err, &stderr)
	}
	if _, err := os.Stat(summary); err == nil {
		t.Error("the summary describes a table that was not delivered")
	}
}

func TestHangUpLeavesNoFile(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) { // A child inherits that, but not a handler.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	cmd, summary := solveCommand(t, "--method", "fast")
	table, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// The table goes last, so the summary's hidden file exists by its first byte.
	if _, err := table.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("the run ended with %v", err)
	}
	if left, err := os.ReadDir(filepath.Dir(summary)); len(left) > 0 || err != nil {
		t.Errorf("the folder holds %v (%v)", left, err)
	}
}

func TestUnwritableStandardOutputFailsBeforeSolving(t *testing.T) {
	readOnly, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer readOnly.Close()
	cmd, _ := solveCommand(t, "--log-level", "debug")
	var stderr strings.Builder
	cmd.Stdout, cmd.Stderr = readOnly, &stderr
	if err := cmd.Run(); err == nil || !strings.HasPrefix(stderr.String(), "mbgm-matroid: cannot write") {
		t.Errorf("%v: %s", err, &stderr)
	}
}
