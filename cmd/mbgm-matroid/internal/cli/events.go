package cli

import (
	"encoding/json"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/problem"
	"github.com/mbgm/mbgm-matroid/framework"
	"github.com/mbgm/mbgm-matroid/solve"
)

// events is standard error under --events: one JSON object a line, for a program
// that runs the command. docs/python.md defines them. A nil *events sends nothing.
type events struct {
	mu           sync.Mutex
	to           *json.Encoder
	lastProgress time.Time
}

// progressInterval is the least time between two events of progress. A person
// cannot read them faster.
const progressInterval = time.Second / 10

// eventsFor looks for the flag before the flags are parsed, so that a mistake in
// them is an event too.
func eventsFor(args []string, stderr io.Writer) *events {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	if !slices.Contains(args, "--events") && !slices.Contains(args, "--events=true") {
		return nil
	}
	return &events{to: json.NewEncoder(stderr)}
}

func (e *events) send(event map[string]any) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.to.Encode(event)
}

// Write sends the text that a person would have read.
func (e *events) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	return len(text), e.send(map[string]any{"text": string(text)})
}

// progress must not be called by two goroutines at once.
func (e *events) progress(text string) {
	if time.Since(e.lastProgress) >= progressInterval {
		e.lastProgress = time.Now()
		_ = e.send(map[string]any{"progress": text}) // the run goes on without a reader
	}
}

func (e *events) failure(err error) {
	kind := "failed"
	switch code := exitCode(err); {
	case code == exitUsage:
		kind = "usage"
	case code == exitInfeasible:
		kind = "infeasible"
	case errors.Is(err, framework.ErrNotMatroid):
		kind = "not_matroid"
	case errors.Is(err, framework.ErrNotRule):
		kind = "not_rule"
	case errors.Is(err, framework.ErrNotCeiling):
		kind = "not_ceiling"
	case errors.Is(err, solve.ErrNotFound):
		kind = "not_found"
	}
	_ = e.send(map[string]any{"error": err.Error(), "kind": kind, "sets": append([]evidence.Set{}, evidence.Of(err)...)})
}

// sendColumn sends a column that solve adds, which has one value a unit, with one
// cell a row. The cell is null for a row that is no unit, and for a negative value.
func sendColumn[T int | float64](e *events, p *problem.Problem, name string, values []T) {
	if e == nil {
		return
	}
	cells := make([]*T, p.Numbering().Rows)
	for unit := range values {
		if values[unit] >= 0 {
			cells[p.Data.Row(unit)] = &values[unit]
		}
	}
	_ = e.send(map[string]any{"column": name, "cells": cells}) // the table has them too
}
