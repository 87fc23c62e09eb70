//go:build unix

package endtoend

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mbgm/mbgm-matroid/plugins/internal/fake"
)

const (
	root     = "../../.."
	study    = root + "/examples/study.csv"
	examples = root + "/examples/plugins"
	program  = "mbgm-matroid"
)

// command is the path of the program, which TestMain builds.
var command string

// The test binary is also the fake plugins, when it is started under their names.
func TestMain(m *testing.M) {
	fake.Main()
	folder, err := os.MkdirTemp("", program)
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	command = filepath.Join(folder, program)
	if output, err := exec.Command("go", "build", "-o", command, root+"/cmd/"+program).CombinedOutput(); err != nil {
		log.Panicf("%v\n%s", err, output)
	}
	m.Run()
}

type outcome struct {
	code           int
	stdout, stderr string
}

// invoke runs the command.
func invoke(args ...string) outcome {
	var stdout, stderr strings.Builder
	cmd := exec.Command(command, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	_ = cmd.Run() // the exit code tells
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func solveStudy(flags ...string) outcome {
	return invoke(append([]string{"solve", study, "--covariates", "age,income"}, flags...)...)
}

// expect checks the exit code, and that each of phrases was printed.
func (o outcome) expect(t *testing.T, code int, phrases ...string) outcome {
	t.Helper()
	if o.code != code {
		t.Fatalf("exit code %d, want %d; standard error:\n%s", o.code, code, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stderr+o.stdout, phrase) {
			t.Errorf("no %q in:\n%s%.2000s", phrase, o.stderr, o.stdout)
		}
	}
	return o
}

func write(t *testing.T, name, content string, mode os.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

// shortTempDir returns a folder in which a socket's path is not too long.
func shortTempDir(t *testing.T) string {
	t.Helper()
	dir, err := os.MkdirTemp("/tmp", "") //nolint:usetesting // the name must be short
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// plugin returns a fake plugin, or if the name ends in .py, a copy of
// testdata/faulty.py, which also acts by its name.
func plugin(t *testing.T, name string) string {
	t.Helper()
	if filepath.Ext(name) == ".py" {
		return write(t, name, read(t, "testdata/faulty.py"), 0o600)
	}
	return fake.Path(t, name)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// expectNoProcess waits for every process of the plugin to end. One that is dead
// and has no parent to bury it counts as ended.
func expectNoProcess(t *testing.T, path string) {
	t.Helper()
	for _, pid := range fake.Note(path, "pid") {
		eventually(t, "process "+pid+" ends", func() bool {
			stat, err := os.ReadFile("/proc/" + pid + "/stat")
			if err == nil {
				return bytes.Contains(stat, []byte(") Z "))
			}
			return exec.Command("sh", "-c", "kill -0 "+pid).Run() != nil
		})
	}
}
