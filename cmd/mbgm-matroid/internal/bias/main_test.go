package main

import (
	"math"
	"strings"
	"testing"
)

func TestRunsWithoutThePeer(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var out strings.Builder
	if err := run(t.Context(), []string{"-runs", "2", "-units", "60", "-min-size", "3"}, &out); err != nil {
		t.Fatal(err)
	}
	for _, phrase := range []string{"quickmatch is not installed", "| treated | yes | fast, min-size 3 |"} {
		if !strings.Contains(out.String(), phrase) {
			t.Errorf("the output lacks %q:\n%s", phrase, out.String())
		}
	}
}

func TestErrorsAreComparedStudyByStudy(t *testing.T) {
	difference, stdError := trials{estimates: []float64{2, -14}}.against(trials{estimates: []float64{1, 7}})
	if math.Abs(difference-5) > 1e-12 || math.Abs(stdError-2.4) > 1e-12 {
		t.Errorf("the RMSEs differ by %v ± %v, want 5 ± 2.4", difference, stdError)
	}
}
