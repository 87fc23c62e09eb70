package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/evidence"
	"github.com/mbgm/mbgm-matroid/framework"
)

// merged joins the events of a run: texts end to end, and a column under its name.
func merged(t *testing.T, stderr string) map[string]any {
	t.Helper()
	all := map[string]any{"text": ""}
	for line := range strings.Lines(stderr) {
		var event map[string]any
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			t.Fatalf("%v in %q", err, line)
		}
		for name, value := range event {
			switch name {
			case "text":
				all[name] = fmt.Sprint(all[name], value)
			case "cells":
				all[fmt.Sprint(event["column"])] = value
			default:
				all[name] = value
			}
		}
	}
	return all
}

func TestEventsCarryTheTextAndTheAddedColumns(t *testing.T) {
	const table = "x,arm\n0,t\nNA,c\n1,c\n50,c\n"
	args := strings.Fields("solve - --covariates x --treatment arm --target t --missing drop --matching-weights")
	plain, run := invoke(table, args...), invoke(table, append(args, "--events")...).expect(t, exitDone)
	got := merged(t, run.stderr)
	want := []any{plain.stderr, plain.stdout, []any{1.0, nil, 1.0, nil}, []any{1.0, nil, 1.0, 0.0}, true}
	if diff := cmp.Diff(want, []any{got["text"], run.stdout, got["block"], got["weight"], got["progress"] != nil}); diff != "" {
		t.Error(diff)
	}
}

func TestEventsTellErrorsApart(t *testing.T) {
	for flags, kind := range map[string]string{"--no-such-flag": "usage", "--min-size 9": "infeasible", "--bases absent": "failed"} {
		run := invoke("x\n1\n2\n", strings.Fields("solve - --covariates x "+flags+" --events")...)
		if got := merged(t, run.stderr); got["kind"] != kind || got["error"] == "" {
			t.Errorf("%s: got %v, want the kind %s", flags, got, kind)
		}
	}
	var stderr strings.Builder
	err := evidence.With(errors.Join(io.EOF, framework.ErrNotMatroid), evidence.Set{Name: "A", Rows: []int{2, 5}})
	eventsFor([]string{"--events"}, &stderr).failure(fmt.Errorf("reworded: %w", err))
	if want := `"kind":"not_matroid","sets":[{"name":"A","rows":[2,5]}]}`; !strings.Contains(stderr.String(), want) {
		t.Errorf("got %s, want %s", &stderr, want)
	}
}
