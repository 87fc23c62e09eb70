package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	_ "embed"
)

//go:embed quickmatch.R
var script []byte

var errNoPeer = errors.New("R's quickmatch is not installed") //nolint:staticcheck // R is a name

// quickmatch returns the peer's blocks, or errNoPeer.
func quickmatch(ctx context.Context, studies []study) (matching, error) {
	if exec.CommandContext(ctx, "Rscript", "-e", "library(quickmatch)").Run() != nil {
		return matching{}, errNoPeer
	}
	folder, err := os.MkdirTemp("", "bias")
	if err != nil {
		return matching{}, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "quickmatch.R")
	if err := os.WriteFile(path, script, 0o600); err != nil {
		return matching{}, err
	}

	input := bytes.NewBufferString("run,x1,x2,treat\n")
	for run, s := range studies {
		for i, arm := range s.arm {
			fmt.Fprintf(input, "%d,%v,%v,%d\n", run, s.covariates[0][i], s.covariates[1][i], arm)
		}
	}
	cmd := exec.CommandContext(ctx, "Rscript", path)
	cmd.Stdin, cmd.Stderr = input, os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return matching{}, fmt.Errorf("quickmatch failed: %w", err)
	}
	var blocks struct{ All, Treated [][]int }
	if err := json.Unmarshal(output, &blocks); err != nil {
		return matching{}, fmt.Errorf("reading quickmatch's blocks: %w", err)
	}
	return matching{"quickmatch", blocks.All, blocks.Treated}, nil
}
