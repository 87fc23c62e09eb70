package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mbgm/mbgm-matroid/cmd/mbgm-matroid/internal/instance"
)

// cablesWith is an instance whose one largest set, 1 2 3, is not its heaviest, 0 1.
func cablesWith(first string) string {
	return `{"elements": 5, "weights": [9.5, 3, 2, 1, 4], "first": ` + first +
		`, "second": {"type": "partition", "parts": [0, 1, 2, 0, 0], "capacity": [1, 1, 1]}}`
}

const cableGraph = `{"type": "graphic", "edges": [[0, 1], [1, 2], [2, 0], [2, 3], [0, 1]]}`

func intersection(t *testing.T, o outcome) (answer instance.Answer) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.expect(t, exitDone).stdout), &answer); err != nil {
		t.Fatal(err)
	}
	answer.OracleCalls = 0
	return answer
}

func TestIntersect(t *testing.T) {
	largest := intersection(t, invoke(cablesWith(cableGraph), "intersect", "-"))
	if largest.FormatVersion != 1 || largest.Size != 3 || !cmp.Equal(largest.Elements, []int{1, 2, 3}) || largest.Certificate.Set == nil {
		t.Errorf("got %+v", largest)
	}
	heaviest := intersection(t, invoke("", "intersect", scratchFile(t, "i.json", cablesWith(cableGraph)), "--weighted"))
	if heaviest.Weight != "12.5" || !cmp.Equal(heaviest.Elements, []int{0, 1}) || len(heaviest.Certificate.Second) != 5 {
		t.Errorf("got %+v", heaviest)
	}
}

func TestIntersectRefusals(t *testing.T) {
	empty := `{"elements": 0, "first": {"type": "uniform", "rank": 0}, "second": {"type": "graphic", "edges": []}}`
	if o := invoke(empty, "intersect", "-").expect(t, exitDone); !strings.Contains(o.stdout, `"elements":[]`) {
		t.Errorf("got %s", o.stdout)
	}
	invoke(empty, "intersect", "-", "--weighted").expect(t, exitUsage, `needs "weights"`)
	invoke(empty, "intersect", "-", "--plugin-timeout", "0s").expect(t, exitUsage, "must be positive")
	invoke("", "intersect", filepath.Join(t.TempDir(), "none.json")).expect(t, exitFailed, "none.json")
	bad := scratchFile(t, "bad.json", cablesWith(`{"type": "uniform", "rank": 6}`))
	invoke("", "intersect", bad).expect(t, exitFailed, "$.first.rank: want an integer from 0 to 5")
}

func TestIntersectRunsAPluginOnlyWithConsent(t *testing.T) {
	folder, name := t.TempDir(), "graphic"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	run := func(fields string, flags ...string) outcome {
		path := filepath.Join(folder, "i.json")
		if err := os.WriteFile(path, []byte(cablesWith(`{"type": "plugin", "path": "`+name+`", `+fields+`}`)), 0o600); err != nil {
			t.Fatal(err)
		}
		return invoke("", append([]string{"intersect", path}, flags...)...)
	}
	const columns = `"args": {"left": "u"}, "columns": {"u": [0, 1, 2, 2, 0], "right": [1, 2, 0, 3, 1]}`
	run(columns).expect(t, exitUsage, name, "--allow-plugins")
	run(columns, "--allow-plugins").expect(t, exitFailed, "$.first: ", name)

	build := exec.CommandContext(t.Context(), "go", "build", "-o", filepath.Join(folder, name), "../../../../examples/plugins/graphic")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, weighted := range []string{"--weighted=false", "--weighted"} {
		want := intersection(t, invoke(cablesWith(cableGraph), "intersect", "-", weighted))
		if diff := cmp.Diff(want, intersection(t, run(columns, "--allow-plugins", weighted))); diff != "" {
			t.Errorf("%s (-built in +plugin):\n%s", weighted, diff)
		}
	}
	expression := filepath.Join(folder, "m.json")
	if err := os.WriteFile(expression, []byte(`{"type": "truncation", "rank": 1, "of": {"type": "plugin", "path": "`+name+`"}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	s := solveAndVerify(t, "x,left,right\n0,a,b\n1,a,a\n9,b,c\n", "--covariates x --allow-plugins --matroid "+expression)
	s.expect(t, exitDone, "Bound assumes").expectColumn(t, "block", "1,1,2")
	if !strings.Contains(s.summary.Assumes, "is a matroid") {
		t.Errorf("the bound assumes %q", s.summary.Assumes)
	}

	run(`"columns": {}`, "--allow-plugins").expect(t, exitFailed, "$.first.columns: ", `"left"`)
	run(columns+`, "sha256": "`+strings.Repeat("0", 64)+`"`, "--allow-plugins").expect(t, exitFailed, "$.first: ")
}

func TestIntersectDescribesOneMatroid(t *testing.T) {
	single := `{"elements": 5, "matroid": ` + cableGraph + `}`
	utf16 := "\xff\xfe" + strings.Join(strings.Split(single, ""), "\x00") + "\x00"
	got := invoke(utf16, "intersect", "-", "--circuit", "2", "--pack").expect(t, exitDone).stdout
	if want := `{"format_version":1,"rank":3,"basis":[0,1,3],"circuit":[0,1,2],"bases":[[0,1,3]],"certificate":{"kind":"shared","set":[0,1,2,3,4]}}` + "\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	invoke(single, "intersect", "-", "--circuit", "5").expect(t, exitUsage, "has 5 elements")
	invoke(cablesWith(cableGraph), "intersect", "-", "--pack").expect(t, exitUsage, "one matroid")
}
