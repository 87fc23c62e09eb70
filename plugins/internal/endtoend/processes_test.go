//go:build unix

package endtoend

import (
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
)

func TestPythonPluginCanSpawn(t *testing.T) {
	t.Parallel()
	path := plugin(t, "spawns.py")
	solveStudy("--plugin", path, "--method", "fast", "--plugin-timeout", "2m").expect(t, 0)
	if len(fake.Note(path, "spawned")) == 0 {
		t.Error("the child did not run")
	}
	expectNoProcess(t, path)
}

func TestInterruptDoesNotWaitForASlowPlugin(t *testing.T) {
	t.Parallel()
	// Reading all of these rows once would take the plugin five minutes.
	const rows = 10_000
	var table strings.Builder
	for row := range rows {
		fmt.Fprintf(&table, "%d,r%d\n", row, row%300)
	}
	data := write(t, "data.csv", "x,region\n"+table.String(), 0o600)
	for _, name := range []string{"slow", "slow.py"} {
		path := plugin(t, name)
		host := exec.CommandContext(t.Context(), command, "solve", data, "--covariates", "x", "--plugin", path, "--plugin-skip-check")
		if err := host.Start(); err != nil {
			t.Fatal(err)
		}
		eventually(t, "the plugin is at work", func() bool { return len(fake.Note(path, "asked")) > 10 })
		if err := host.Process.Signal(syscall.SIGINT); err != nil {
			t.Fatal(err)
		}
		expectNoProcess(t, path)
		if err := host.Wait(); err == nil || len(fake.Note(path, "asked")) > rows/10 {
			t.Errorf("%s: the host ended with %v, after %d questions", name, err, len(fake.Note(path, "asked")))
		}
	}
}
