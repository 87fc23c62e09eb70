package simulate

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestBundledStudyIsCurrent(t *testing.T) {
	stored, err := os.ReadFile("../../../examples/study.csv")
	if err != nil {
		t.Fatal(err)
	}
	var fresh strings.Builder
	if err := WriteExample(&fresh, 500, 1); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(fresh.String(), string(stored)); diff != "" {
		t.Errorf("run: go run ./cmd/mbgm-matroid generate example > examples/study.csv\n%s", diff)
	}
}

// The chance of treatment averages 26.5% over the square. The mean outcome is twice
// that of (x-1)², which is 4/3.
func TestUnitsFollowTheModel(t *testing.T) {
	const n = 200_000
	var treated, outcome float64
	for i, u := range Units(n, 7) {
		treated += float64(u.Treat) / n
		outcome += u.Y / n
		if u.Left == u.Right || max(u.Left, u.Right) >= Vertices {
			t.Fatalf("unit %d is the edge from %d to %d", i, u.Left, u.Right)
		}
	}
	if math.Abs(treated-0.265) > 0.005 || math.Abs(outcome-8.0/3) > 0.02 {
		t.Errorf("the treated share is %v and the mean outcome %v", treated, outcome)
	}
}
